// All that the commands know of `--since`.
import path from "node:path";
import { getOrInsert } from "../base/collections.js";
import type { Located } from "./locate.js";
import type { SourceTree } from "./source-tree.js";
import { kindAt } from "../read/files/root.js";
import type { EarlierSource } from "../changes/compare.js";
import { type EarlierRoot, findEarlier } from "../changes/earlier-root.js";
import { type Compared, EarlierVersion, type SinceOptions } from "./earlier-version.js";
import { type Change, forPrograms, listChanges } from "../changes/list.js";

export class Since {
  private readonly roots = new Map<string, EarlierRoot>();
  private readonly versions = new Map<string, Promise<EarlierVersion>>();

  constructor(
    /** A revision or a folder. */
    private readonly revisionOrFolder: string,
    private readonly options: SinceOptions,
    private readonly workspace: string,
  ) {}

  /** What one language of a manual is compared with. */
  versionOf(tree: SourceTree, lang: string): Promise<EarlierVersion> {
    return getOrInsert(this.versions, `${lang} ${tree.root}`, () =>
      EarlierVersion.read(this.earlierRootOf(tree.root), tree, lang, this.options),
    );
  }

  /** A file outside any manual is compared with the one of its name that shares most of its path. */
  async sourceOf({ tree, root, file, source }: Located): Promise<EarlierSource> {
    if (tree) return (await this.versionOf(tree, source.lang)).sourceOf(source);
    const earlier = this.earlierRootOf(root).root;
    const segments = path.join(root, file).split(path.sep);
    const pathSuffixes = segments.map((_, index) => segments.slice(index + 1).join("/"));
    const earlierFile = pathSuffixes.find((name) => kindAt(path.join(earlier, name)) === "file");
    const { redline, onlyChanged } = this.options;
    const excerpt = onlyChanged === "sections";
    return { root: earlier, file: earlierFile, lang: source.lang, redline, excerpt };
  }

  /** The changes of one document that has been set. */
  async changesIn({ tree, source }: Located, { id, comparison }: Compared): Promise<Change[]> {
    if (!tree) {
      const earlierId = comparison?.isNew ? undefined : id;
      return forPrograms(listChanges([{ id, earlierId, ...comparison }]));
    }
    const earlier = await this.versionOf(tree, source.lang);
    return forPrograms(await earlier.changes([{ id, comparison }], (other) => other === id));
  }

  private earlierRootOf(todayRoot: string): EarlierRoot {
    return getOrInsert(this.roots, todayRoot, () =>
      findEarlier(this.revisionOrFolder, todayRoot, this.workspace),
    );
  }
}

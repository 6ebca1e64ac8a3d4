import path from "node:path";
import { getOrInsert } from "../base/collections.js";
import type { Located } from "./locate.js";
import type { SourceTree } from "./source-tree.js";
import { pathKind } from "../read/files/root.js";
import type { EarlierSource } from "../changes/compare.js";
import { type EarlierRoot, findEarlierRoot } from "../changes/earlier-root.js";
import { type Compared, EarlierVersion, type SinceOptions } from "./earlier-version.js";
import { type Change, toPublicChanges, listChanges } from "../changes/list.js";

/** The commands' interface to `--since`. It finds and reads each earlier version only once. */
export class Since {
  private readonly roots = new Map<string, EarlierRoot>();
  private readonly versions = new Map<string, Promise<EarlierVersion>>();

  constructor(
    private readonly revisionOrFolder: string,
    private readonly options: SinceOptions,
    /** The scratch folder that a revision's files are written to. */
    private readonly workspace: string,
  ) {}

  /** Returns the earlier version of one language of a manual. */
  versionOf(tree: SourceTree, lang: string): Promise<EarlierVersion> {
    return getOrInsert(this.versions, `${lang} ${tree.root}`, () =>
      EarlierVersion.read(this.earlierRootOf(tree.root), tree, lang, this.options),
    );
  }

  /**
   * Returns the earlier source to compare a document with. For a file outside any manual, that is
   * the longest match: for `/a/b/x.xml`, the earlier `a/b/x.xml`, or `b/x.xml`, or `x.xml`.
   */
  async sourceOf({ tree, root, file, source }: Located): Promise<EarlierSource> {
    const { redline, onlyChanged } = this.options;
    const excerpt = onlyChanged === "sections";
    const earlier = this.earlierRootOf(root).root;
    // Bars alone move no text, so only a redline or an excerpt gets a line that names its revision.
    const isRevision = pathKind(this.revisionOrFolder) !== "folder";
    const label = isRevision && (redline || excerpt) ? this.revisionOrFolder : undefined;
    if (tree) return { ...(await this.versionOf(tree, source.lang)).sourceOf(source), label };
    const segments = path.join(root, file).split(path.sep);
    const pathSuffixes = segments.map((_, index) => segments.slice(index + 1).join("/"));
    const earlierFile = pathSuffixes.find((name) => pathKind(path.join(earlier, name)) === "file");
    return { root: earlier, file: earlierFile, lang: source.lang, redline, excerpt, label };
  }

  /** Lists the changes of one document, which was compared as it was typeset. */
  async changesIn({ tree, source }: Located, { id, comparison }: Compared): Promise<Change[]> {
    if (!tree) {
      const earlierId = comparison?.isNew ? undefined : id;
      return toPublicChanges(listChanges([{ id, earlierId, ...comparison }]));
    }
    const earlier = await this.versionOf(tree, source.lang);
    return toPublicChanges(await earlier.changes([{ id, comparison }], (other) => other === id));
  }

  private earlierRootOf(todayRoot: string): EarlierRoot {
    return getOrInsert(this.roots, todayRoot, () =>
      findEarlierRoot(this.revisionOrFolder, todayRoot, this.workspace),
    );
  }
}

import type { Diagnostic } from "../../base/diagnostic.js";
import {
  type Comparison,
  type DocumentFacts,
  listChanges,
  type NamedChange,
  stateOf,
} from "../../read/manual/changes.js";
import { Inventory } from "../../read/manual/inventory.js";
import { Manual } from "../../read/manual/manual.js";
import { isNavigation, type SourceName } from "../../read/manual/names.js";
import { unreadableBefore } from "../tasks/compare.js";
import type { EarlierSource } from "../tasks/tasks.js";
import { findEarlier } from "./earlier-root.js";
import type { SourceTree } from "./source-tree.js";

/** The version of a manual that a change edition is compared with. */
export class EarlierVersion {
  readonly label: string;
  private readonly root: string;
  private readonly inventory: Inventory;
  /** For each document that has moved, its earlier id. */
  private readonly moves = new Map<string, string>();
  /** The documents that are gone, with nothing for one that cannot be read. */
  private readonly gone = new Map<string, DocumentFacts | undefined>();

  constructor(
    since: string,
    private readonly tree: SourceTree,
  ) {
    ({ root: this.root, label: this.label } = findEarlier(since, tree.root, tree.run));
    this.inventory = new Inventory(new Manual(this.root));
  }

  sourceOf({ id, lang }: SourceName): EarlierSource {
    const source = this.inventory.sourceFor(this.moves.get(id) ?? id, lang);
    return {
      root: this.root,
      file: source && this.inventory.fileOf(source),
      lang: source?.lang ?? lang,
    };
  }

  /** Reads the documents that are gone. One whose title a new document has is taken to have moved. */
  async findGone(lang: string): Promise<void> {
    const { inventory, run, root } = this.tree;
    const printed = (from: Inventory): string[] =>
      from
        .documents()
        .filter(
          (id) => from.sourceFor(id, lang) && !(isNavigation(id) && this.tree.manual.hasSitemap()),
        );
    for (const id of printed(this.inventory).filter((old) => !inventory.sourceFor(old, lang))) {
      const { file, lang: own } = this.sourceOf({ id, lang });
      const keep = (fault: Diagnostic): boolean => {
        if (fault.severity === "error") run.log.under(root)(unreadableBefore(fault, file!));
        return false;
      };
      const survey = await run.call(
        "survey",
        { root: this.root, home: root, file: file!, id, lang: own },
        { root, keep },
      );
      this.gone.set(id, survey && stateOf(survey.title, survey.module));
    }
    for (const id of printed(inventory).filter((now) => !this.inventory.sourceFor(now, lang))) {
      if (this.gone.size === 0) return;
      const survey = await run.call("survey", this.tree.taskFor(inventory.sourceFor(id, lang)!), {
        root,
        keep: () => false,
      });
      const name = survey && stateOf(survey.title, survey.module).name;
      const [from] = [...this.gone].find(([, state]) => state && state.name === name) ?? [];
      if (from === undefined) continue;
      this.moves.set(id, from);
      this.gone.delete(from);
    }
  }

  /** `covers` picks those of the documents that are gone that this edition would have held. */
  changes(
    comparisons: Map<string, Comparison>,
    lang: string,
    covers: (id: string) => boolean,
  ): NamedChange[] {
    const present = [...comparisons].map(([id, comparison]) => {
      const earlierId = this.inventory.sourceFor(this.moves.get(id) ?? id, lang)?.id;
      return { id, earlierId, ...comparison };
    });
    const gone = [...this.gone]
      .filter(([id]) => covers(id))
      .map(([id, before]) => ({ id, earlierId: id, before }));
    return listChanges([...present, ...gone]);
  }
}

// Compares today's manual with the earlier version that `--since` names, in one language.
import { isError } from "../base/diagnostic.js";
import type { SourceTree } from "./source-tree.js";
import { isNavigation, type SourceName } from "../read/files/names.js";
import { Inventory } from "../read/manual/inventory.js";
import { Manual } from "../read/manual/manual.js";
import { orAbort } from "../run/log.js";
import type { Step } from "../run/run.js";
import type { SourceChapter } from "../tasks/source-chapter.js";
import type { Outcome } from "../tasks/tasks.js";
import { type EarlierSource, unreadableEarlierWarning } from "../changes/compare.js";
import type { EarlierRoot } from "../changes/earlier-root.js";
import {
  type Comparison,
  type DocumentFacts,
  documentFactsOf,
  listChanges,
  type NamedChange,
} from "../changes/list.js";
import { findRenames } from "../changes/renames.js";

export interface SinceOptions {
  /** Whether to print the deleted and inserted words, as tracked changes do. */
  redline?: boolean;
  /** Whether to print only the changed documents, or only their changed sections (an excerpt). */
  onlyChanged?: boolean | "sections";
}

/** A document's id, and the result of comparing it with its earlier version. */
export type Compared = Pick<SourceChapter, "id" | "comparison">;

/** Says whether a document's changes are wanted. It may exist in only one of the versions. */
type Covers = (id: string, isModule: boolean) => boolean;

/** One language of the earlier manual, with the documents that have moved or gone since. */
export class EarlierVersion {
  readonly inventory: Inventory;
  /** The earlier id of each document that has moved, by today's id. */
  readonly moves = new Map<string, string>();
  /** The facts of each removed document by its id, or `undefined` if it cannot be read. */
  private readonly removed = new Map<string, DocumentFacts | undefined>();
  /** The comparisons so far, by document id. */
  private readonly compared = new Map<string, Comparison>();

  private constructor(
    private readonly earlierRoot: EarlierRoot,
    private readonly today: SourceTree,
    private readonly lang: string,
    private readonly options: SinceOptions,
  ) {
    this.inventory = new Inventory(new Manual(earlierRoot.root));
  }

  static async read(
    earlierRoot: EarlierRoot,
    today: SourceTree,
    lang: string,
    options: SinceOptions,
  ): Promise<EarlierVersion> {
    const version = new EarlierVersion(earlierRoot, today, lang, options);
    await version.findRemovedAndMoved();
    return version;
  }

  /** What the book calls this version, such as `2.4.54`. */
  get label(): string {
    return this.earlierRoot.label;
  }

  /** Returns the earlier source to compare a document with, and how to mark the differences. */
  sourceOf({ id, lang }: SourceName): EarlierSource {
    const source = this.inventory.sourceFor(this.moves.get(id) ?? id, lang);
    const { redline, onlyChanged } = this.options;
    return {
      root: this.earlierRoot.root,
      file: source && this.inventory.fileOf(source),
      lang: source?.lang ?? lang,
      redline,
      excerpt: onlyChanged === "sections",
    };
  }

  /** Compares documents that have not been typeset, and lists their changes. */
  async changesAmong(ids: string[], covers: Covers): Promise<NamedChange[]> {
    const { log } = this.today.run;
    log.announceSteps(ids.filter((id) => !this.compared.has(id)).length);
    const compared = await this.compare(ids, { keep: isError, phase: "check" });
    return this.changes(orAbort(log.failed ? undefined : compared), covers);
  }

  /** Lists the changes in the compared documents that `covers` accepts. */
  async changes(compared: Compared[], covers: Covers): Promise<NamedChange[]> {
    const changes = this.list(compared, covers);
    const mayHaveMoved = ({ kind, change }: NamedChange): boolean =>
      kind === "directive" && (change === "added" || change === "removed");
    if (!changes.some(mayHaveMoved)) return changes;

    // A directive that seems added or removed may have moved from or to a module that is not
    // printed, so the other modules are compared too.
    const { inventory } = this.today;
    const comparedIds = new Set(compared.map(({ id }) => id));
    const others = inventory
      .modules()
      .filter((id) => inventory.sourceFor(id, this.lang) && !comparedIds.has(id));
    return this.list([...compared, ...(await this.compare(others, { keep: () => false }))], covers);
  }

  /** Compares documents without typesetting them, and leaves out any that fail. */
  private async compare(ids: string[], step: Step): Promise<Compared[]> {
    const { today } = this;
    const compared = await today.run.map(ids, async (id) => {
      const source = today.inventory.sourceFor(id, this.lang)!;
      const since = this.sourceOf(source);
      const task = { ...today.taskFor(source), since, book: "whole" as const };
      const comparison = this.compared.get(id) ?? (await today.call("compare", task, step));
      if (comparison) this.compared.set(id, comparison);
      return { id, comparison };
    });
    return compared.filter(({ comparison }) => comparison);
  }

  private list(compared: Compared[], covers: Covers): NamedChange[] {
    const { today, inventory, lang } = this;
    const present = compared.map(({ id, comparison }) => {
      const earlierId = inventory.sourceFor(this.moves.get(id) ?? id, lang)?.id;
      return { id, earlierId, ...comparison };
    });
    const removed = [...this.removed].map(([id, before]) => ({ id, earlierId: id, before }));
    const isCovered = (id: string): boolean => {
      const owningInventory = today.inventory.sourceFor(id, lang) ? today.inventory : inventory;
      return covers(id, owningInventory.kindOf(id) === "module");
    };
    // A directive that moved also counts for the document that it left: `from` is "id:anchor".
    return listChanges([...present, ...removed]).filter(
      ({ document, from }) =>
        isCovered(document) || (from !== undefined && isCovered(from.split(":")[0]!)),
    );
  }

  /**
   * Fills `moves` and `removed`. A document that is gone has moved if a new document has similar
   * content, or else the same title or module name.
   */
  private async findRemovedAndMoved(): Promise<void> {
    const { inventory, lang } = this;
    const { inventory: today, manual, run, report } = this.today;
    const onlyIn = (one: Inventory, other: Inventory): SourceName[] =>
      one
        .documents()
        .filter((id) => !other.sourceFor(id, lang) && !(isNavigation(id) && manual.hasSitemap()))
        .flatMap((id) => one.sourceFor(id, lang) ?? []);
    // A survey reads a document's title and its module's facts, without typesetting it.
    const survey = (from: Inventory, source: SourceName): Promise<Outcome<"survey">> => {
      const location = { root: from.manual.files.root, file: from.fileOf(source) };
      const input = { ...source, ...location, parentManual: manual.files.root };
      return run.ask({ kind: "survey", input });
    };

    for (const [id, from] of findRenames(inventory, today)) this.moves.set(id, from);
    const moved = new Set([...this.moves].flat()); // Both the new and the old ids.
    for (const source of onlyIn(inventory, today).filter(({ id }) => !moved.has(id))) {
      const { value, diagnostics } = await survey(inventory, source);
      for (const fault of diagnostics.filter(isError)) {
        report(unreadableEarlierWarning(fault, inventory.fileOf(source)));
      }
      this.removed.set(source.id, value && documentFactsOf(value.title, value.module));
    }
    // Pair the remaining new documents with removed documents of the same name.
    for (const source of onlyIn(today, inventory).filter(({ id }) => !moved.has(id))) {
      if (this.removed.size === 0) return;
      const { value } = await survey(today, source);
      const name = value && documentFactsOf(value.title, value.module).name;
      const [from] = [...this.removed].find(([, facts]) => facts && facts.name === name) ?? [];
      if (from === undefined) continue;
      this.moves.set(source.id, from);
      this.removed.delete(from);
    }
  }
}

// Has the workers find what changed in a tree.
import { inLanes } from "../base/collections.js";
import type { EarlierVersion } from "../changes/earlier-version.js";
import type { Comparison, NamedChange } from "../changes/list.js";
import { modulesOf } from "../read/manual/outline.js";
import type { Step } from "../run/run.js";
import type { SourceTree } from "./source-tree.js";

type Compared = { id: string; comparison?: Comparison }[];

/** Must be done before a document is compared, since it may have moved. */
export async function findMoves({ earlier, run, report }: SourceTree, lang: string): Promise<void> {
  await earlier?.findGone(lang, (input) => run.ask({ kind: "survey", input }), report);
}

/** Compares documents without setting them. */
export async function compareAll(
  ids: string[],
  tree: SourceTree,
  lang: string,
  step: Step,
): Promise<Compared> {
  const compared: Compared = [];
  await inLanes(ids, tree.run.jobs + 1, async (id) => {
    const task = { ...tree.taskFor(tree.inventory.sourceFor(id, lang)!), book: "whole" as const };
    const comparison = await tree.call("compare", task, step);
    if (comparison) compared.push({ id, comparison });
  });
  return compared;
}

/** The changes of the documents that `covers` picks. `compared` has those that are there today. */
export async function changesOf(
  compared: Compared,
  tree: SourceTree,
  lang: string,
  covers: Parameters<EarlierVersion["changes"]>[2],
): Promise<NamedChange[]> {
  const earlier = tree.earlier!;
  const changes = earlier.changes(compared, lang, covers);
  if (
    !changes.some(
      ({ kind, change }) => kind === "directive" && ["added", "removed"].includes(change),
    )
  ) {
    return changes;
  }

  // A directive that seems new or gone may have moved from or to a module that is not printed.
  const known = new Set(compared.map(({ id }) => id));
  const others = modulesOf(tree.inventory, lang).filter((id) => !known.has(id));
  const outside = await compareAll(others, tree, lang, { keep: () => false });
  return earlier.changes([...compared, ...outside], lang, covers);
}

// Prints documents, each to a PDF of its own.
import { statSync } from "node:fs";
import path from "node:path";
import type { Writable } from "node:stream";
import { remember } from "../base/collections.js";
import { type EarlierRoot, findEarlier } from "../changes/earlier-root.js";
import { type Change, type Comparison, forPrograms, listChanges } from "../changes/list.js";
import { Destination } from "../run/destination.js";
import type { Run } from "../run/run.js";
import { SMALL_SOURCE_BYTES } from "../run/tuning.js";
import type { Output } from "../run/types.js";
import type { Located } from "./locate.js";
import { setLonePage, setPage } from "./set-page.js";
import type { ChangeOrder } from "./source-tree.js";
import { changesOf, findMoves } from "./tree-changes.js";

export interface PrintedPage {
  output: Output | undefined;
  changes: Change[];
}

/** One that fails is left out, and stops no other. */
export async function printPages(
  jobs: [target: string | Writable, document: Located][],
  { since, redline }: ChangeOrder,
  run: Run,
): Promise<PrintedPage[]> {
  if (jobs.length === 1 && isSmall(jobs[0]![1])) await run.workHere();
  const earlierRoots = new Map<string, EarlierRoot>();
  const earlierOf = (root: string): EarlierRoot | undefined =>
    since === undefined
      ? undefined
      : remember(earlierRoots, root, () => findEarlier(since, root, run.workspace));

  const print = async (
    target: string | Writable,
    located: Located,
  ): Promise<PrintedPage | undefined> => {
    const { root, tree } = located;
    const destination = new Destination(target, run);
    if (tree) await findMoves(tree, located.source.lang);
    const set = await (located.tree
      ? setPage(located.tree, located.source)
      : setLonePage(located, earlierOf(root), redline, run));
    if (!set) return undefined;
    const { id, file, comparison } = set.part;
    await run.call(
      "references",
      { parts: [{ id, file }], documents: tree?.inventory.ids() },
      { root },
    );
    return {
      output: await destination.print(set.plan),
      changes: comparison ? await changesIn(located, id, comparison) : [],
    };
  };
  const printing = jobs.map(([target, located]) =>
    run.log.attempt(located.root, () => print(target, located)),
  );
  return (await Promise.all(printing)).filter((printed) => printed !== undefined);
}

async function changesIn(
  { tree, source }: Located,
  id: string,
  comparison: Comparison,
): Promise<Change[]> {
  if (!tree) {
    return forPrograms(
      listChanges([{ id, earlierId: comparison.isNew ? undefined : id, ...comparison }]),
    );
  }
  return forPrograms(
    await changesOf([{ id, comparison }], tree, source.lang, (other) => other === id),
  );
}

function isSmall({ tree, root, file, source }: Located): boolean {
  const isIndex = tree?.inventory.kindOf(source.id) === "index";
  return !isIndex && statSync(path.join(root, file)).size < SMALL_SOURCE_BYTES;
}

import { diffArrays } from "diff";
import type { Document } from "../model/document.js";
import { unitsOf } from "./units.js";

/** Beyond so many differences the search for the fewest would take minutes. */
const MOST_EDITS = 3000;

/** Marks in a document what differs from its earlier version, and says whether anything does. */
export function markDifferences(document: Document, earlier: Document | undefined): boolean {
  const units = unitsOf(document.blocks);
  const [before, now] = [unitsOf(earlier?.blocks ?? []), units].map((some) =>
    some.map(({ signature }) => signature),
  ) as [string[], string[]];
  const steps = diffArrays(before, now, { maxEditLength: MOST_EDITS });
  if (!steps) {
    const known = new Set(before);
    for (const unit of units) if (!known.has(unit.signature)) unit.mark({ changed: true });
    return true;
  }
  let at = 0;
  steps.forEach(({ added, removed, count }, index) => {
    if (added) for (const unit of units.slice(at, at + count)) unit.mark({ changed: true });
    if (!removed) at += count;
    // What has been replaced by as much or more is changed, and not removed.
    const replacement =
      [steps[index - 1], steps[index + 1]].find((step) => step?.added)?.count ?? 0;
    if (!removed || count <= replacement) return;
    if (at < units.length) units[at]!.mark({ removed: "before" });
    else units.at(-1)?.mark({ removed: "after" });
  });
  return steps.some(({ added, removed }) => added || removed);
}

// Separates a version's new faults from those of an earlier version, even if lines have moved.
import { groupBy } from "../../base/collections.js";
import { type Diagnostic, isError } from "../../base/diagnostic.js";
import { linkTargetIn } from "../../read/manual/references.js";
import { IN_ONE_BOOK } from "../manual.js";
import { type CheckedVersion, isToolFailure } from "./checked-version.js";
import type { Edits } from "./edits.js";

/**
 * Matches the pieces of a message that may change while the fault stays the same, such as advice
 * after a semicolon, or the number in "line 12".
 */
const CIRCUMSTANCES = /; .*|, got \(.*|(?<=line )\d+|: the (document|manual) has no such \w+/g;

/**
 * Returns the faults of `now` that `old` did not have. Faults match if they have the same file,
 * code and message, and are new if there are more of them than before.
 */
export function newFaults(old: CheckedVersion, now: CheckedVersion, edits: Edits): Diagnostic[] {
  const { earlierFile, earlierLine } = edits;
  const keyOf = ({ code, message }: Diagnostic, file = ""): string => {
    const gist = message.replace(CIRCUMSTANCES, "");
    return [file, code, gist.replace(/\S+\.html\b/, earlierFile)].join("\n");
  };
  const oldFaultsByKey = groupBy(old.faults, (fault) => keyOf(fault, fault.file));

  const groups = groupBy(now.faults, (fault) => keyOf(fault, earlierFile(fault.file)));
  return [...groups].flatMap(([key, faults]) => {
    if (isToolFailure(faults[0]!)) return faults;
    // A fault that starts `in the "fr" book, ` is not new if all languages had it before.
    const before =
      oldFaultsByKey.get(key) ?? oldFaultsByKey.get(key.replace(IN_ONE_BOOK, "")) ?? [];
    const addedCount = faults.length - before.length;
    if (addedCount <= 0) return [];
    // Among matching faults, the new ones are those on lines that had no such fault before.
    const isOnOldFaultLine = (fault: Diagnostic): boolean =>
      before.some(({ line }) => line === earlierLine(fault));
    return faults
      .toSorted((a, b) => Number(isOnOldFaultLine(a)) - Number(isOnOldFaultLine(b)))
      .slice(0, addedCount)
      .filter((fault) => !wasHidden(fault, old) || earlierLine(fault) === undefined);
  });
}

/**
 * Checks whether a warning could not have been found in the earlier version, because its document
 * or its link's target was unreadable. Fixing such a file reveals warnings that are not new.
 */
function wasHidden(fault: Diagnostic, { inventory, unreadable }: CheckedVersion): boolean {
  const sourceId = inventory.manual.sources.nameOf(fault.file ?? "")?.id;
  // Only a link's anchor depends on reading its target.
  const link = linkTargetIn(fault.message);
  const target = link?.anchor === undefined ? undefined : link.document;
  return (
    !isError(fault) && [sourceId, target].some((id) => id !== undefined && unreadable.includes(id))
  );
}

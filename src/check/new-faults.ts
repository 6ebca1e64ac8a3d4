// Separates a version's new faults from those of an earlier version, even if lines have moved.
import { diffArrays } from "diff";
import { groupBy, getOrInsert } from "../base/collections.js";
import { type Diagnostic, isError } from "../base/diagnostic.js";
import { LIMITS } from "../base/limits.js";
import type { Inventory } from "../read/manual/inventory.js";
import { IN_ONE_BOOK } from "./manual.js";

export interface CheckedVersion {
  inventory: Inventory;
  /** The faults, with file names relative to the manual's root. */
  faults: Diagnostic[];
  /** The ids of the documents that were too broken to be read. */
  unreadable: string[];
}

/**
 * Matches the pieces of a message that may change while the fault stays the same, such as advice
 * after a semicolon, or the number in "line 12".
 */
const CIRCUMSTANCES = /; .*|, got \(.*|(?<=line )\d+|: the (document|manual) has no such \w+/g;
/** The limit on a diff's work. In a file with more changed lines, every line counts as new. */
const MAX_CHANGED_LINES = 5000;

/**
 * Returns the faults of `now` that `old` did not have. Faults match if they have the same file,
 * code and message, and are new if there are more of them than before. `renames` maps the id of
 * each renamed document to its earlier id.
 */
export function newFaults(
  old: CheckedVersion,
  now: CheckedVersion,
  renames: ReadonlyMap<string, string>,
): Diagnostic[] {
  // If mod/old became mod/new, "mod/new.xml.fr" gives "mod/old.xml.fr".
  const earlierFile = (file = ""): string => {
    const [, id = "", suffix = ""] = /^(.*?)(\.(?:xml|html)\b.*)$/.exec(file) ?? [];
    return renames.has(id) ? renames.get(id) + suffix : file;
  };
  const keyOf = ({ code, message }: Diagnostic, file = ""): string => {
    const gist = message.replace(CIRCUMSTANCES, "");
    return [file, code, gist.replace(/\S+\.html\b/, earlierFile)].join("\n");
  };
  const oldFaultsByKey = groupBy(old.faults, (fault) => keyOf(fault, fault.file));

  const keptLines = new Map<string, Map<number, number>>();
  const earlierLine = ({ file = "", line = 0 }: Diagnostic): number | undefined =>
    getOrInsert(keptLines, file, () =>
      sameLines(linesOf(earlierFile(file), old), linesOf(file, now)),
    ).get(line);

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

/** Checks whether the tool failed, not the manual. Such a diagnostic always counts as new. */
export function isToolFailure({ code }: Diagnostic): boolean {
  return ["internal", "worker", "file-system"].includes(code);
}

/**
 * Checks whether a warning could not have been found in the earlier version, because its document
 * or its link's target was unreadable. Fixing such a file reveals warnings that are not new.
 */
function wasHidden(fault: Diagnostic, { inventory, unreadable }: CheckedVersion): boolean {
  const sourceId = inventory.manual.sources.nameOf(fault.file ?? "")?.id;
  const target = /(\S+)\.html#/.exec(fault.message)?.[1];
  return (
    !isError(fault) && [sourceId, target].some((id) => id !== undefined && unreadable.includes(id))
  );
}

function linesOf(file: string, { inventory }: CheckedVersion): string[] {
  try {
    const text = inventory.manual.files.read(file, LIMITS.xmlBytes).toString("latin1");
    return text.split("\n").map((line) => line.trim());
  } catch {
    return [];
  }
}

/** Maps the number of each unchanged line to its earlier number. Lines count from 1. */
function sameLines(old: string[], now: string[]): Map<number, number> {
  const lines = new Map<number, number>();
  let [from, to] = [1, 1];
  const steps = diffArrays(old, now, { maxEditLength: MAX_CHANGED_LINES }) ?? [];
  for (const { added, removed, count } of steps) {
    if (!added && !removed) for (let at = 0; at < count; at++) lines.set(to + at, from + at);
    if (!added) from += count;
    if (!removed) to += count;
  }
  return lines;
}

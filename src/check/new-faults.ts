// Tells a version's new faults from those that an earlier one had, wherever their lines now are.
import { diffArrays } from "diff";
import { groupBy, getOrInsert } from "../base/collections.js";
import { type Diagnostic, isError } from "../base/diagnostic.js";
import { LIMITS } from "../base/limits.js";
import type { Inventory } from "../read/manual/inventory.js";
import { IN_ONE_BOOK } from "./manual.js";

export interface CheckedVersion {
  inventory: Inventory;
  /** Their files are named from the root. */
  faults: Diagnostic[];
  /** The documents that were too broken to be read. */
  unreadable: string[];
}

/** What a message says of a fault's surroundings, which may change while the fault stays. */
const CIRCUMSTANCES = /; .*|, got \(.*|(?<=line )\d+|: the (document|manual) has no such \w+/g;
/** Beyond so many changed lines, none is taken to have stayed. */
const MAX_CHANGED_LINES = 5000;

/** `renames` has the earlier id of each document that has a new one. */
export function newFaults(
  old: CheckedVersion,
  now: CheckedVersion,
  renames: ReadonlyMap<string, string>,
): Diagnostic[] {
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
    // A link that was broken in every book was broken in this one.
    const before =
      oldFaultsByKey.get(key) ?? oldFaultsByKey.get(key.replace(IN_ONE_BOOK, "")) ?? [];
    const added = faults.length - before.length;
    if (added <= 0) return [];
    // Of several that are alike, the new ones are those on lines that did not have one.
    const isOnOldFaultLine = (fault: Diagnostic): boolean =>
      before.some(({ line }) => line === earlierLine(fault));
    return faults
      .toSorted((a, b) => Number(isOnOldFaultLine(a)) - Number(isOnOldFaultLine(b)))
      .slice(0, added)
      .filter((fault) => !wasHidden(fault, old) || earlierLine(fault) === undefined);
  });
}

/** Such a fault says nothing of the manual, so it is never an old one. */
export function isToolFailure({ code }: Diagnostic): boolean {
  return ["internal", "worker", "file-system"].includes(code);
}

/** Mending a file that could not be read brings to light its old faults, and old links to it. */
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

/** For each line that has stayed, the number that it had. */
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

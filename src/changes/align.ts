// Aligns two sequences: pairs the equal or similar items, and lists the gaps between the pairs. The
// two limits below keep that fast, even for long sequences that have little in common.
import type * as Diff from "diff";
import { loadLibrary } from "../base/package.js";
import { groupBy } from "../base/collections.js";

/** A pair of indexes, one into each sequence. In a list of matches, both indexes ascend. */
export type Match = [old: number, now: number];

/** The most edits that one diff searches for. More would be too slow, so the input is split. */
const MAX_EDITS = 300;
/** The most items per side that are scored against each other, which takes quadratic time. */
const WINDOW_SIZE = 30;

/** Pairs the equal items of two sequences, keeping their order. */
export function matchEqualItems(old: readonly string[], now: readonly string[]): Match[] {
  // An item that the other side lacks cannot match, so it is left out of the diff.
  const sharedIndexes = (items: readonly string[], other: readonly string[]): number[] => {
    const present = new Set(other);
    return items.flatMap((item, index) => (present.has(item) ? index : []));
  };
  const [a, b] = [sharedIndexes(old, now), sharedIndexes(now, old)];
  const matches = matchByDiff(
    a.map((index) => old[index]!),
    b.map((index) => now[index]!),
  );
  return matches.map(([first, second]) => [a[first]!, b[second]!]);
}

/** Pairs equal items with a diff. If that needs too many edits, matches two halves separately. */
function matchByDiff(old: string[], now: string[]): Match[] {
  const steps = loadLibrary<typeof Diff>("diff").diffArrays(old, now, {
    maxEditLength: MAX_EDITS,
  });
  if (steps) {
    const matches: Match[] = [];
    let [a, b] = [0, 0];
    for (const { added, removed, count } of steps) {
      for (let index = 0; !added && !removed && index < count; index++) {
        matches.push([a + index, b + index]);
      }
      if (!added) a += count;
      if (!removed) b += count;
    }
    return matches;
  }
  const [a, b] = splitPoint(old, now);
  const later = matchEqualItems(old.slice(a), now.slice(b));
  return [
    ...matchEqualItems(old.slice(0, a), now.slice(0, b)),
    ...later.map(([first, second]): Match => [a + first, b + second]),
  ];
}

/**
 * Chooses where to split both sequences: at the first item, from the middle on, that occurs once on
 * each side and has the same successor on both. Falls back to the middle of each.
 */
function splitPoint(old: string[], now: string[]): Match {
  const indexesByItem = (items: string[]): Map<string, number[]> =>
    groupBy(items.keys(), (index) => items[index]!);
  const [inOld, inNow] = [indexesByItem(old), indexesByItem(now)];
  const middle = old.length >> 1;
  // Stop short of the end, so that each split makes both halves clearly smaller.
  for (let a = middle; a < old.length * 0.9; a++) {
    const indexes = inNow.get(old[a]!);
    if (inOld.get(old[a]!)!.length > 1 || indexes?.length !== 1) continue;
    if (a > 0 && old[a + 1] === now[indexes[0]! + 1]) return [a, indexes[0]!];
  }
  return [middle, now.length >> 1];
}

/**
 * Pairs items, keeping their order, for the highest total similarity. A similarity of 0 makes no
 * pair. Long sequences are cut into the same number of windows, and no pair crosses windows.
 */
export function matchSimilarItems(
  oldCount: number,
  nowCount: number,
  similarity: (old: number, now: number) => number,
): Match[] {
  const windows = Math.ceil(Math.max(oldCount, nowCount) / WINDOW_SIZE);
  const windowStart = (count: number, window: number): number =>
    Math.round((count * window) / windows);
  return Array.from({ length: windows }, (_, window) => {
    const [a, b] = [windowStart(oldCount, window), windowStart(nowCount, window)];
    const pairs = bestPairs(
      windowStart(oldCount, window + 1) - a,
      windowStart(nowCount, window + 1) - b,
      (first, second) => similarity(a + first, b + second),
    );
    return pairs.map(([first, second]): Match => [a + first, b + second]);
  }).flat();
}

/** Finds the pairs with the highest total similarity in one window, by dynamic programming. */
function bestPairs(
  oldCount: number,
  nowCount: number,
  similarity: (old: number, now: number) => number,
): Match[] {
  // best[a][b] is the highest total for the old items from a on and the new items from b on.
  const best = Array.from({ length: oldCount + 1 }, () => new Array<number>(nowCount + 1).fill(0));
  for (let a = oldCount - 1; a >= 0; a--) {
    for (let b = nowCount - 1; b >= 0; b--) {
      best[a]![b] = Math.max(
        best[a + 1]![b]!,
        best[a]![b + 1]!,
        best[a + 1]![b + 1]! + similarity(a, b),
      );
    }
  }
  const pairs: Match[] = [];
  for (let a = 0, b = 0; a < oldCount && b < nowCount;) {
    if (best[a]![b] === best[a + 1]![b]) a++;
    else if (best[a]![b] === best[a]![b + 1]) b++;
    else pairs.push([a++, b++]);
  }
  return pairs;
}

/** A gap is a run of unmatched items in each sequence, with the match that ends it, if any. */
export interface Gap<T> {
  old: T[];
  now: T[];
  match?: [old: T, now: T];
}

/** Returns the gap before each match, even if it is empty, and then the gap after the last. */
export function gapsBetween<T>(old: readonly T[], now: readonly T[], matches: Match[]): Gap<T>[] {
  let [nextOld, nextNow] = [0, 0];
  const gaps = matches.map(([a, b]): Gap<T> => {
    const gap = { old: old.slice(nextOld, a), now: now.slice(nextNow, b) };
    [nextOld, nextNow] = [a + 1, b + 1];
    return { ...gap, match: [old[a]!, now[b]!] };
  });
  return [...gaps, { old: old.slice(nextOld), now: now.slice(nextNow) }];
}

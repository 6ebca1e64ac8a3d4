// Lines up two sequences, in time that grows with their length however much they differ.
import type * as Diff from "diff";
import { loadLibrary } from "../base/package.js";
import { groupBy } from "../base/collections.js";

/** An index in each sequence. Matches rise in both. */
export type Match = [old: number, now: number];

/** Beyond so many differences, the search for the fewest is too slow, and the work is divided. */
const MAX_EDITS = 300;
/** So many items on each side are held against each other at once. */
const WINDOW_SIZE = 30;

/** The items that are equal. */
export function matchEqualItems(old: readonly string[], now: readonly string[]): Match[] {
  // What the other side lacks altogether can match nothing.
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

/** At an item that each side has once and whose neighbours agree, near the middle. Or else the middle. */
function splitPoint(old: string[], now: string[]): Match {
  const indexesByItem = (items: string[]): Map<string, number[]> =>
    groupBy(items.keys(), (index) => items[index]!);
  const [inOld, inNow] = [indexesByItem(old), indexesByItem(now)];
  const middle = old.length >> 1;
  for (let a = middle; a < old.length * 0.9; a++) {
    const indexes = inNow.get(old[a]!);
    if (inOld.get(old[a]!)!.length > 1 || indexes?.length !== 1) continue;
    if (a > 0 && old[a + 1] === now[indexes[0]! + 1]) return [a, indexes[0]!];
  }
  return [middle, now.length >> 1];
}

/** The pairs with the highest sum of similarity. A similarity of 0 makes no pair. */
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

function bestPairs(
  oldCount: number,
  nowCount: number,
  similarity: (old: number, now: number) => number,
): Match[] {
  // The best sum for what is left of both sides from each place on.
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

/** A stretch of each sequence in which nothing matches, and the match that ends it, if any. */
export interface Gap<T> {
  old: T[];
  now: T[];
  match?: [old: T, now: T];
}

export function gapsBetween<T>(old: readonly T[], now: readonly T[], matches: Match[]): Gap<T>[] {
  let [nextOld, nextNow] = [0, 0];
  const gaps = matches.map(([a, b]): Gap<T> => {
    const gap = { old: old.slice(nextOld, a), now: now.slice(nextNow, b) };
    [nextOld, nextNow] = [a + 1, b + 1];
    return { ...gap, match: [old[a]!, now[b]!] };
  });
  return [...gaps, { old: old.slice(nextOld), now: now.slice(nextNow) }];
}

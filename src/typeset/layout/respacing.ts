// Changes the spacing of a finished line, after slots (gaps for page numbers) are taken out of it.
// A justified line is spaced out to reach both margins. A ragged line has its natural width.
import { sum } from "../../base/collections.js";
import type { TextRun } from "../text/lines.js";
import { IDEOGRAPH_STRETCH, LETTER_FLEX, lettersIn, SPACE_STRETCH } from "../text/pieces.js";
import type { Item, SlotItem, TextItem } from "./page.js";

/** Whether a line is justified, and would become too loose if it lost `slots`. */
export function isTooLooseWithout(slots: SlotItem[], items: Item[]): boolean {
  return slots.length > 0 && widthOf(slots) > (justifiedTexts(items)[0]?.line!.spare ?? Infinity);
}

/**
 * Returns a line's items with `slots` removed and the gaps closed. A justified line keeps its
 * width, by sharing the freed room among its word gaps and letters.
 */
export function closedUp(slots: SlotItem[], items: Item[]): Item[] {
  const texts = justifiedTexts(items);
  const extra = widthOf(slots) / sum(texts.flatMap(({ run }) => weightsOf(run)));
  const runs = new Map(texts.map((item) => [item, widened(item.run, extra)]));
  // A line that is centred or aligned right moves, to stay so.
  return rearranged(items, slots, runs, widthOf(slots) * (slots[0]!.alignment ?? 0));
}

/** Returns a line's items with `slots` removed, and without the spacing that justified it. */
export function ragged(slots: SlotItem[], items: Item[]): Item[] {
  const runs = new Map(justifiedTexts(items).map((item) => [item, unstretched(item.run)]));
  return rearranged(items, slots, runs, 0);
}

function widthOf(slots: SlotItem[]): number {
  return sum(slots.map(({ width }) => width));
}

function justifiedTexts(items: Item[]): TextItem[] {
  return items.filter(
    (item): item is TextItem => item.kind === "text" && item.line?.spare !== undefined,
  );
}

/** Returns the items without `slots`, with the new `runs` of text, and moved right by `shift`. */
function rearranged(
  items: Item[],
  slots: SlotItem[],
  runs: Map<TextItem, TextRun>,
  shift: number,
): Item[] {
  // Each change of width moves everything to the right of it.
  const changes = [
    ...slots.map(({ x, width }) => ({ end: x + width, by: -width })),
    ...[...runs].map(([{ x, run }, { width }]) => ({ end: x + run.width, by: width - run.width })),
  ];
  const mapX = (x: number): number =>
    x + shift + sum(changes.filter(({ end }) => end <= x + 0.01).map(({ by }) => by));

  return items.flatMap((item): Item[] => {
    if (!("x" in item)) return [item];
    if (item.kind === "slot" && slots.includes(item)) return [];
    const x = mapX(item.x);
    if (item.kind === "link") return [{ ...item, x, width: mapX(item.x + item.width) - x }];
    return [
      item.kind === "text" ? { ...item, x, run: runs.get(item) ?? item.run } : { ...item, x },
    ];
  });
}

/** Returns how readily each word's letters, and each gap (a number), stretch. */
function weightsOf({ wordsAndGaps }: TextRun): number[] {
  return wordsAndGaps.map((wordOrGap, index) => {
    if (typeof wordOrGap !== "number") return lettersIn(wordOrGap) * LETTER_FLEX;
    const before = wordsAndGaps[index - 1];
    return typeof before === "object" && before.isSpace ? SPACE_STRETCH : IDEOGRAPH_STRETCH;
  });
}

/** Returns the run spaced out by `extra` points for each unit of weight. */
function widened(run: TextRun, extra: number): TextRun {
  const weights = weightsOf(run);
  // A run's gaps are in thousandths of an em.
  const wordsAndGaps = run.wordsAndGaps.map((wordOrGap, index) =>
    typeof wordOrGap === "number"
      ? wordOrGap + Math.round((weights[index]! * extra * 1000) / run.size)
      : wordOrGap,
  );
  // Tracking is space after each letter. Only compact faces, not those of ideographs, take any.
  const tracking = run.styledFace.face.isCompact ? run.tracking + LETTER_FLEX * extra : 0;
  return { ...run, wordsAndGaps, tracking, width: run.width + sum(weights) * extra };
}

/** Returns the run at its natural width. A run that was narrowed to fit its line stays so. */
function unstretched(run: TextRun): TextRun {
  const gaps = run.wordsAndGaps.filter((wordOrGap) => typeof wordOrGap === "number");
  if (run.tracking < 0 || gaps.some((gap) => gap < 0)) return run;
  const words = run.wordsAndGaps.filter((wordOrGap) => typeof wordOrGap !== "number");
  const added = (sum(gaps) * run.size) / 1000 + sum(words.map(lettersIn)) * run.tracking;
  return { ...run, wordsAndGaps: words, tracking: 0, width: run.width - added };
}

// A cross-reference is typeset with a slot after it: a gap that the merge fills with a page number.
// Only the finished page shows which slots are needed, so the rest are removed here.
import { sum } from "../../base/collections.js";
import { LETTER_FLEX, lettersIn, SPACE_STRETCH } from "../text/pieces.js";
import type { Word } from "../text/word.js";
import type { Item, Page, Row, SlotItem, TextItem } from "./page.js";

/** The widest gap between ideographs (as in Chinese). A wider gap would be copied as a space. */
const MAX_INNER_GAP_EMS = 0.095;

/**
 * Returns the page without its unneeded slots. A slot is kept in an entry (a line of a list such as
 * "See also"), and at the page's first link to each target, but never for a target on the same page
 * or in a repeated table header. `document` is the id by which links name the page's own document.
 */
export function withNeededReferences({ panels, rows }: Page, document: string | undefined): Page {
  const anchors = rows
    .filter(({ repeated }) => !repeated)
    .flatMap(({ items }) => items.flatMap((item) => (item.kind === "anchor" ? item.name : [])));
  const cited = new Set<string>();
  const isNeeded = ({ target, reference }: SlotItem, row: Row): boolean => {
    const { anchor } = target!;
    const isOnThisPage = target!.document === document && (!anchor || anchors.includes(anchor));
    if (isOnThisPage || row.repeated) return false;
    // A reader cannot know that two wordings lead to one target, so the key includes the link's
    // text. An entry always keeps its slot, because a reader may look at that entry alone.
    const key = `${target!.document}#${anchor} ${reference!.text}`;
    if (reference!.isEntry) return true;
    const isFirst = !cited.has(key);
    cited.add(key);
    return isFirst;
  };
  const closedRows = rows.map((row) => {
    const unneeded = row.items.filter(
      (item): item is SlotItem => item.kind === "slot" && !!item.reference && !isNeeded(item, row),
    );
    return unneeded.length === 0 ? row : { ...row, items: withoutSlots(unneeded, row.items) };
  });
  return { panels, rows: closedRows };
}

/**
 * Returns a line's items with `slots` removed and the gaps closed. A justified line (spaced out to
 * reach both margins) keeps its width, by sharing the freed room among its word gaps and letters.
 */
function withoutSlots(slots: SlotItem[], items: Item[]): Item[] {
  const freed = sum(slots.map(({ width }) => width));
  const texts = items.filter((item): item is TextItem => item.kind === "text");
  const wordsAndGaps = texts.flatMap(({ run }) => run.wordsAndGaps);
  const isJustified = wordsAndGaps.some((wordOrGap) => typeof wordOrGap === "number");
  const extra = isJustified ? freed / sum(wordsAndGaps.map(weightOf)) : 0;
  const widenedTexts = new Map(texts.map((item) => [item, widened(item, extra)]));

  // Each change of width moves everything to the right of it.
  const changes = [
    ...slots.map(({ x, width }) => ({ end: x + width, by: -width })),
    ...[...widenedTexts].map(([{ x, run }, wider]) => ({
      end: x + run.width,
      by: wider.run.width - run.width,
    })),
  ];
  const alignmentShift = isJustified ? 0 : freed * slots[0]!.reference!.alignment;
  const mapX = (x: number): number =>
    x + alignmentShift + sum(changes.filter(({ end }) => end <= x + 0.01).map(({ by }) => by));

  return items.flatMap((item): Item[] => {
    if (!("x" in item)) return [item];
    if (item.kind === "slot" && slots.includes(item)) return [];
    const x = mapX(item.x);
    if (item.kind === "link") return [{ ...item, x, width: mapX(item.x + item.width) - x }];
    return [{ ...(widenedTexts.get(item as TextItem) ?? item), x }];
  });
}

/** Returns how much a gap (a number) or a word's letters stretch when a line is spaced out. */
function weightOf(wordOrGap: Word | number): number {
  return typeof wordOrGap === "number" ? SPACE_STRETCH : lettersIn(wordOrGap) * LETTER_FLEX;
}

/** Returns the item spaced out by `extra` points for each unit of weight. */
function widened(item: TextItem, extra: number): TextItem {
  const { size, styledFace } = item.run;
  let { width } = item.run;
  // A run's gaps are in thousandths of an em.
  const wordsAndGaps = item.run.wordsAndGaps.map((wordOrGap, index, all) => {
    if (typeof wordOrGap !== "number") {
      width += weightOf(wordOrGap) * extra;
      return wordOrGap;
    }
    const before = all[index - 1];
    const maxGap =
      typeof before === "object" && before.isSpace ? Infinity : MAX_INNER_GAP_EMS * 1000;
    const gap = Math.min(maxGap, wordOrGap + Math.floor((SPACE_STRETCH * extra * 1000) / size));
    width += ((gap - wordOrGap) * size) / 1000;
    return gap;
  });
  // Tracking is space after each letter. Only compact faces, not those of ideographs, take any.
  const tracking = styledFace.face.isCompact ? item.run.tracking + LETTER_FLEX * extra : 0;
  return { ...item, run: { ...item.run, wordsAndGaps, width, tracking } };
}

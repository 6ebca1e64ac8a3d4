// Chooses where a page ends. The galley is the endless column that pages are cut from, and a strip
// is one line or image of it.
import { sum } from "../../base/collections.js";
import { BREAK_PENALTY, type Footnote, type Strip, type TableHeader } from "./galley.js";

/** The vertical space, in points, that a page has for its text and footnotes. */
export interface Room {
  height: number;
  /** The space between the text and the first footnote. */
  footnoteGap: number;
  /** The lines of footnotes that did not fit on the previous page. */
  carriedLines: Strip[];
}

/** The range of the galley that makes one page. */
export interface PageCut {
  /** The index after the page's last strip. */
  end: number;
  top: number;
  bottom: number;
  /** The table headers to repeat at the top of the page. */
  headers: TableHeader[];
  /** The lines of all the page's footnotes. There may be more than fit. */
  footnoteLines: Strip[];
}

/** The space under a repeated header, in points, as a split row has no padding at the cut. */
export const HEADER_GAP = 2;
const TOLERANCE = 0.01;

/** Returns the sum of the strips' heights, without the spaces between them. */
export function heightOf(strips: readonly Strip[]): number {
  return sum(strips.map(({ top, bottom }) => bottom - top));
}

/** Returns the height that repeated table headers take at the top of a page. */
export function headersHeight(headers: TableHeader[]): number {
  return sum(headers.map(({ height }) => height + HEADER_GAP));
}

/** Returns the height of a page's footnotes, including the gap above them. */
export function footnotesHeight({ footnoteLines }: PageCut, { footnoteGap }: Room): number {
  return footnoteLines.length > 0 ? footnoteGap + heightOf(footnoteLines) : 0;
}

/**
 * Finds the cheapest end for the page that starts at strip `start`. A break after a strip costs its
 * `penalty` plus the square of the percentage of the page left empty. The page takes at least one
 * strip, unless footnotes carried over from the previous page leave no room for it.
 */
export function findCut(strips: readonly Strip[], start: number, room: Room): PageCut {
  const top = topOfRest(strips, start, room.height);
  const headers = headersFor(strips[start]!, top, room.height);
  const available = room.height - headersHeight(headers);
  const footnotes = new FootnoteList(room);
  for (const header of headers) header.strips.forEach((strip) => footnotes.add(strip));

  let best = { end: start, noteCount: footnotes.count, cost: Infinity };
  for (let index = start; index < strips.length; index++) {
    const strip = strips[index]!;
    footnotes.add(strip);
    const remaining = available - (strip.bottom - top) - footnotes.height;
    // The first strip stays even if its footnotes overflow, as no other page would do better. Only
    // footnotes carried over from the previous page can postpone it.
    const mustStay = index === start && room.carriedLines.length === 0;
    if (remaining < -TOLERANCE && !mustStay) break;

    const emptyPercent = (100 * Math.max(0, remaining)) / room.height;
    const isEnd = index === strips.length - 1;
    // Taking all that is left always wins. A page of only zero-height strips is the worst choice.
    const cost = isEnd
      ? -1
      : (strip.bottom > top ? strip.penalty : BREAK_PENALTY.keep * 2) + emptyPercent * emptyPercent;
    if (cost <= best.cost) best = { end: index + 1, noteCount: footnotes.count, cost };
  }
  const { end } = best;
  if (end === start) {
    return { end, top, bottom: top, headers: [], footnoteLines: room.carriedLines };
  }
  const footnoteLines = footnotes.lines(best.noteCount);
  return { end, top, bottom: strips[end - 1]!.bottom, headers, footnoteLines };
}

/** Returns the y at which a page starts. In a table, a later strip may reach above the first. */
function topOfRest(strips: readonly Strip[], start: number, pageHeight: number): number {
  let { top } = strips[start]!;
  const reach = top + pageHeight;
  for (let index = start + 1; index < strips.length && strips[index]!.bottom < reach; index++) {
    top = Math.min(top, strips[index]!.top);
  }
  return top;
}

/** Returns as many of a strip's headers as leave room for the strip and fit in half the page. */
function headersFor(strip: Strip, top: number, pageHeight: number): TableHeader[] {
  const headers = strip.headers ?? [];
  const room = Math.min(pageHeight / 2, pageHeight - (strip.bottom - top));
  const heights = headers.map(({ height }) => height + HEADER_GAP);
  return headers.slice(0, countFitting(heights, room));
}

/** Returns how many of the heights, from the first on, fit together in `space`. */
export function countFitting(heights: readonly number[], space: number): number {
  let remaining = space + TOLERANCE;
  let count = 0;
  for (; count < heights.length && heights[count]! <= remaining; count++) {
    remaining -= heights[count]!;
  }
  return count;
}

/** Collects the footnotes of a page as strips are added to it, each number once. */
class FootnoteList {
  height = 0;
  private readonly footnotes = new Map<number, Footnote>();

  constructor(private readonly room: Room) {
    if (room.carriedLines.length > 0) this.height = room.footnoteGap + heightOf(room.carriedLines);
  }

  get count(): number {
    return this.footnotes.size;
  }

  add(strip: Strip): void {
    for (const note of strip.footnotes ?? []) {
      if (this.footnotes.has(note.number)) continue;
      this.footnotes.set(note.number, note);
      // The page's first footnote also brings the gap above it.
      this.height = (this.height || this.room.footnoteGap) + heightOf(note.lines);
    }
  }

  /** Returns the carried lines, then those of the first `count` footnotes, sorted by number. */
  lines(count: number): Strip[] {
    const taken = [...this.footnotes.values()].slice(0, count).sort((a, b) => a.number - b.number);
    return [...this.room.carriedLines, ...taken.flatMap(({ lines }) => lines)];
  }
}

import { sum } from "../../base/collections.js";
import { BREAK_PENALTY, type Footnote, type Strip, type TableHeader } from "./galley.js";

/** The space that a page has. */
export interface Room {
  height: number;
  /** The space between the text and the first footnote. */
  footnoteGap: number;
  /** Lines of footnotes that the last page could not hold. */
  carriedLines: Strip[];
}

/** The stretch of the galley that makes one page. */
export interface PageCut {
  /** The index after its last strip. */
  end: number;
  top: number;
  bottom: number;
  headers: TableHeader[];
  /** The lines of all its footnotes. There may be more than fit. */
  footnoteLines: Strip[];
}

/** Under a repeated header, as a row that was split has no padding at the cut. */
export const HEADER_GAP = 2;
const TOLERANCE = 0.01;

export function heightOf(strips: readonly Strip[]): number {
  return sum(strips.map(({ top, bottom }) => bottom - top));
}

/** With the gap above them. */
export function footnotesHeight({ footnoteLines }: PageCut, { footnoteGap }: Room): number {
  return footnoteLines.length > 0 ? footnoteGap + heightOf(footnoteLines) : 0;
}

/** Finds the cheapest place to end the page that starts at a strip. */
export function findCut(strips: readonly Strip[], start: number, room: Room): PageCut {
  const top = topOfRest(strips, start, room.height);
  const headers = headersFor(strips[start]!, top, room.height);
  const available = room.height - sum(headers.map(({ height }) => height + HEADER_GAP));
  const notes = new FootnoteList(room);
  for (const header of headers) header.strips.forEach((strip) => notes.add(strip));

  let best = { end: start, noteCount: notes.count, cost: Infinity };
  for (let index = start; index < strips.length; index++) {
    const strip = strips[index]!;
    notes.add(strip);
    const remaining = available - (strip.bottom - top) - notes.height;
    // A first strip stays even if its notes run over, as no other page would do better. Only
    // notes that are already running over can put it off.
    const mustStay = index === start && room.carriedLines.length === 0;
    if (remaining < -TOLERANCE && !mustStay) break;

    const emptyPercent = (100 * Math.max(0, remaining)) / room.height;
    const isEnd = index === strips.length - 1;
    const cost = isEnd
      ? -1
      : (strip.bottom > top ? strip.penalty : BREAK_PENALTY.keep * 2) + emptyPercent * emptyPercent;
    if (cost <= best.cost) best = { end: index + 1, noteCount: notes.count, cost };
  }
  const { end } = best;
  if (end === start)
    return { end, top, bottom: top, headers: [], footnoteLines: room.carriedLines };
  return {
    end,
    top,
    bottom: strips[end - 1]!.bottom,
    headers,
    footnoteLines: notes.lines(best.noteCount),
  };
}

/** In a table, a later strip of another cell can reach higher up than the next one does. */
function topOfRest(strips: readonly Strip[], start: number, pageHeight: number): number {
  let { top } = strips[start]!;
  const reach = top + pageHeight;
  for (let index = start + 1; index < strips.length && strips[index]!.bottom < reach; index++) {
    top = Math.min(top, strips[index]!.top);
  }
  return top;
}

/** As many of a strip's headers as leave it room, and leave half the page for the table. */
function headersFor(strip: Strip, top: number, pageHeight: number): TableHeader[] {
  const headers = strip.headers ?? [];
  const room = Math.min(pageHeight / 2, pageHeight - (strip.bottom - top));
  const heights = headers.map(({ height }) => height + HEADER_GAP);
  return headers.slice(0, countFitting(heights, room));
}

/** How many of some heights, from the first on, fit in a space. */
export function countFitting(heights: readonly number[], space: number): number {
  let remaining = space + TOLERANCE;
  let count = 0;
  for (; count < heights.length && heights[count]! <= remaining; count++)
    remaining -= heights[count]!;
  return count;
}

/** The footnotes of a page so far, one for each address. */
class FootnoteList {
  height = 0;
  private readonly notes = new Map<number, Footnote>();

  constructor(private readonly room: Room) {
    if (room.carriedLines.length > 0) this.height = room.footnoteGap + heightOf(room.carriedLines);
  }

  get count(): number {
    return this.notes.size;
  }

  add({ footnotes }: Strip): void {
    for (const note of footnotes ?? []) {
      if (this.notes.has(note.number)) continue;
      this.notes.set(note.number, note);
      this.height = (this.height || this.room.footnoteGap) + heightOf(note.lines);
    }
  }

  lines(count: number): Strip[] {
    const notes = [...this.notes.values()].slice(0, count).sort((a, b) => a.number - b.number);
    return [...this.room.carriedLines, ...notes.flatMap(({ lines }) => lines)];
  }
}

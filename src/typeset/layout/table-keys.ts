// Repeats the cells that say what a row is about, if a page break comes after their text. Such a
// key is the row's first cell, or a cell that spans several rows and so names their group.
// A page that starts with a strip (a line or image) draws that strip's `headers` at its top, so a
// copy of the key is added to the headers of each strip that it applies to.
import { firstPassing, getOrInsert } from "../../base/collections.js";
import type { Strip, TableHeader } from "./galley.js";
import { HEADER_GAP } from "./page-break.js";
import type { TypesetCell } from "./table-rows.js";

/** A key with more lines than this is not repeated. */
const MAX_KEY_LINES = 4;
const TOLERANCE = 0.01;

/**
 * Has a key repeated in `color`, beside the first line of the next page. `bottom` is the lower edge
 * of the key's cell, and `strips` has the strips of all its rows, sorted by their bottom edges.
 */
export function repeatKeyCell(
  { galley: key }: TypesetCell,
  bottom: number,
  strips: Strip[],
  color: string,
): void {
  const hasImage = key.strips.some(({ items }) => items.some(({ kind }) => kind === "image"));
  if (key.strips.length > MAX_KEY_LINES || hasImage) return;
  const [first, last] = [key.strips[0]!, key.strips.at(-1)!];
  const firstBelow = (y: number): number =>
    firstPassing(strips, (strip) => strip.bottom > y + TOLERANCE);
  // The key stands beside the row's text, so only its lines after the first need extra room. A page
  // adds HEADER_GAP under every header, which is taken off here.
  const height = last.baseline - first.baseline - HEADER_GAP;
  const headerByAscent = new Map<number, TableHeader>();
  for (const strip of strips.slice(firstBelow(last.bottom), firstBelow(bottom))) {
    // The key's first baseline is level with that of the line which starts the page.
    const ascent = Math.round((strip.baseline - strip.top) * 10) / 10;
    const header = getOrInsert(headerByAscent, ascent, () =>
      headerOf(key.strips, ascent, height, color),
    );
    strip.headers = [header, ...(strip.headers ?? [])];
  }
}

/** Has the first line of a stacked table's row repeated in `color`, above the rest of the row. */
export function repeatFirstLine({ galley }: TypesetCell, strips: Strip[], color: string): void {
  const first = galley.strips[0]!;
  const { top, baseline, bottom } = first;
  const header = headerOf([first], baseline - top, bottom - top - HEADER_GAP, color);
  for (const strip of strips.filter((other) => other.bottom > bottom + TOLERANCE)) {
    strip.headers = [header, ...(strip.headers ?? [])];
  }
}

/** Copies lines as a header, whose first baseline lies `ascent` below its top. */
function headerOf(lines: Strip[], ascent: number, height: number, color: string): TableHeader {
  const first = lines[0]!;
  const shift = first.baseline - ascent;
  const strips = lines.map((strip) => ({
    ...strip,
    items: strip.items.map((item) => (item.kind === "text" ? { ...item, color } : item)),
    footnotes: undefined,
    top: strip.top - shift,
    baseline: strip.baseline - shift,
  }));
  return { strips, panels: [], first, height };
}

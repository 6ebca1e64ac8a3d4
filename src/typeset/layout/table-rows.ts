// Each cell of a table row is typeset separately, as strips (lines and images). This file then
// interleaves the cells' strips into one sequence, which the paginator can cut anywhere.
import { BREAK_PENALTY, type Galley, shiftStrip, type Strip } from "./galley.js";
import { HEADER_GAP } from "./page-break.js";

/** A row's first cell is its key. It is repeated on the next page only up to this many lines. */
const MAX_KEY_LINES = 3;

/** A cell whose content has been typeset into a galley (a column of strips) of its own. */
export interface TypesetCell {
  /** The cell's row within its group: the rows that spanning cells tie together. */
  row: number;
  rowSpan: number;
  column: number;
  columnSpan: number;
  galley: Galley;
}

/** Returns the y of the top of each row of a group, followed by the y of the group's bottom. */
export function rowEdges(cells: readonly TypesetCell[], rowCount: number, top: number): number[] {
  const edges = new Array<number>(rowCount + 1).fill(top);
  const byEnd = cells.toSorted((a, b) => a.row + a.rowSpan - (b.row + b.rowSpan));
  // A row starts with no height, and grows to hold the cells that end in it.
  let reached = 0;
  for (const { row, rowSpan, galley } of byEnd) {
    const end = row + rowSpan;
    for (; reached < end; reached++) edges[reached + 1] = edges[reached]!;
    const cellHeight = galley.y;
    edges[end] = Math.max(edges[end]!, edges[row]! + cellHeight);
  }
  for (; reached < rowCount; reached++) edges[reached + 1] = edges[reached]!;
  return edges;
}

/**
 * Moves the cells' strips down to their rows, and returns them sorted by their bottom edges. A page
 * break after a strip cuts every unfinished cell, so it costs as much as the worst of those cuts,
 * and at least `minPenalty` if it cuts any cell. A strip's `penalty` is set to that cost.
 */
export function interleave(
  cells: readonly TypesetCell[],
  edges: readonly number[],
  minPenalty: number,
): Strip[] {
  const entries = cells.flatMap((cell) =>
    cell.galley.strips.map((strip) => {
      shiftStrip(strip, edges[cell.row]!);
      return { strip, cell };
    }),
  );
  entries.sort((a, b) => a.strip.bottom - b.strip.bottom);

  // The unfinished cells, each with the cost of cutting it at the current strip.
  const openCells = new Map<TypesetCell, number>();
  let nextCell = 0;
  return entries.map(({ strip, cell }) => {
    // Once a row has begun, forbid a page break until each of its cells has had its first line.
    for (; nextCell < cells.length && cells[nextCell]!.row <= cell.row; nextCell++) {
      openCells.set(cells[nextCell]!, BREAK_PENALTY.keep);
    }
    if (strip === cell.galley.strips.at(-1)) openCells.delete(cell);
    else openCells.set(cell, Math.max(strip.penalty, minPenalty));
    strip.penalty = Math.max(BREAK_PENALTY.free, ...openCells.values());
    return strip;
  });
}

/**
 * Arranges for a row's first cell, its key, to be repeated in `color` if a page break splits the
 * row below it. A page that starts with a strip draws that strip's `headers` at its top, so a copy
 * of the key is added to the headers of each later strip.
 */
export function repeatKeyCell(
  { galley: key }: TypesetCell,
  rowStrips: Strip[],
  color: string,
): void {
  const [first, last] = [key.strips[0]!, key.strips.at(-1)!];
  const rest = rowStrips
    .slice(rowStrips.indexOf(last) + 1)
    .filter(({ top }) => top >= last.baseline);
  if (rest.length === 0 || key.strips.length > MAX_KEY_LINES) return;
  // A header's positions count from the top of the page's text. Put the key's first baseline level
  // with that of the first remaining line.
  const shift = first.baseline - (rest[0]!.baseline - rest[0]!.top);
  const strips = key.strips.map((strip) => ({
    ...strip,
    items: strip.items.map((item) => (item.kind === "text" ? { ...item, color } : item)),
    footnotes: undefined,
    top: strip.top - shift,
    baseline: strip.baseline - shift,
  }));
  // The key stands beside the row's text, so only its lines after the first need extra room. A page
  // adds HEADER_GAP under every header, which is taken off here. `panels` would be backgrounds.
  const header = { strips, panels: [], first, height: last.baseline - first.baseline - HEADER_GAP };
  const headers = [header];
  for (const strip of rest) strip.headers = strip.headers ? [header, ...strip.headers] : headers;
}

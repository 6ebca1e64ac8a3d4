// A row's cells are set apart, then woven into one sequence that the paginator can cut anywhere.
import { BREAK_PENALTY, type Galley, shiftStrip, type Strip } from "./galley.js";
import { HEADER_GAP } from "./page-break.js";

/** A first cell of more lines is text, not a key. */
const MAX_KEY_LINES = 3;

export interface TypesetCell {
  /** Counted from the first row of the group. */
  row: number;
  rowSpan: number;
  column: number;
  columnSpan: number;
  galley: Galley;
}

/** The top of each row of a group, and last the group's bottom. */
export function rowEdges(cells: readonly TypesetCell[], rowCount: number, top: number): number[] {
  const edges = new Array<number>(rowCount + 1).fill(top);
  const byEnd = cells.toSorted((a, b) => a.row + a.rowSpan - (b.row + b.rowSpan));
  let reached = 0;
  for (const { row, rowSpan, galley } of byEnd) {
    const end = row + rowSpan;
    for (; reached < end; reached++) edges[reached + 1] = edges[reached]!;
    edges[end] = Math.max(edges[end]!, edges[row]! + galley.y);
  }
  for (; reached < rowCount; reached++) edges[reached + 1] = edges[reached]!;
  return edges;
}

/**
 * Moves the cells' strips to their rows and orders them by their bottom edges. A break after one
 * strip cuts every cell that is under way, so it costs what the worst of those cuts costs.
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

  const openCells = new Map<TypesetCell, number>();
  let nextCell = 0;
  return entries.map(({ strip, cell }) => {
    // Once a row has begun, its other cells must not be left without a line.
    for (; nextCell < cells.length && cells[nextCell]!.row <= cell.row; nextCell++) {
      openCells.set(cells[nextCell]!, BREAK_PENALTY.keep);
    }
    if (strip === cell.galley.strips.at(-1)) openCells.delete(cell);
    else openCells.set(cell, Math.max(strip.penalty, minPenalty));
    strip.penalty = Math.max(BREAK_PENALTY.free, ...openCells.values());
    return strip;
  });
}

/** Has a row's first cell printed again on a page that starts with the rest of the row. */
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
  // Its first line stands level with the first of the rest, which has no padding above it.
  const shift = first.baseline - (rest[0]!.baseline - rest[0]!.top);
  const strips = key.strips.map((strip) => ({
    ...strip,
    items: strip.items.map((item) => (item.kind === "text" ? { ...item, color } : item)),
    footnotes: undefined,
    top: strip.top - shift,
    baseline: strip.baseline - shift,
  }));
  // Its column is empty there, so only its further lines need room.
  const header = { strips, panels: [], first, height: last.baseline - first.baseline - HEADER_GAP };
  const headers = [header];
  for (const strip of rest) strip.headers = strip.headers ? [header, ...strip.headers] : headers;
}

// Each cell of a table row is typeset separately, as strips (lines and images). This file then
// interleaves the cells' strips into one sequence, which the paginator can cut anywhere.
import { BREAK_PENALTY, type Galley, shiftStrip, type Strip } from "./galley.js";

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

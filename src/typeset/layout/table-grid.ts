// Resolves a table's row and column spans into a grid, in which every cell has a position.
import { firstPassing } from "../../base/collections.js";
import { LIMITS } from "../../base/limits.js";
import type { Cell, Table } from "../../model/document.js";

export interface GridCell extends Cell {
  row: number;
  column: number;
  /** Whether the cell is a whole row of a stacked table, and its first line has the row's key. */
  startsWithKey?: boolean;
}

/** A row group is a single row, or several rows that are tied together by cells that span them. */
export type RowGroup = GridCell[][];

export interface Grid {
  /** The cells that start in each row. */
  rows: GridCell[][];
  columnCount: number;
}

/** Gives each cell its row and column, as HTML does. Returns undefined for too many columns. */
export function placeCells(sourceRows: readonly Cell[][]): Grid | undefined {
  // For each column, the first row that no earlier cell covers.
  const occupiedUntil: number[] = [];
  const rows: GridCell[][] = [];
  for (const [row, cells] of sourceRows.entries()) {
    const isTaken = (column: number): boolean => (occupiedUntil[column] ?? 0) > row;
    let column = 0;
    rows.push(
      cells.map((cell) => {
        while (isTaken(column)) column++;
        const { header, align, blocks } = cell;
        const rowSpan = Math.min(cell.rowSpan, sourceRows.length - row);
        const placed = { header, align, blocks, row, column, rowSpan, columnSpan: 0 };
        // A cell stops short of a cell that spans down from above, or the two would overlap.
        while (placed.columnSpan < cell.columnSpan && !isTaken(column)) {
          occupiedUntil[column++] = row + placed.rowSpan;
          placed.columnSpan++;
        }
        return placed;
      }),
    );
    if (occupiedUntil.length > LIMITS.tableColumns) return undefined;
  }
  const grid = dropUnusedColumns(dropUnusedRows(rows));
  fillGaps(grid);
  return grid;
}

/** Returns the rows in which a cell starts, and renumbers and shortens the cells in place. */
function dropUnusedRows(rows: GridCell[][]): GridCell[][] {
  // For each row, how many of the rows above it are kept.
  const keptBefore = [0];
  for (const cells of rows) keptBefore.push(keptBefore.at(-1)! + (cells.length > 0 ? 1 : 0));
  for (const cell of rows.flat()) {
    cell.rowSpan = keptBefore[cell.row + cell.rowSpan]! - keptBefore[cell.row]!;
    cell.row = keptBefore[cell.row]!;
  }
  return rows.filter((cells) => cells.length > 0);
}

/** Fills each gap with an empty cell, as a screen reader needs rows of equal length. */
function fillGaps({ rows, columnCount }: Grid): void {
  const occupiedUntil = new Array<number>(columnCount).fill(0);
  rows.forEach((cells, row) => {
    for (const { column, columnSpan, rowSpan } of cells) {
      occupiedUntil.fill(row + rowSpan, column, column + columnSpan);
    }

    const header = cells.every((cell) => cell.header);
    let gap: GridCell | undefined;
    for (let column = 0; column < columnCount; column++) {
      if (occupiedUntil[column]! > row) gap = undefined;
      else if (gap) gap.columnSpan++;
      else {
        gap = { header, blocks: [], row, column, rowSpan: 1, columnSpan: 1 };
        cells.push(gap);
      }
    }
    cells.sort((a, b) => a.column - b.column);
  });
}

/** Renumbers cells in place to drop columns in which none starts, as when a span overshoots. */
function dropUnusedColumns(rows: GridCell[][]): Grid {
  const cells = rows.flat();
  const starts = [...new Set(cells.map(({ column }) => column))].sort((a, b) => a - b);
  // If cells start in columns 0, 2 and 5, those become 0, 1 and 2, and a span over 0-3 covers two.
  const keptBefore = (column: number): number => firstPassing(starts, (start) => start >= column);
  for (const cell of cells) {
    const { column: oldStart, columnSpan: oldSpan } = cell;
    cell.column = keptBefore(oldStart);
    cell.columnSpan = keptBefore(oldStart + oldSpan) - keptBefore(oldStart);
  }
  return { rows, columnCount: starts.length };
}

/** Returns a grid that ignores all spans, for a table whose spans make too many columns. */
export function gridWithoutSpans(sourceRows: readonly Cell[][]): Grid {
  const unspanned = (cell: Cell): Cell => ({ ...cell, columnSpan: 1, rowSpan: 1 });
  // This cannot fail: a source row with more cells than the limit is rejected when it is read.
  return placeCells(sourceRows.map((cells) => cells.map(unspanned)))!;
}

/**
 * Whether each row is a label beside a value. A "facts" table has rows such as "Status: Core", and
 * a "synopsis" gives a directive's syntax and default in the same way, on a shaded background.
 */
export function hasLabels({ variant }: Table): boolean {
  return variant === "facts" || variant === "synopsis";
}

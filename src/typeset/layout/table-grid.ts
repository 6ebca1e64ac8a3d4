// Resolves a table's row and column spans into a grid, in which every cell has a position.
import { LIMITS } from "../../base/limits.js";
import type { Cell, Table } from "../../model/document.js";

export interface GridCell extends Cell {
  row: number;
  column: number;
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
  return withFullRows(withoutUnusedColumns(withoutUnusedRows(rows)));
}

/** Drops the rows in which no cell starts, and shortens the cells that span them. */
function withoutUnusedRows(rows: GridCell[][]): GridCell[][] {
  // For each row, how many of the rows above it are kept.
  const keptBefore = [0];
  for (const cells of rows) keptBefore.push(keptBefore.at(-1)! + Math.sign(cells.length));
  for (const cell of rows.flat()) {
    cell.rowSpan = keptBefore[cell.row + cell.rowSpan]! - keptBefore[cell.row]!;
    cell.row = keptBefore[cell.row]!;
  }
  return rows.filter((cells) => cells.length > 0);
}

/** Fills each gap with an empty cell, as a screen reader needs rows of equal length. */
function withFullRows(grid: Grid): Grid {
  const occupiedUntil = new Array<number>(grid.columnCount).fill(0);
  grid.rows.forEach((cells, row) => {
    for (const { column, columnSpan, rowSpan } of cells) {
      occupiedUntil.fill(row + rowSpan, column, column + columnSpan);
    }

    const header = cells.every((cell) => cell.header);
    for (let column = 0; column < grid.columnCount; column++) {
      if (occupiedUntil[column]! > row) continue;
      const gap = { header, blocks: [], row, column, rowSpan: 1, columnSpan: 1 };
      for (; occupiedUntil[column + 1]! <= row; column++) gap.columnSpan++;
      cells.push(gap);
    }
    cells.sort((a, b) => a.column - b.column);
  });
  return grid;
}

/** Drops the columns in which no cell starts, such as those of a `colspan` that overshoots. */
function withoutUnusedColumns(rows: GridCell[][]): Grid {
  const cells = rows.flat();
  const starts = [...new Set(cells.map(({ column }) => column))].sort((a, b) => a - b);
  const indexOf = new Map(starts.map((column, index) => [column, index]));
  for (const cell of cells) {
    const end = cell.column + cell.columnSpan;
    cell.column = indexOf.get(cell.column)!;
    cell.columnSpan = 1;
    while ((starts[cell.column + cell.columnSpan] ?? Infinity) < end) cell.columnSpan++;
  }
  return { rows, columnCount: starts.length };
}

/** Returns a grid that ignores all spans, for a table whose spans make too many columns. */
export function gridWithoutSpans(sourceRows: readonly Cell[][]): Grid {
  return placeCells(
    sourceRows.map((cells) => cells.map((cell) => ({ ...cell, columnSpan: 1, rowSpan: 1 }))),
  )!;
}

/** Whether each row of the table is a label beside a value. */
export function hasLabels({ variant }: Table): boolean {
  return variant === "facts" || variant === "synopsis";
}

/** Whether any cell of the rows is not a header cell. */
export function hasData(rows: Cell[][]): boolean {
  return rows.some((cells) => cells.some(({ header }) => !header));
}

import { LIMITS } from "../../base/limits.js";
import type { Cell, Table } from "../../model/document.js";

export interface GridCell extends Cell {
  row: number;
  column: number;
}

/** Rows that are tied together by the cells that span them. */
export type RowGroup = GridCell[][];

export interface Grid {
  /** The cells that start in each row. */
  rows: GridCell[][];
  columnCount: number;
}

/** Gives each cell its column, as HTML does. Spans that push past the limit give no grid. */
export function placeCells(sourceRows: readonly Cell[][]): Grid | undefined {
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
        // A cell stops short of one that reaches down into its way, or they would overprint.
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
  const keptBefore = [0];
  for (const cells of rows) keptBefore.push(keptBefore.at(-1)! + Math.sign(cells.length));
  for (const cell of rows.flat()) {
    cell.rowSpan = keptBefore[cell.row + cell.rowSpan]! - keptBefore[cell.row]!;
    cell.row = keptBefore[cell.row]!;
  }
  return rows.filter((cells) => cells.length > 0);
}

/** Fills each gap with an empty cell, as a screen reader needs rows of one length. */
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

/** For a table whose spans give no grid: each row's cells in their order, spanning nothing. */
export function gridWithoutSpans(sourceRows: readonly Cell[][]): Grid {
  return placeCells(
    sourceRows.map((cells) => cells.map((cell) => ({ ...cell, columnSpan: 1, rowSpan: 1 }))),
  )!;
}

/** Whether its rows are labels beside values. */
export function hasLabels({ variant }: Table): boolean {
  return variant === "facts" || variant === "synopsis";
}

export function hasData(rows: Cell[][]): boolean {
  return rows.some((cells) => cells.some(({ header }) => !header));
}

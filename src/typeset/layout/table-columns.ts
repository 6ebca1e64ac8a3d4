// Chooses a table's column widths, or stacks the table if its columns cannot fit.
// A hint is a column's preferred share of the width. A column's `line` is its width if nothing
// wraps, `word` if words stay whole, and `fragment` if names break at their punctuation.
import { sum } from "../../base/collections.js";
import type { Table } from "../../model/document.js";
import { CELL_PADDING_EMS, type ColumnExtent, columnExtents } from "./extent.js";
import { intoMargins, type Scope, withChanges, withText } from "./scope.js";
import { type Grid, hasLabels, placeCells, gridWithoutSpans } from "./table-grid.js";
import { sectionsOf, type TableSection } from "./table-sections.js";
import { stacked } from "./table-stack.js";

export interface TablePlan {
  sections: TableSection[];
  widths: number[];
  /** The scope with the table's font size, which reaches into the margins if the table does. */
  scope: Scope;
}

/** The least width of a column whose typical cell wraps. All widths here include padding. */
const READABLE_COLUMN_EMS = 9;
/** In an index (a very long table), a hint never caps a column's `word` below this. */
const INDEX_COLUMN_EMS = { first: 19, other: 7 };
/** The least width of labels beside values, in a plain (facts) or shaded (synopsis) table. */
const LABEL_COLUMN_EMS = { facts: 8, synopsis: 4.6 };
/** A longer path or URL is broken at its punctuation, so that it cannot force a table to stack. */
const MAX_WORD_EMS = 20;
/** The estimated unused space at the end of each wrapped line. */
const LINE_WASTE_EMS = 1.5;
/** The search for the best widths tries every pair of columns, and is skipped above this count. */
const MAX_SEARCHED_COLUMNS = 10;
/** In an index table, a column with a smaller hint gets just the width that it needs. */
const MIN_HINT = 0.05;
/**
 * A last column is prose if its typical cell would fill over `lines` full lines. The table is then
 * too cramped unless that column is `ems` wide, or on a narrow page has `share` of the width.
 */
const PROSE = { lines: 2.5, ems: 30, share: 0.7 };

/**
 * Sizes a table's columns from their content. As room runs out it wraps lines, then extends into
 * the margins, then breaks long names at their punctuation. Finally it stacks the table: each row
 * becomes labelled lines in a single column. The font size is always the design's.
 */
export function planTable(table: Table, outer: Scope): TablePlan {
  const scope = inTableSize(outer);
  const grid = placeCells(table.rows);
  if (!grid) return stackedPlan(sectionsOf(gridWithoutSpans(table.rows)), scope);
  const sections = sectionsOf(grid);
  if (grid.columnCount === 0) return { sections, widths: [], scope };
  if (grid.columnCount === 2 && hasLabels(table)) {
    return { sections, widths: labelledWidths(table, grid, scope), scope };
  }

  const columns = columnExtents(grid, scope);
  const wide = intoMargins(scope);
  const attempts = [
    { scope, columns },
    { scope: wide, columns },
    { scope: wide, columns: withNamesBroken(table, columns, wide) },
  ];
  for (const attempt of attempts) {
    const widths = columnWidths(table, attempt.columns, attempt.scope);
    if (widths) return { sections, widths, scope: attempt.scope };
  }
  if (grid.columnCount === 1) return { sections, widths: [wide.width], scope: wide };
  return stackedPlan(sections, scope);
}

function hintsOf({ widthHints }: Table, columns: ColumnExtent[]): number[] | undefined {
  return widthHints?.length === columns.length ? widthHints : undefined;
}

/** Returns the columns as they are if their longest names may be broken. */
function withNamesBroken(table: Table, columns: ColumnExtent[], scope: Scope): ColumnExtent[] {
  const hints = table.variant === "index" && hintsOf(table, columns);
  return (hints ? limitedByHints(columns, hints, scope) : columns).map((column) => {
    const word = Math.min(column.word, MAX_WORD_EMS * scope.text.size);
    return { ...column, word: Math.max(column.fragment, word) };
  });
}

/** Returns the column widths, or undefined if they are too cramped. */
function columnWidths(table: Table, columns: ColumnExtent[], scope: Scope): number[] | undefined {
  const isIndex = table.variant === "index";
  const widths = comfortableWidths(columns, hintsOf(table, columns), isIndex, scope);
  const isProseCramped =
    widths &&
    !table.isWhole &&
    typicalLineWidth(columns.at(-1)!) > PROSE.lines * scope.job.textWidth &&
    widths.at(-1)! < Math.min(PROSE.ems * scope.text.size, PROSE.share * scope.width);
  return isProseCramped ? undefined : widths;
}

/** Plans a stacked table: one wide column, and a narrow one for any page numbers. */
function stackedPlan(unstacked: TableSection[], scope: Scope): TablePlan {
  const { sections, hasPageNumbers } = stacked(unstacked);
  if (!hasPageNumbers) return { sections, widths: [scope.width], scope };
  const rows = sections.flatMap(({ heads, body }) => [...heads, ...body].flat());
  const numbers = { rows: rows.map((cells) => cells.slice(1)), columnCount: 2 };
  const width = Math.min(columnExtents(numbers, scope)[1]!.word, scope.width / 3);
  return { sections, widths: [scope.width - width, width], scope };
}

/** Returns the scope with the font size of tables, and its spacing to suit. */
function inTableSize(scope: Scope): Scope {
  const size = Math.min(scope.text.size, scope.job.design.sizes.table);
  return withChanges(withText(scope, { size }), { gap: (scope.gap * size) / scope.text.size });
}

/**
 * Caps the width that each column's longest word can claim at the column's hinted share of what the
 * fixed columns leave. The first column has a higher minimum, as it must hold a long name.
 */
function limitedByHints(
  columns: ColumnExtent[],
  hints: number[],
  { width, text }: Scope,
): ColumnExtent[] {
  const isFixed = (index: number): boolean => hints[index]! < MIN_HINT;
  const fixedColumns = columns.filter((_, index) => isFixed(index));
  const remaining = width - 1 - sum(fixedColumns.map(({ word }) => word));
  const total = sum(hints.filter((_, index) => !isFixed(index)));
  return columns.map((column, index) => {
    if (isFixed(index)) return column;
    const minLimit = (index === 0 ? INDEX_COLUMN_EMS.first : INDEX_COLUMN_EMS.other) * text.size;
    const limit = Math.max((hints[index]! / total) * remaining, minLimit);
    const { fragment, word } = column;
    return { ...column, fragment: Math.min(fragment, limit), word: Math.min(word, limit) };
  });
}

/** Returns the two widths of a table of labels and values. The labels get at most 40%. */
function labelledWidths({ variant }: Table, grid: Grid, scope: Scope): number[] {
  const minEms = LABEL_COLUMN_EMS[variant === "facts" ? "facts" : "synopsis"];
  const labels = { rows: grid.rows.map((cells) => cells.slice(0, 1)), columnCount: 1 };
  const needed = Math.max(columnExtents(labels, scope)[0]!.line, minEms * scope.text.size);
  const width = Math.min(needed, scope.width * 0.4);
  return [width, scope.width - width];
}

/** Returns widths at which every column is readable, or undefined if they do not fit. */
function comfortableWidths(
  columns: ColumnExtent[],
  hints: number[] | undefined,
  obeysHints: boolean,
  { width, text }: Scope,
): number[] | undefined {
  // The best case is that no cell has to wrap.
  const unwrapped = columns.map(({ line }) => line);
  if (sum(unwrapped) <= width) return distribute(width, hints ?? unwrapped, unwrapped);

  // Otherwise each column needs room for its longest word, and for a readable line.
  const minWidths = columns.map((column) =>
    Math.max(column.word, Math.min(typicalLineWidth(column), READABLE_COLUMN_EMS * text.size)),
  );
  if (sum(minWidths) > width) return undefined;
  if (hints && obeysHints) return distribute(width, hints, minWidths, unwrapped);
  // A column's height is its text length over its width, so square roots are a good first guess.
  const roots = columns.map(({ length }) => Math.sqrt(length));
  const guess = distribute(width, roots, minWidths, unwrapped);
  return minimiseHeight(guess, minWidths, columns, text.size);
}

/** Returns the 70th percentile of a column's unwrapped cell widths, ignoring rare long cells. */
function typicalLineWidth({ cells, line }: ColumnExtent): number {
  const widths = cells
    .map((cell) => cell.line)
    .filter(Boolean) // The array has holes where a cell spans rows or columns.
    .sort((a, b) => a - b);
  // The first cell is usually a short header, which looks poor on more than about two lines.
  return Math.max(widths[Math.floor(widths.length * 0.7)] ?? line, (cells[0]?.line ?? 0) / 2);
}

/** Moves width between columns, in ever smaller steps, for as long as that saves lines. */
function minimiseHeight(
  start: number[],
  minWidths: number[],
  columns: ColumnExtent[],
  em: number,
): number[] {
  if (columns.length > MAX_SEARCHED_COLUMNS) return start;
  let best = start;
  let bestLines = estimatedLines(best, columns, em);
  for (const step of [8 * em, 4 * em, 2 * em, em]) {
    for (let hasImproved = true; hasImproved;) {
      hasImproved = false;
      for (const [from, to] of start.flatMap((_, a) => start.map((_, b) => [a, b] as const))) {
        const moved = Math.min(step, best[from]! - minWidths[from]!);
        if (from === to || moved <= 0) continue;
        const trial = best.with(from, best[from]! - moved).with(to, best[to]! + moved);
        const lines = estimatedLines(trial, columns, em);
        if (lines < bestLines - 0.2) [best, bestLines, hasImproved] = [trial, lines, true];
      }
    }
  }
  return best;
}

/**
 * Estimates the height of the sampled rows, in lines. Text that wraps wastes the end of each line,
 * and on average half of its last line.
 */
function estimatedLines(widths: number[], columns: ColumnExtent[], em: number): number {
  const rows: number[] = [];
  columns.forEach(({ cells }, column) => {
    const width = widths[column]!;
    const usable = Math.max(em, width - (2 * CELL_PADDING_EMS + LINE_WASTE_EMS) * em);
    cells.forEach(({ line, length, count }, row) => {
      const lines = line <= width ? count : Math.max(count + 1, length / usable + count / 2);
      rows[row] = Math.max(rows[row] ?? 0, lines);
    });
  });
  return sum(rows);
}

/** Divides a width among columns in proportion to `weights`, keeping each within its bounds. */
function distribute(
  width: number,
  weights: number[],
  minWidths: number[],
  maxWidths: number[] = [],
): number[] {
  const widthsAt = (scale: number): number[] =>
    weights.map((weight, index) =>
      Math.max(minWidths[index] ?? 0, Math.min(maxWidths[index] ?? Infinity, weight * scale)),
    );
  // Binary search for the scale at which the widths add up to `width`.
  let low = 0;
  let high = width / Math.max(1e-6, Math.min(...weights));
  for (let step = 0; step < 50; step++) {
    const middle = (low + high) / 2;
    if (sum(widthsAt(middle)) > width) high = middle;
    else low = middle;
  }
  return widthsAt(low);
}

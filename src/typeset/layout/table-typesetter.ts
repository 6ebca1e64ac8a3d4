// Typesets the rows and cells of a table, once its column widths are known. They go into the
// galley: the column of strips (lines and images) and panels (rectangles) that pages are cut from.
import { largest } from "../../base/collections.js";
import type { Table } from "../../model/document.js";
import type { TagDetails } from "../../model/tag.js";
import { CELL_PADDING_EMS, cellScope } from "./extent.js";
import { BREAK_PENALTY, Galley, shiftedPanel } from "./galley.js";
import {
  withChanges,
  leadingOf,
  type Scope,
  type TypesetBlocks,
  withTag,
  withText,
} from "./scope.js";
import { type GridCell, hasLabels, type RowGroup } from "./table-grid.js";
import { repeatFirstLine, repeatKeyCell } from "./table-keys.js";
import { rowEdges, type TypesetCell, interleave } from "./table-rows.js";

/** The thicknesses of a table's rules (its lines), in points. */
const RULE_WEIGHTS = { outer: 0.8, header: 0.6, hairline: 0.4 };
const HAIRLINE = RULE_WEIGHTS.hairline;
/** A row or a table of up to this many lines is not split if that can be avoided. */
export const SHORT_LINES = 8;

/** Returns the attributes of a cell's PDF tag, or undefined for an ordinary cell. */
function cellDetails(
  { header, rowSpan, columnSpan }: GridCell,
  inHeaderRow: boolean,
): TagDetails | undefined {
  if (!header && rowSpan === 1 && columnSpan === 1) return undefined;
  const describes = inHeaderRow ? "Column" : "Row";
  return {
    scope: header ? describes : undefined,
    rowSpan: rowSpan > 1 ? rowSpan : undefined,
    columnSpan: columnSpan > 1 ? columnSpan : undefined,
  };
}

export class TableTypesetter {
  /** The left edge of each column, followed by the table's right edge. */
  private readonly columnEdges: number[];

  constructor(
    readonly table: Table,
    widths: number[],
    private readonly scope: Scope,
    private readonly galley: Galley,
    private readonly typesetBlocks: TypesetBlocks,
  ) {
    this.columnEdges = [scope.x];
    for (const width of widths) this.columnEdges.push(this.columnEdges.at(-1)! + width);
  }

  private get width(): number {
    return this.columnEdges.at(-1)! - this.scope.x;
  }

  /** Draws a rule across the table, just above or just below `y`. */
  addRule(y: number, kind: keyof typeof RULE_WEIGHTS, side: "above" | "below" = "above"): void {
    const { colors } = this.scope.job.design;
    const weight = RULE_WEIGHTS[kind];
    const top = side === "above" ? y - weight : y;
    const color = kind === "hairline" ? colors.rule : colors.muted;
    this.galley.addPanel(this.scope.x, this.width, top, top + weight, color);
  }

  /** Appends rows of column heads, if there are any, on a background between two rules. */
  typesetHeads(heads: RowGroup[]): void {
    if (heads.length === 0) return;
    const top = this.galley.y;
    for (const rows of heads) this.typesetGroup(rows, { isHeader: true });
    this.addRule(top, "outer", "below");
    this.addRule(this.galley.y, "header");
  }

  /** Appends a row, or rows that spanning cells tie together. */
  typesetGroup(rows: RowGroup, { isHeader = false } = {}): void {
    const { galley, scope } = this;
    const { job } = scope;
    const firstRow = rows[0]![0]!.row;
    const cells = rows.flatMap((rowCells) => {
      const rowScope = withTag(scope, "TR");
      return rowCells.map((cell): TypesetCell => {
        const { rowSpan, column, columnSpan } = cell;
        const row = cell.row - firstRow;
        const touches = { top: row === 0, bottom: row + rowSpan === rows.length };
        const content = this.typesetCell(cell, rowScope, isHeader, touches);
        return { row, rowSpan, column, columnSpan, galley: content };
      });
    });
    const edges = rowEdges(cells, rows.length, galley.y);
    const [top, bottom] = [edges[0]!, edges.at(-1)!];

    // Add the panels from back to front: the rows' background, the cells' panels, the rules.
    const { variant } = this.table;
    if (isHeader || variant === "synopsis") {
      galley.addPanel(scope.x, this.width, top, bottom, job.design.colors.panel);
    }
    for (const cell of cells) {
      for (const panel of cell.galley.panels) {
        galley.panels.push(shiftedPanel(panel, edges[cell.row]!));
      }
    }
    this.addCellRules(cells, edges);

    const tallestRow = largest(rows.map((_, row) => edges[row + 1]! - edges[row]!));
    const isShort = tallestRow <= SHORT_LINES * leadingOf(scope.text, job, job.lang);
    const minPenalty = isShort ? BREAK_PENALTY.inShortRow : BREAK_PENALTY.inLongRow;
    const strips = interleave(cells, edges, minPenalty);
    // In an index table a row group is one entry, so a page break between its lines costs more.
    for (const strip of variant === "index" ? strips.slice(0, -1) : []) {
      strip.penalty = Math.max(strip.penalty, BREAK_PENALTY.inShortRow);
    }
    const { muted } = job.design.colors;
    if (rows[0]![0]!.startsWithKey) repeatFirstLine(cells[0]!, strips, muted);
    else if (!isHeader && cells.length > 1) {
      for (const key of cells.filter(({ column, rowSpan }) => column === 0 || rowSpan > 1)) {
        repeatKeyCell(key, edges[key.row + key.rowSpan]!, strips, muted);
      }
    }
    galley.addPositioned(strips, bottom);
  }

  /** Typesets a cell into a new galley. `touches` says which edges of its row group it meets. */
  private typesetCell(
    cell: GridCell,
    row: Scope,
    isHeader: boolean,
    touches: { top: boolean; bottom: boolean },
  ): Galley {
    const { columnSpan, column } = cell;
    const { variant } = this.table;
    // Two variants have labels beside values: "facts" is plain, and "synopsis" is shaded.
    const isLabelled = hasLabels(this.table);
    const em = row.text.size;
    const left = this.columnEdges[column]!;
    const width = (this.columnEdges[column + columnSpan] ?? this.columnEdges.at(-1)!) - left;
    // Padding shrinks before the text does, so tables can nest to any depth.
    const padding = Math.max(0, Math.min(CELL_PADDING_EMS * em, (width - 1.5 * em) / 2));
    const leftPadding = variant === "facts" && column === 0 ? 0 : padding;
    const vertical = padding * (isLabelled ? 0.275 : 0.75);
    // In an index table, the rows of a group are the lines of one entry, with no padding between.
    const isIndex = variant === "index";
    const above = !isIndex || touches.top ? vertical : 0;
    const below = !isIndex || touches.bottom ? vertical : 0;

    const area = withChanges(row, {
      x: left + leftPadding,
      width: width - leftPadding - padding,
      wideArea: undefined,
      listDepth: 0,
    });
    const role = cell.header ? "TH" : "TD";
    let scope = withTag(cellScope(cell, area), role, cellDetails(cell, isHeader));
    if (isLabelled && cell.header) {
      scope = withText(scope, { color: scope.job.design.colors.muted });
    }

    const galley = new Galley();
    // Rows of labels and values stand close together, with more padding only around the table.
    const isFirstRow = variant === "synopsis" && cell.row === 0;
    const isLastRow = isLabelled && cell.row === this.table.rows.length - 1;
    const outerPadding = em * (variant === "facts" ? 0.5 : 0.3);
    galley.withPadding(isFirstRow ? outerPadding : above, isLastRow ? outerPadding : below, () => {
      this.typesetBlocks(cell.blocks, scope, galley);
      if (galley.strips.length === 0) galley.addStrip(0, 0, [], scope.job.nextOrder++);
    });
    // A `blank` item keeps the cell in the PDF's logical structure even if the cell is empty.
    galley.strips[0]!.items.push({ kind: "blank", tag: scope.tag! });
    return galley;
  }

  /** Draws the thin lines below a row group and between its rows, if the variant has them. */
  private addCellRules(cells: TypesetCell[], edges: number[]): void {
    const { variant } = this.table;
    if (hasLabels(this.table)) return;
    const { rule } = this.scope.job.design.colors;
    this.addRule(edges.at(-1)!, "hairline");
    for (const { row, rowSpan, column, columnSpan } of cells) {
      const left = this.columnEdges[column]!;
      const bottom = edges[row + rowSpan]!;
      if (row + rowSpan < edges.length - 1 && variant !== "index") {
        const width = this.columnEdges[column + columnSpan]! - left;
        this.galley.addPanel(left, width, bottom - HAIRLINE, bottom, rule);
      }
    }
  }
}

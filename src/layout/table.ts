import { largest } from "../base/collections.js";
import type { Table } from "../model/document.js";
import { CELL_PADDING_EMS, cellScope } from "./extent.js";
import { BREAK, Galley, shiftedPanel, type TableHeader } from "./galley.js";
import type { TagDetails } from "./page.js";
import { changed, leadingOf, type Scope, type SetBlocks, tagged } from "./scope.js";
import { planTable } from "./table-columns.js";
import { type GridCell, rowGroups } from "./table-grid.js";
import { rowEdges, type SetCell, weave } from "./table-rows.js";

const HAIRLINE = 0.4;
const RULE = 0.8;
/** A row of up to this many lines is not split if that can be helped. */
const SHORT_ROW_LINES = 8;
/** A header that takes more of the page than this is printed only once. */
const TALLEST_REPEATED_HEADER = 0.3;

export function setTable(table: Table, outer: Scope, galley: Galley, setBlocks: SetBlocks): void {
  const { grid, widths, scope } = planTable(table, outer);
  const groups = rowGroups(grid);
  if (groups.length === 0) return;
  const firstBodyGroup = groups.findIndex((rows) => rows.flat().some(({ header }) => !header));
  const headerCount = Math.max(0, firstBodyGroup);
  const setter = new TableSetter(table, widths, tagged(scope, "Table"), galley, setBlocks);
  const isFacts = table.variant === "facts";

  galley.space(outer.gap * 1.5);
  const top = galley.settle();
  const start = { strip: galley.strips.length, panel: galley.panels.length };
  for (const rows of groups.slice(0, headerCount)) setter.setGroup(rows, true, false);
  if (headerCount > 0) setter.addRule(galley.y, RULE * 0.75, true);
  const header = headerCount > 0 ? holdHeader(galley, start, top, scope) : undefined;

  const body = groups.slice(headerCount);
  const firstBodyStrip = galley.strips.length;
  body.forEach((rows, index) => {
    setter.setGroup(rows, false, index % 2 === 1);
    if (index === body.length - 1) return;
    if (isFacts)
      galley.discourageBreak(
        index === 0 || index === body.length - 2 ? BREAK.widow : BREAK.inFacts,
      );
    else if (index === 0 || index === body.length - 2) galley.discourageBreak(BREAK.afterHyphen);
  });
  if (header) {
    for (const strip of galley.strips.slice(firstBodyStrip))
      strip.headers = [header, ...(strip.headers ?? [])];
  }
  if (headerCount === 0 && !isFacts) setter.addRule(top + RULE, RULE, true);
  setter.addRule(galley.y, isFacts ? HAIRLINE : RULE, !isFacts);
  if (galley.y - top < 8 * leadingOf(scope.text, scope.job, scope.job.lang)) {
    galley.discourageBreaksSince(start.strip, BREAK.inShortBlock);
  }
  if (isFacts) galley.discourageBreak(BREAK.afterHyphen);
  galley.space(outer.gap * 1.5);
}

/** Keeps the header rows with the first row of the body, and copies them for later pages. */
function holdHeader(
  galley: Galley,
  start: { strip: number; panel: number },
  top: number,
  { job }: Scope,
): TableHeader | undefined {
  const height = galley.y - top;
  galley.discourageBreak(BREAK.keep);
  if (height > job.pageHeight * TALLEST_REPEATED_HEADER) return undefined;
  galley.discourageBreaksSince(start.strip, BREAK.keep);
  const strips = galley.strips.slice(start.strip).sort((a, b) => a.order - b.order);
  return {
    height,
    strips: strips.map((strip) => ({
      ...strip,
      items: [...strip.items],
      top: strip.top - top,
      baseline: strip.baseline - top,
    })),
    panels: galley.panels.slice(start.panel).map((panel) => shiftedPanel(panel, -top)),
    first: galley.strips[start.strip]!,
  };
}

function cellDetails(
  { header, rowSpan, columnSpan }: GridCell,
  inHeaderRow: boolean,
): TagDetails | undefined {
  if (!header && rowSpan === 1 && columnSpan === 1) return undefined;
  const scope = inHeaderRow ? "Column" : "Row";
  return {
    scope: header ? scope : undefined,
    rowSpan: rowSpan > 1 ? rowSpan : undefined,
    columnSpan: columnSpan > 1 ? columnSpan : undefined,
  };
}

class TableSetter {
  /** The left edge of each column, and last the table's right edge. */
  private readonly edges: number[];
  private hasTopRule = false;

  constructor(
    private readonly table: Table,
    widths: number[],
    private readonly scope: Scope,
    private readonly galley: Galley,
    private readonly setBlocks: SetBlocks,
  ) {
    this.edges = [scope.x];
    for (const width of widths) this.edges.push(this.edges.at(-1)! + width);
  }

  private get width(): number {
    return this.edges.at(-1)! - this.scope.x;
  }

  /** Draws a rule across the table, just above `bottom`. */
  addRule(bottom: number, weight: number, isStrong: boolean): void {
    const { colors } = this.scope.job.design;
    this.galley.addPanel(
      this.scope.x,
      this.width,
      bottom - weight,
      bottom,
      isStrong ? colors.muted : colors.rule,
    );
  }

  setGroup(rows: GridCell[][], isHeader: boolean, isOdd: boolean): void {
    const { galley, scope } = this;
    const { job } = scope;
    const firstRow = rows[0]![0]!.row;
    const cells = rows.flatMap((row) => {
      const rowScope = tagged(scope, "TR");
      return row.map((cell): SetCell => {
        const { rowSpan, column, columnSpan } = cell;
        return {
          row: cell.row - firstRow,
          rowSpan,
          column,
          columnSpan,
          galley: this.setCell(cell, rowScope, isHeader),
        };
      });
    });
    const edges = rowEdges(cells, rows.length, galley.y);
    const [top, bottom] = [edges[0]!, edges.at(-1)!];

    if (isHeader || (isOdd && this.table.variant === "zebra")) {
      galley.addPanel(scope.x, this.width, top, bottom, job.design.colors.panel);
    }
    if (isHeader && !this.hasTopRule) this.addRule(top + RULE, RULE, true);
    this.hasTopRule = true;
    for (const cell of cells) {
      for (const panel of cell.galley.panels)
        galley.panels.push(shiftedPanel(panel, edges[cell.row]!));
    }
    this.addCellRules(cells, edges);

    const tallestRow = largest(rows.map((_, row) => edges[row + 1]! - edges[row]!));
    const isShort = tallestRow <= SHORT_ROW_LINES * leadingOf(scope.text, job, job.lang);
    galley.adopt(weave(cells, edges, isShort ? BREAK.inFacts : BREAK.afterHyphen), bottom);
  }

  private setCell(cell: GridCell, row: Scope, isHeader: boolean): Galley {
    const { columnSpan, column } = cell;
    const isFacts = this.table.variant === "facts";
    const em = row.text.size;
    const left = this.edges[column]!;
    const width = this.edges[column + columnSpan]! - left;
    // Padding gives way before text does, so tables can nest to any depth.
    const padding = Math.max(0, Math.min(CELL_PADDING_EMS * em, (width - 1.5 * em) / 2));
    const leftPadding = isFacts && column === 0 ? 0 : padding;
    const vertical = padding * (isFacts ? 0.22 : 0.6);

    const area = changed(row, {
      x: left + leftPadding,
      width: width - leftPadding - padding,
      listDepth: 0,
    });
    const scope = tagged(
      cellScope(cell, area),
      cell.header ? "TH" : "TD",
      cellDetails(cell, isHeader),
    );
    if (isFacts && cell.header) scope.text.color = scope.job.design.colors.muted;

    const galley = new Galley();
    const isLastFact = isFacts && cell.row === this.table.rows.length - 1;
    galley.pad(vertical, isLastFact ? em * 0.5 : vertical, () => {
      this.setBlocks(cell.blocks, scope, galley);
      if (galley.strips.length === 0) galley.add(0, 0, [], scope.job.sequence++);
    });
    galley.strips[0]!.items.push({ kind: "blank", tag: scope.tag! });
    return galley;
  }

  private addCellRules(cells: SetCell[], edges: number[]): void {
    const { variant } = this.table;
    if (variant === "facts" || variant === "zebra") return;
    const { rule } = this.scope.job.design.colors;
    this.addRule(edges.at(-1)!, HAIRLINE, false);
    for (const { row, rowSpan, column, columnSpan } of cells) {
      const left = this.edges[column]!;
      const bottom = edges[row + rowSpan]!;
      if (row + rowSpan < edges.length - 1) {
        this.galley.addPanel(
          left,
          this.edges[column + columnSpan]! - left,
          bottom - HAIRLINE,
          bottom,
          rule,
        );
      }
      if (variant === "grid" && column > 0)
        this.galley.addPanel(left, HAIRLINE, edges[row]!, bottom, rule);
    }
  }
}

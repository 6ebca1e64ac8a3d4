// Stacks a table that is too wide for its page: each row becomes labelled lines in a single column.
import { rowGroups } from "../../model/blocks.js";
import { type Block, type Cell, cell, paragraph, span, type Span } from "../../model/document.js";
import { plainText, restyled } from "../../model/spans.js";
import { type GridCell, hasData } from "./table-grid.js";

/** Consecutive values of up to this many characters share a line. */
const MAX_SHORT_VALUE_LENGTH = 24;
/** An em space, and an ordinary space at which the line can break. */
const BETWEEN_VALUES = "\u2003 ";

/**
 * Returns the rows of the stacked table. The first column's header stays on top, and the other
 * headers become labels before the values of their columns, as in "Default  Off".
 */
export function stackedRows(rows: GridCell[][]): Cell[][] {
  const groups = rowGroups(rows);
  const headerCount = groups.findIndex((group) => !isHeaderGroup(group));
  const headerCells = groups.slice(0, Math.max(0, headerCount)).flat(2);
  // Page numbers keep their own column.
  const pageNumberColumn = rows.flat().find(isPageNumber)?.column;
  const labels = new ColumnLabels(
    headerCells.filter(({ column }) => column > 0 && column !== pageNumberColumn),
  );
  const body = groups.slice(Math.max(0, headerCount)).map((group) => {
    const cells = group.flat();
    const numbers = cells.filter(isPageNumber);
    const values = cells.filter((gridCell) => !isPageNumber(gridCell));
    const lines = linesOf(values, labels);
    if (numbers.length > 0) return [cell(lines), cell(numbers[0]!.blocks)];
    return [{ ...cell(lines, !hasData(group)), columnSpan: 2 }];
  });
  const top = [...headerCells.filter(({ column }) => column === 0), ...labels.unused()];
  const headerRow = [top, headerCells.filter(({ column }) => column === pageNumberColumn)]
    .filter((cells) => cells.length > 0)
    .map((cells) => ({ ...cell(cells.flatMap(({ blocks }) => blocks)), header: true }));
  return headerRow.length > 0 ? [headerRow, ...body] : body;
}

/** Whether rows can supply labels: they are plain-text headers, and not a one-cell subheading. */
function isHeaderGroup(group: GridCell[][]): boolean {
  const isText = ({ blocks }: Cell): boolean => blocks.every(({ kind }) => kind === "paragraph");
  return !hasData(group) && group.flat().length > 1 && group.flat().every(isText);
}

function isPageNumber({ blocks: [first] }: Cell): boolean {
  return first?.kind === "page-number";
}

/** Returns a row's cells as blocks: the first in bold, and each of the rest after its label. */
function linesOf(cells: GridCell[], labels: ColumnLabels): Block[] {
  const lines: Block[] = [];
  /** The line that short values are still added to. */
  let openLine: Span[] | undefined;
  for (const gridCell of cells.filter(({ blocks }) => blocks.length > 0)) {
    const [first, ...rest] = gridCell.blocks as [Block, ...Block[]];
    const label = labels.labelFor(gridCell);
    if (first.kind !== "paragraph") {
      lines.push(...(label.length > 0 ? [paragraph(label, "term")] : []), ...gridCell.blocks);
      openLine = undefined;
      continue;
    }
    const isKey = gridCell.column === 0;
    const spans = [
      ...label,
      ...(isKey && !first.variant ? restyled(first.spans, { bold: true }) : first.spans),
    ];
    const isShort = rest.length === 0 && plainText(first.spans).length <= MAX_SHORT_VALUE_LENGTH;
    if (openLine && isShort && !isKey && label.length > 0) {
      openLine.push(span(BETWEEN_VALUES, { lang: label[0]!.style.lang }), ...spans);
      continue;
    }
    lines.push({ ...first, variant: first.variant ?? "tight", spans }, ...rest);
    openLine = isShort && !first.variant ? spans : undefined;
  }
  return lines;
}

/** Makes labels from column headers. Only a header's first use keeps its links and anchors. */
class ColumnLabels {
  private readonly used = new Set<GridCell>();

  constructor(private readonly headerCells: GridCell[]) {}

  labelFor({ column, columnSpan }: GridCell): Span[] {
    if (column === 0) return [];
    const above = this.headerCells.filter(
      (header) => header.column < column + columnSpan && column < header.column + header.columnSpan,
    );
    const words = above.flatMap((header) => this.spansOf(header));
    if (words.length === 0) return [];
    return restyled(words, { bold: true, muted: true, isLabel: true });
  }

  /** Returns the headers not yet used as labels, such as those of empty columns. */
  unused(): GridCell[] {
    return this.headerCells.filter((header) => !this.used.has(header) && header.blocks.length > 0);
  }

  private spansOf(header: GridCell): Span[] {
    const spans = header.blocks.flatMap((block) =>
      block.kind === "paragraph" && block.spans.length > 0
        ? [...block.spans, span("\u00a0\u00a0", { lang: block.spans[0]!.style.lang })]
        : [],
    );
    if (!this.used.has(header)) {
      this.used.add(header);
      return spans;
    }
    const withoutAnchors = spans.filter(({ anchor }) => !anchor);
    return restyled(withoutAnchors, { link: undefined, term: undefined });
  }
}

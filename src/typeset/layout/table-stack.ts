// Stacks a table that is too wide for its page: each row becomes labelled lines in a single column.
import { groupBy, sum } from "../../base/collections.js";
import { isWide } from "../../base/scripts.js";
import { allBlocks, contentOf } from "../../model/blocks.js";
import { type Block, type Cell, cell, paragraph, span, type Span } from "../../model/document.js";
import { plainText, restyled } from "../../model/spans.js";
import type { GridCell, RowGroup } from "./table-grid.js";
import { isBlank, isSubheading, type TableSection } from "./table-sections.js";

/** Consecutive values of up to this many characters share a line. Longer words are prose. */
const MAX_SHORT_VALUE_LENGTH = 24;
/** An em space, and an ordinary space at which the line can break. */
const BETWEEN_VALUES = "\u2003 ";
const BETWEEN_HEADS = " · ";
const AFTER_LABEL = "\u00a0\u00a0";

/**
 * Returns a table's sections in stacked form. They have one column, and a second if the table has
 * page numbers.
 */
export function stacked(sections: TableSection[]): {
  sections: TableSection[];
  hasPageNumbers: boolean;
} {
  const pageNumberColumn = sections.flatMap(({ body }) => body.flat(2)).find(isPageNumber)?.column;
  if (pageNumberColumn !== undefined) {
    return {
      sections: sections.map((each) => byRows(each, pageNumberColumn)),
      hasPageNumbers: true,
    };
  }
  const stackedSections = sections.flatMap((section) =>
    section.heads.length > 0 && section.body.flat().length === 1
      ? byColumns(section)
      : byRows(section, undefined),
  );
  return { sections: stackedSections, hasPageNumbers: false };
}

/** Stacks a section of one row, such as lists side by side: each cell gets its own head. */
function byColumns({ heads, body }: TableSection): TableSection[] {
  const columnHeads = new ColumnHeads(heads.flat(2));
  const sections = body.flat(2).map((gridCell) => {
    const above = columnHeads.take(columnHeads.above(gridCell));
    const isEmpty = gridCell.blocks.length === 0;
    return {
      heads: above.length > 0 ? [rowOf([cell(above, true)])] : [],
      body: isEmpty && above.length === 0 ? [] : [rowOf([cell(gridCell.blocks)])],
    };
  });
  return sections.filter((section) => section.body.length > 0);
}

/**
 * Stacks a section row by row. The heads of the first column and of the descriptions stay on top.
 * The others become labels before the values of their columns, as in "Default  Off".
 */
function byRows({ heads, body }: TableSection, pageNumberColumn?: number): TableSection {
  const isValue = ({ column }: GridCell): boolean => column !== pageNumberColumn;
  const columnHeads = new ColumnHeads(heads.flat(2).filter(isValue));
  const descriptionColumn = soleProseColumn(body.flat(2));
  const labelOf = (gridCell: GridCell): Span[] =>
    gridCell.column === 0 || gridCell.column === descriptionColumn
      ? []
      : columnHeads.labelFor(gridCell);
  const withPageColumn = (first: Cell, cells: GridCell[]): Cell[] => {
    if (pageNumberColumn === undefined) return [first];
    const blocks = cells.filter((other) => !isValue(other)).flatMap((other) => other.blocks);
    return [first, cell(blocks, first.header)];
  };

  const rows = body.map((group): RowGroup => {
    const cells = group.flat();
    // A subheading spans two columns even if there is only one, so that it is still known as one.
    if (isSubheading(group)) return rowOf([{ ...cell(cells[0]!.blocks, true), columnSpan: 2 }]);
    const lines = group.flatMap((row) => linesOf(row.filter(isValue), labelOf));
    const isHeader = cells.every(({ header }) => header);
    const row = rowOf(withPageColumn(cell(lines, isHeader), cells));
    const keys = cells.filter(({ column }) => column === 0);
    row[0]![0]!.startsWithKey = keys.length === 1 && isOneLine(keys[0]!);
    return row;
  });
  // Only now is it known which heads have not become labels.
  const top = cell(columnHeads.take(columnHeads.unused()), true);
  const headCells = withPageColumn(top, heads.flat(2));
  const hasHeads = headCells.some(({ blocks }) => blocks.length > 0);
  return { heads: hasHeads ? [rowOf(headCells)] : [], body: rows };
}

/** Makes a row group of a single row. */
function rowOf(cells: Cell[]): RowGroup {
  return [cells.map((each, column) => ({ ...each, row: 0, column }))];
}

function isPageNumber({ blocks: [first] }: Cell): boolean {
  return first?.kind === "page-number";
}

function isOneLine({ blocks: [first, second] }: Cell): boolean {
  return (
    first?.kind === "paragraph" && !second && !first.spans.some(({ text }) => text.includes("\n"))
  );
}

/**
 * Returns the column of descriptions: the one column, apart from the first, whose cells hold
 * sentences. Its text needs no label. If several columns hold sentences, they all need one.
 */
function soleProseColumn(cells: GridCell[]): number | undefined {
  const textOf = ({ blocks }: Cell): string =>
    [...allBlocks(blocks)].map((block) => plainText(contentOf(block).spans)).join("");
  const values = cells.filter((gridCell) => gridCell.column > 0 && !isBlank(gridCell));
  const proseColumns = [...groupBy(values, ({ column }) => column)].filter(([, columnCells]) => {
    const phrases = columnCells.map(textOf).filter((text) => text.includes(" ") || isWide(text));
    return sum(phrases.map(({ length }) => length)) > MAX_SHORT_VALUE_LENGTH * columnCells.length;
  });
  return proseColumns.length === 1 ? proseColumns[0]![0] : undefined;
}

/** Whether a cell says that there is no value: it is blank, or has a dash that is not code. */
function hasNoValue(gridCell: GridCell): boolean {
  const [first, second] = gridCell.blocks;
  if (!first) return true;
  if (first.kind !== "paragraph" || second) return false;
  const isPlain = first.spans.every(
    ({ anchor, style }) => !anchor && !style.code && !style.link && !style.edit,
  );
  const text = plainText(first.spans).trim();
  return isPlain && (text === "" || (gridCell.column > 0 && /^[-–—]$/.test(text)));
}

/** Returns a row's cells as blocks: the first in bold, and each of the rest after its label. */
function linesOf(cells: GridCell[], labelOf: (gridCell: GridCell) => Span[]): Block[] {
  const lines: Block[] = [];
  /** The line that short values are still added to. */
  let openLine: Span[] | undefined;
  for (const gridCell of cells.filter((each) => !hasNoValue(each))) {
    const [first, ...rest] = gridCell.blocks as [Block, ...Block[]];
    const label = labelOf(gridCell);
    if (first.kind !== "paragraph") {
      lines.push(...(label.length > 0 ? [paragraph(label, "term")] : []), ...gridCell.blocks);
      openLine = undefined;
      continue;
    }
    const isBold = gridCell.header || (gridCell.column === 0 && !first.variant);
    const spans = [...label, ...(isBold ? restyled(first.spans, { bold: true }) : first.spans)];
    const isShort = rest.length === 0 && plainText(first.spans).length <= MAX_SHORT_VALUE_LENGTH;
    if (openLine && isShort && label.length > 0) {
      openLine.push(span(BETWEEN_VALUES, { lang: label[0]!.style.lang }), ...spans);
      continue;
    }
    lines.push({ ...first, variant: first.variant ?? "tight", spans }, ...rest);
    // The name of a group of rows has a line to itself.
    const namesGroup = gridCell.column === 0 && gridCell.rowSpan > 1;
    openLine = isShort && !first.variant && !namesGroup ? spans : undefined;
  }
  return lines;
}

/** The column heads of a section. Only a head's first use keeps its links and anchors. */
class ColumnHeads {
  private readonly used = new Set<GridCell>();

  constructor(private readonly heads: GridCell[]) {}

  above({ column, columnSpan }: GridCell): GridCell[] {
    return this.heads.filter(
      (head) => head.column < column + columnSpan && column < head.column + head.columnSpan,
    );
  }

  /** Returns the heads that have not been used, such as those of empty columns. */
  unused(): GridCell[] {
    return this.heads.filter((head) => !this.used.has(head));
  }

  /** Returns the label for a value. A head that is not plain text cannot be part of a label. */
  labelFor(gridCell: GridCell): Span[] {
    const isTitle = ({ column, columnSpan }: GridCell): boolean => column === 0 && columnSpan > 1;
    const heads = this.above(gridCell).filter((head) => isText(head) && !isTitle(head));
    const words = this.textsOf(heads).flatMap((spans) => [
      ...spans,
      span(AFTER_LABEL, { lang: spans[0]!.style.lang }),
    ]);
    return restyled(words, { bold: true, muted: true, isLabel: true });
  }

  /** Returns the content of a row of heads: those that are text on one line, and then any others. */
  take(heads: GridCell[]): Block[] {
    const line = this.textsOf(heads.filter(isText)).flatMap((spans, index) =>
      index > 0 ? [span(BETWEEN_HEADS, { lang: spans[0]!.style.lang }), ...spans] : spans,
    );
    const others = heads.filter((head) => !isText(head) && !this.used.has(head));
    for (const head of others) this.used.add(head);
    return [
      ...(line.length > 0 ? [paragraph(line)] : []),
      ...others.flatMap(({ blocks }) => blocks),
    ];
  }

  /** Returns the text of each paragraph of the heads, and records that the heads have been used. */
  private textsOf(heads: GridCell[]): Span[][] {
    return heads.flatMap((head) => {
      const isFirstUse = !this.used.has(head);
      this.used.add(head);
      const texts = head.blocks.map((block) => {
        const { spans } = contentOf(block);
        const withoutAnchors = spans.filter(({ anchor }) => !anchor);
        return isFirstUse ? spans : restyled(withoutAnchors, { link: undefined, term: undefined });
      });
      return texts.filter((spans) => spans.some(({ text, anchor }) => anchor ?? text.trim()));
    });
  }
}

function isText({ blocks }: Cell): boolean {
  return blocks.every(({ kind }) => kind === "paragraph");
}

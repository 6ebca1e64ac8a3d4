// A table that is too wide for its page becomes one column, with each row as labelled lines.
import { rowGroups } from "../../model/blocks.js";
import { type Block, type Cell, cell, paragraph, span, type Span } from "../../model/document.js";
import { plainText, restyled } from "../../model/spans.js";
import { type GridCell, hasData } from "./table-grid.js";

/** In characters. Values that are no longer share the line of their row's first cell. */
const MAX_SHORT_VALUE_LENGTH = 24;
const BETWEEN_VALUES = "\u2003 ";

/** The rows of the one column. The first column's head stays on top, and the others label their cells. */
export function stackedRows(rows: GridCell[][]): Cell[][] {
  const groups = rowGroups(rows);
  const headCount = groups.findIndex((group) => !isHead(group));
  const heads = groups.slice(0, Math.max(0, headCount)).flat(2);
  // Page numbers keep their own column.
  const numbersAt = rows.flat().find(isPageNumber)?.column;
  const labels = new Labels(heads.filter(({ column }) => column > 0 && column !== numbersAt));
  const body = groups.slice(Math.max(0, headCount)).map((group) => {
    const cells = group.flat();
    const numbers = cells.filter(isPageNumber);
    const lines = linesOf(
      cells.filter((each) => !isPageNumber(each)),
      labels,
    );
    if (numbers.length > 0) return [cell(lines), cell(numbers[0]!.blocks)];
    return [{ ...cell(lines, !hasData(group)), columnSpan: 2 }];
  });
  const top = [...heads.filter(({ column }) => column === 0), ...labels.unused()];
  const head = [top, heads.filter(({ column }) => column === numbersAt)]
    .filter((cells) => cells.length > 0)
    .map((cells) =>
      cell(
        cells.flatMap(({ blocks }) => blocks),
        true,
      ),
    );
  return head.length > 0 ? [head, ...body] : body;
}

/** Only plain text can label a line, and a row of one cell is a subheading. */
function isHead(group: GridCell[][]): boolean {
  const isText = ({ blocks }: Cell): boolean => blocks.every(({ kind }) => kind === "paragraph");
  return !hasData(group) && group.flat().length > 1 && group.flat().every(isText);
}

function isPageNumber({ blocks: [first] }: Cell): boolean {
  return first?.kind === "page-number";
}

function linesOf(cells: GridCell[], labels: Labels): Block[] {
  const lines: Block[] = [];
  /** The line that short values are still added to. */
  let open: Span[] | undefined;
  for (const each of cells.filter(({ blocks }) => blocks.length > 0)) {
    const [first, ...rest] = each.blocks as [Block, ...Block[]];
    const label = labels.of(each);
    if (first.kind !== "paragraph") {
      lines.push(...(label.length > 0 ? [paragraph(label, "term")] : []), ...each.blocks);
      open = undefined;
      continue;
    }
    const isKey = each.column === 0;
    const spans = [
      ...label,
      ...(isKey && !first.variant ? restyled(first.spans, { bold: true }) : first.spans),
    ];
    const isShort = rest.length === 0 && plainText(first.spans).length <= MAX_SHORT_VALUE_LENGTH;
    if (open && isShort && !isKey && label.length > 0) {
      open.push(span(BETWEEN_VALUES, { lang: label[0]!.style.lang }), ...spans);
      continue;
    }
    lines.push({ ...first, variant: first.variant ?? "tight", spans }, ...rest);
    open = isShort && !first.variant ? spans : undefined;
  }
  return lines;
}

/** The heads of the columns, as labels. Only a head's first use has its links and anchors. */
class Labels {
  private readonly used = new Set<GridCell>();

  constructor(private readonly heads: GridCell[]) {}

  of({ column, columnSpan }: GridCell): Span[] {
    if (column === 0) return [];
    const above = this.heads.filter(
      (head) => head.column < column + columnSpan && column < head.column + head.columnSpan,
    );
    const words = above.flatMap((head) => this.spansOf(head));
    if (words.length === 0) return [];
    return restyled(words, { bold: true, muted: true, isLabel: true });
  }

  /** Those over columns that have nothing in them. */
  unused(): GridCell[] {
    return this.heads.filter((head) => !this.used.has(head) && head.blocks.length > 0);
  }

  private spansOf(head: GridCell): Span[] {
    const spans = head.blocks.flatMap((block) =>
      block.kind === "paragraph" && block.spans.length > 0
        ? [...block.spans, span("\u00a0\u00a0", { lang: block.spans[0]!.style.lang })]
        : [],
    );
    if (!this.used.has(head)) {
      this.used.add(head);
      return spans;
    }
    return restyled(
      spans.filter(({ anchor }) => !anchor),
      { link: undefined, term: undefined },
    );
  }
}

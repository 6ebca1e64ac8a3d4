// How wide blocks want to be, which is what sizes a table's columns.
import { largest, sum } from "../../base/collections.js";
import {
  type Block,
  type Cell,
  POINTS_PER_PIXEL,
  type Span,
  type Table,
} from "../../model/document.js";
import { type Extent, extentOf } from "../text/paragraph.js";
import { boxLook } from "./boxes.js";
import { PAGE_NUMBER_EMS } from "./contents.js";
import { toSegments } from "./inline.js";
import { LIST_INDENT_EMS } from "./lists.js";
import { styledFor } from "./paragraphs.js";
import { type Scope, type TextStyle, withText } from "./scope.js";
import { type Grid, placeCells } from "./table-grid.js";

export interface ColumnExtent extends Extent {
  /** Those of its cells that span nothing, in the rows that are sampled, by row. */
  cells: Extent[];
}

/** The height of a table is judged by about so many of its rows. */
const SAMPLED_ROWS = 200;

export const CELL_PADDING_EMS = 0.5;
const SHORT_HEADER_EMS = 6.5;
const WIDTH_KEYS = ["fragment", "word", "line"] as const;

export function cellScope(cell: Cell, scope: Scope): Scope {
  const align = cell.align ?? "left";
  return withText(scope, cell.header ? { align, family: "heading", bold: true } : { align });
}

/** What each column needs, padding included. */
export function columnExtents({ rows, columnCount }: Grid, scope: Scope): ColumnExtent[] {
  const em = scope.text.size;
  const padding = 2 * CELL_PADDING_EMS * em;
  const columns = Array.from({ length: columnCount }, () => ({
    ...fixedExtent(padding + em),
    cells: [] as Extent[],
  }));
  const stride = Math.ceil(rows.length / SAMPLED_ROWS);
  // Narrow cells go first. A spanning cell then adds only what its columns still lack.
  for (const cell of rows.flat().sort((a, b) => a.columnSpan - b.columnSpan)) {
    const content = blocksExtent(cell.blocks, cellScope(cell, scope));
    // Ideographs may break anywhere, but a short head looks poor as a stack of them.
    if (cell.header && content.line <= SHORT_HEADER_EMS * em)
      content.fragment = content.word = content.line;
    const extent = widened(content, padding + 0.01);
    const spanned = columns.slice(cell.column, cell.column + cell.columnSpan);
    for (const key of WIDTH_KEYS) {
      const current = sum(spanned.map((column) => column[key]));
      if (extent[key] > current) for (const column of spanned) column[key] *= extent[key] / current;
    }
    if (spanned.length > 1) continue;
    spanned[0]!.length += extent.length;
    if (cell.row % stride === 0) spanned[0]!.cells[cell.row / stride] = extent;
  }
  return columns.map((column) => {
    const word = Math.max(column.fragment, column.word);
    return { ...column, word, line: Math.max(word, column.line) };
  });
}

function fixedExtent(width: number): Extent {
  return { fragment: width, word: width, line: width, length: width, count: 1 };
}

function widened({ fragment, word, line, length, count }: Extent, extra: number): Extent {
  return { fragment: fragment + extra, word: word + extra, line: line + extra, length, count };
}

function combined(extents: Extent[], combine: (widths: number[]) => number): Extent {
  const combinedWidth = (key: keyof Extent): number =>
    combine(extents.map((extent) => extent[key]));
  return {
    fragment: combinedWidth("fragment"),
    word: combinedWidth("word"),
    line: combinedWidth("line"),
    length: sum(extents.map(({ length }) => length)),
    count: sum(extents.map(({ count }) => count)),
  };
}

function blocksExtent(blocks: readonly Block[], scope: Scope): Extent {
  if (blocks.length === 1) return blockExtent(blocks[0]!, scope);
  return combined(
    blocks.map((block) => blockExtent(block, scope)),
    largest,
  );
}

function textExtent(spans: Span[], style: TextStyle, { job }: Scope): Extent {
  return extentOf(toSegments(spans, style, job));
}

function blockExtent(block: Block, scope: Scope): Extent {
  const em = scope.text.size;
  switch (block.kind) {
    case "paragraph":
    case "code":
      return textExtent(block.spans, styledFor(block, scope).text, scope);
    case "heading":
      return textExtent(block.spans, scope.text, scope);
    case "list":
      return widened(blocksExtent(block.items.flat(), scope), LIST_INDENT_EMS * em);
    case "definitions": {
      const blocks = block.items.flatMap(({ terms, body }) => [...terms, ...body]);
      return widened(blocksExtent(blocks, scope), LIST_INDENT_EMS * em);
    }
    case "box": {
      const { left, right } = boxLook(block, scope);
      const title = textExtent(block.title ?? [], scope.text, scope);
      return widened(
        combined([title, blocksExtent(block.blocks, scope)], largest),
        (left + right) * em,
      );
    }
    case "table":
      return tableExtent(block, scope);
    case "figure": {
      const line = block.width * POINTS_PER_PIXEL;
      return { ...fixedExtent(Math.min(line, 6 * em)), line };
    }
    default:
      return fixedExtent(PAGE_NUMBER_EMS * em);
  }
}

function tableExtent({ rows }: Table, scope: Scope): Extent {
  const grid = placeCells(rows);
  return grid ? combined(columnExtents(grid, scope), sum) : fixedExtent(scope.width);
}

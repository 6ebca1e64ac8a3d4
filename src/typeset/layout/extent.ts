// Measures the extents of blocks, from which a table's columns are sized. An extent gives the width
// needed if names break at punctuation (`fragment`), if words stay whole (`word`), and if nothing
// wraps (`line`). Its `count` and `length` are the number and total width of the unwrapped lines.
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
  /** The extents of the column's cells, by sampled row. Cells that span columns leave holes. */
  cells: Extent[];
}

/** The most rows, evenly spaced, that are used to estimate a table's height. */
const SAMPLED_ROWS = 200;

/** The padding on each side of a cell's content, in ems (font sizes). */
export const CELL_PADDING_EMS = 0.4;
/** A header cell up to this wide asks for enough room to stay on one line. */
const SHORT_HEADER_EMS = 6.5;
const WIDTH_KEYS = ["fragment", "word", "line"] as const;

/** Returns the scope for a cell's content: aligned as the cell asks, and bold in a header cell. */
export function cellScope(cell: Cell, scope: Scope): Scope {
  const align = cell.align ?? "left";
  return withText(scope, cell.header ? { align, family: "heading", bold: true } : { align });
}

/** Returns the widths that each column of a table needs, padding included. */
export function columnExtents({ rows, columnCount }: Grid, scope: Scope): ColumnExtent[] {
  const em = scope.text.size;
  const padding = 2 * CELL_PADDING_EMS * em;
  const columns = Array.from({ length: columnCount }, () => ({
    ...fixedExtent(padding + em),
    cells: [] as Extent[],
  }));
  const stride = Math.ceil(rows.length / SAMPLED_ROWS);
  // Cells that span fewer columns go first. A wider cell then adds only what its columns lack.
  for (const cell of rows.flat().sort((a, b) => a.columnSpan - b.columnSpan)) {
    const content = blocksExtent(cell.blocks, cellScope(cell, scope));
    // Chinese and Japanese break anywhere, but a short header looks poor as a stack of characters.
    if (cell.header && content.line <= SHORT_HEADER_EMS * em) {
      content.fragment = content.word = content.line;
    }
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

/** Combines extents: their widths with `combine`, and their lengths and line counts by adding. */
function combined(extents: Extent[], combine: (widths: number[]) => number): Extent {
  const widthOf = (key: keyof Extent): number => combine(extents.map((extent) => extent[key]));
  return {
    fragment: widthOf("fragment"),
    word: widthOf("word"),
    line: widthOf("line"),
    length: sum(extents.map(({ length }) => length)),
    count: sum(extents.map(({ count }) => count)),
  };
}

function blocksExtent(blocks: readonly Block[], scope: Scope): Extent {
  if (blocks.length === 1) return blockExtent(blocks[0]!, scope);
  const extents = blocks.map((block) => blockExtent(block, scope));
  return combined(extents, largest);
}

function textExtent(spans: Span[], style: TextStyle, { job }: Scope): Extent {
  return extentOf(toSegments(spans, style, job));
}

function blockExtent(block: Block, scope: Scope): Extent {
  const em = scope.text.size;
  switch (block.kind) {
    case "paragraph":
      return textExtent(block.spans, styledFor(block, scope).text, scope);
    case "code": {
      // A line of a listing counts as one word, since it is harder to read if it wraps.
      const extent = textExtent(block.spans, styledFor(block, scope).text, scope);
      return { ...extent, word: extent.line };
    }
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
      const content = combined([title, blocksExtent(block.blocks, scope)], largest);
      return widened(content, (left + right) * em);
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

// Helpers for walking through blocks (paragraphs, lists, tables and so on) of any kind.
import type { Block, Cell, Span } from "./document.js";

/** Returns a block's own text, and each list of blocks that is nested directly inside it. */
export function contentOf(block: Block): { spans: Span[]; inner: Block[][] } {
  switch (block.kind) {
    case "heading":
    case "paragraph":
    case "code":
      return { spans: block.spans, inner: [] };
    case "box":
      return { spans: block.title ?? [], inner: [block.blocks] };
    case "list":
      return { spans: [], inner: block.items };
    case "definitions":
      return { spans: [], inner: block.items.flatMap(({ terms, body }) => [terms, body]) };
    case "table":
      return { spans: [], inner: block.rows.flat().map(({ blocks }) => blocks) };
    default:
      return { spans: [], inner: [] };
  }
}

/** Yields the blocks and all the blocks nested inside them, in reading order. */
export function* allBlocks(blocks: readonly Block[]): Generator<Block> {
  for (const block of blocks) {
    yield block;
    for (const inner of contentOf(block).inner) yield* allBlocks(inner);
  }
}

/** Groups the rows of a table that a cell's `rowSpan` ties together. Any other row is alone. */
export function rowGroups<C extends Cell>(rows: C[][]): C[][][] {
  const groups: C[][][] = [];
  let end = 0;
  rows.forEach((cells, row) => {
    if (row >= end) groups.push([]);
    groups.at(-1)!.push(cells);
    for (const cell of cells) end = Math.max(end, row + cell.rowSpan);
  });
  return groups;
}

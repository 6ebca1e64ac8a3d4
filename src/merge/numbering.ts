// Allots the PDF object ids. Every id that a chapter's objects may refer to is settled before any
// object is written, so each chapter can be copied on its own and cached for the next run.
import type { IdRange } from "./writer/object-writer.js";

/** The ids of the objects that every file has. */
export const FIXED_IDS = { pageTree: 1, resources: 2, structureRoot: 3, document: 4 };
const FIRST_FONT_ID = 5;
/** How many pages share a node of the page tree. */
const PAGES_PER_NODE = 64;
/** The smallest step by which a range grows. A larger step shifts ids less, but wastes more. */
const MIN_SPARE_STEP = 128;

/** Hands out the ids of the fonts, the page tree and the pages, then a range to each chapter. */
export class Numbering {
  private readonly firstNodeId: number;
  private readonly firstPageId: number;
  private nextId: number;

  constructor(
    faceCount: number,
    readonly pageCount: number,
  ) {
    this.firstNodeId = FIRST_FONT_ID + faceCount;
    this.firstPageId = this.firstNodeId + Math.ceil(pageCount / PAGES_PER_NODE);
    this.nextId = this.firstPageId + pageCount;
  }

  fontId(face: number): number {
    return FIRST_FONT_ID + face;
  }

  pageId(page: number): number {
    return this.firstPageId + page;
  }

  /** Returns the id of the page tree's node that holds a page. */
  parentId(page: number): number {
    return this.firstNodeId + Math.floor(page / PAGES_PER_NODE);
  }

  take(count: number): IdRange {
    return { first: this.nextId, end: (this.nextId += count) };
  }

  rest(): IdRange {
    return { first: this.nextId, end: Infinity };
  }
}

/**
 * Rounds a count of ids up to a coarse step, as from 300 to 384. Most edits to a chapter then leave
 * the ids of later chapters unchanged, so the cached bytes of those chapters stay valid.
 */
export function withSpare(count: number): number {
  // An eighth of the largest power of two that does not exceed the count.
  const step = Math.max(MIN_SPARE_STEP, 2 ** (31 - Math.clz32(count) - 3));
  return Math.ceil(count / step) * step;
}

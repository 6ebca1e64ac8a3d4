// Every object id that one part's objects may refer to is settled before any is written. So each
// part is bound alone, and can be kept for the next run.
import type { IdRange } from "./writer/object-writer.js";

/** The objects that every file has. */
export const FIXED_IDS = { pageTree: 1, resources: 2, structureRoot: 3, document: 4 };
const FIRST_FONT_ID = 5;
const PAGES_PER_NODE = 64;
/** The fewest spare ids by which a part's range grows. */
const MIN_SPARE_STEP = 128;

/** Hands out the ids of the fonts and the pages, then a range to each part. */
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

  /** The node of the page tree that a page hangs from. */
  parentId(page: number): number {
    return this.firstNodeId + Math.floor(page / PAGES_PER_NODE);
  }

  take(count: number): IdRange {
    return { first: this.nextId, end: (this.nextId += count) };
  }

  /** All the ids that are left. */
  rest(): IdRange {
    return { first: this.nextId, end: Infinity };
  }
}

/** A count rounded up in coarse steps, so that most edits to a part leave all later ids alone. */
export function withSpare(count: number): number {
  const step = Math.max(MIN_SPARE_STEP, 2 ** (31 - Math.clz32(count) - 3));
  return Math.ceil(count / step) * step;
}

// A part is one document's pages, with no font program and no knowledge of its place in a book.
// With them stands what the binder needs to finish it. Pages count from 0, and y grows down.
import type { SlotItem, TagDetails } from "../layout/page.js";
import type { Link } from "../model/document.js";
import type { GlyphTable } from "./glyphs.js";

/** The line in a content stream that the binder replaces by the text of the page's next slot. */
export const SLOT_MARKER = "%slot";

export interface Spot {
  page: number;
  y: number;
}

export interface Bookmark extends Spot {
  title: string;
  level: number;
  runningHead?: string;
  isEntry: boolean;
}

/** The little that is kept of every part while a book is bound. */
export interface PartSummary {
  title: string;
  lang: string;
  pageCount: number;
  anchors: [name: string, spot: Spot][];
  bookmarks: Bookmark[];
}

export interface LinkArea extends Link {
  x: number;
  width: number;
  baseline: number;
  size: number;
  text: string;
  /** The index of its node in the structure. */
  node: number;
}

export interface Slot extends Omit<SlotItem, "kind" | "tag"> {
  baseline: number;
  node: number;
}

export interface PageDetail {
  links: LinkArea[];
  slots: Slot[];
  /** The node that owns each piece of marked content, by its number on the page. */
  marks: number[];
}

/** The index of a node, or marked content, or the annotation of a link. */
export type Kid = number | [kind: "mark" | "link", page: number, index: number];

/** A tuple, since a book has a hundred thousand of them to write and read as JSON. */
export type StructureNode = [role: string, parent: number, kids: Kid[], details?: TagDetails];

/** What is needed only while the part itself is being copied. */
export interface PartDetail {
  pages: PageDetail[];
  /** The first node stands for the whole document. */
  structure: StructureNode[];
  glyphs: GlyphTable;
}

export interface Part {
  summary: PartSummary;
  detail: PartDetail;
  /** A PDF that holds its images, or no bytes if it has none. */
  images: Uint8Array;
  /** Each page's content stream: deflated, unless it has slots that are still to be filled. */
  contents: Uint8Array[];
}

// A part is one document's PDF, with no font program and no knowledge of its place in a book.
// Beside it stands what the merge needs to finish it. Pages count from 0, and y grows down.
import type { Link, PagePosition, Target, Term } from "./document.js";
import type { Shortfall } from "./merge-plan.js";
import type { TagDetails } from "./tag.js";

/** By the id of a face: each code that was used, and the text that it is copied as. */
export type GlyphTable = [face: number, codes: [code: number, text: string][]][];

/** The line in a content stream that the merge replaces by the text of the page's next slot. */
export const SLOT_MARKER = "%slot";

export interface Bookmark extends PagePosition {
  /** Empty if it only serves the running head. */
  title: string;
  level: number;
  runningHead?: string;
  /** Where it leads, if not to its own place. */
  target?: Target;
  /** Whether it heads an item of a reference, of which a page may have several. */
  isEntry: boolean;
}

/** The little that is kept of every part while a book is merged. */
export interface ChapterSummary {
  title: string;
  lang: string;
  isExcerpt?: boolean;
  pageCount: number;
  anchors: [name: string, spot: PagePosition][];
  bookmarks: Bookmark[];
  /** The names of the font families that it uses. */
  fonts: string[];
  /** The resource names of its images. */
  images: string[];
  /** Its PDF's objects, its tags and its links: no fewer than it needs in a book. */
  objectCount: number;
}

export type Mention = [term: Term, page: number];

/** A stretch of a page that has changed. One with no height is where something was removed. */
export interface ChangedStretch {
  top: number;
  bottom: number;
}

export interface LinkArea extends Pick<Link, "to"> {
  x: number;
  width: number;
  baseline: number;
  size: number;
  /** For a picture, which reaches from `size` above the baseline down by so much. */
  height?: number;
  text: string;
  /** The index of its node in the structure. */
  node: number;
}

/** Room for text that only the merge knows: a page's number, or a kicker. */
export interface Slot {
  /** A `reference` follows a link in the text, and an `entry` ends a line of a list. */
  use: "reference" | "entry" | "major-entry" | "kicker";
  /** The page that is wanted. A kicker has none. */
  target: Target | undefined;
  x: number;
  width: number;
  size: number;
  baseline: number;
  node: number | undefined;
}

export interface PageDetail {
  links: LinkArea[];
  slots: Slot[];
  changes: ChangedStretch[];
  /** The node that owns each piece of marked content, by its number on the page. */
  marks: number[];
}

/** The index of a node, or marked content, or the annotation of a link. */
export type Kid = number | [kind: "mark" | "link", page: number, index: number];

/** A tuple, since a book has a hundred thousand of them to write and read as JSON. */
export type StructureNode = [role: string, parent: number, kids: Kid[], details?: TagDetails];

/** What is needed only while the part itself is being copied. */
export interface ChapterDetail {
  pages: PageDetail[];
  /** The first node stands for the whole document. */
  structure: StructureNode[];
  glyphs: GlyphTable;
  /** What keeps it from meeting a standard. */
  shortfalls: Shortfall[];
}

export interface ChapterPdf {
  pdf: Uint8Array;
  summary: ChapterSummary;
  mentions: Mention[];
  detail: ChapterDetail;
}

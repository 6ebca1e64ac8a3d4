// A chapter PDF is the intermediate PDF of one document, or of generated pages such as the cover.
// It embeds no fonts and does not depend on where it falls in a book. These types describe the data
// that is stored with it for the merge, which joins chapter PDFs into a book. Pages are indexes
// from 0, and y grows downwards.
import type { Link, PagePosition, Target, Term } from "./document.js";
import type { Shortfall } from "./merge-plan.js";
import type { TagDetails } from "./tag.js";

/** Lists, for each font face's id, the character codes used and the text that each stands for. */
export type GlyphTable = [face: number, codes: [code: number, text: string][]][];

/** The line in a content stream that the merge replaces by the text of the page's next slot. */
export const SLOT_MARKER = "%slot";

/** A bookmark is an item of the PDF's outline, a new running head (page header), or both. */
export interface Bookmark extends PagePosition {
  /** The title in the outline. It is empty if the bookmark only serves the running head. */
  title: string;
  level: number;
  runningHead?: string;
  /** Where the bookmark leads, if not to its own position. */
  target?: Target;
  /** Whether it marks a reference item, such as a directive, of which a page may have several. */
  isEntry: boolean;
}

/** A summary holds the few facts about a chapter PDF that stay in memory all through a merge. */
export interface ChapterSummary {
  title: string;
  lang: string;
  /** Whether some of the document's sections are left out. */
  isExcerpt?: boolean;
  pageCount: number;
  anchors: [name: string, position: PagePosition][];
  bookmarks: Bookmark[];
  /** The names of the font families in use. */
  fonts: string[];
  /** The resource names of its images. */
  images: string[];
  /** An upper bound on the objects that it needs in a book: its PDF's objects, tags and links. */
  objectCount: number;
}

/** A mention is an occurrence of a term of the general index, with its page index. */
export type Mention = [term: Term, page: number];

/** A vertical range of a page that differs from an earlier version. No height marks a removal. */
export interface ChangedStretch {
  top: number;
  bottom: number;
}

/** A link area is the clickable rectangle of a link on one line. */
export interface LinkArea extends Pick<Link, "to"> {
  x: number;
  width: number;
  baseline: number;
  size: number;
  /** The height of a linked picture, whose top is `size` above the baseline. */
  height?: number;
  text: string;
  /** The index of the link's node in `ChapterDetail.structure`. */
  node: number;
}

/** A slot is room for text that only the merge knows: a page number, or a line above a title. */
export interface Slot {
  /** A `reference` follows a link, an `entry` ends a contents line, a `kicker` is above a title. */
  use: "reference" | "entry" | "major-entry" | "kicker";
  /** The target whose page number goes in the slot. A kicker has no target. */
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
  /** Whether a listing or a table extends into the margins. */
  isWide?: boolean;
  /** For each marked-content id (MCID) on the page, the index of the structure node it is in. */
  marks: number[];
}

/** A child of a structure node: another node's index, marked content, or a link annotation. */
export type Kid = number | [kind: "mark" | "link", page: number, index: number];

/**
 * A structure node is one tag of a tagged PDF, such as a paragraph or a table cell. It is a tuple
 * because a book has a hundred thousand of them to write and read as JSON.
 */
export type StructureNode = [role: string, parent: number, kids: Kid[], details?: TagDetails];

/** The detail is the data that is needed only while the chapter PDF is copied into the book. */
export interface ChapterDetail {
  pages: PageDetail[];
  /** The tree of tags that screen readers follow. The first node stands for the whole document. */
  structure: StructureNode[];
  glyphs: GlyphTable;
  /** The reasons why the chapter does not meet a PDF standard. */
  shortfalls: Shortfall[];
}

export interface ChapterPdf {
  pdf: Uint8Array;
  summary: ChapterSummary;
  mentions: Mention[];
  detail: ChapterDetail;
}

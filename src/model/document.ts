// model/ holds the types that the stages hand to each other, and small helpers for them. read/
// turns a source into a `Document`, typeset/ turns that into a `ChapterPdf`, and merge/ joins those
// as a `MergePlan` says. This file defines the document: blocks (paragraphs, tables and so on) that
// hold spans of styled text, with no markup and no position on a page.
import type { Position } from "../base/diagnostic.js";
import type { Image } from "./image.js";

/** A document is the content of one chapter PDF, ready to be typeset. */
export interface Document {
  /** The document id, by which links within the document lead to it. */
  id?: string;
  title: string;
  lang: string;
  blocks: Block[];
  /** Small print for the foot of the first page. */
  notice?: Span[];
  /** Blocks that follow `blocks`, laid out in two columns. */
  inColumns?: Block[];
  /** Whether some of its sections are left out. */
  isExcerpt?: boolean;
  /** Whether the PDF that it goes into is short, so that page references need less room. */
  hasFewPages?: boolean;
  /** The content of a page that is designed as a whole, such as a cover, in place of `blocks`. */
  bands?: Band[];
}

/** A band is a stripe across the whole paper. A page's bands are stacked from the top down. */
export interface Band {
  /** The least height, as a fraction of the paper's height. The last band takes what is left. */
  share: number;
  background: "paper" | "accent" | "dark";
  align: "top" | "middle" | "bottom";
  blocks: Block[];
}

/** A target is where an internal link leads: a document, or an anchor in a document. */
export interface Target {
  document: string;
  anchor?: string;
  /** A page index in the document, in place of an anchor. */
  page?: number;
}

/** A position in a typeset document: a page index, and points down from the top of the paper. */
export interface PagePosition {
  page: number;
  y: number;
}

/** A term is something that the text mentions and that the general index may list. */
export interface Term {
  /** A `title` or a module's `description` is no entry, but is searched for entries' names. */
  kind:
    | "directive"
    | "module"
    | "program"
    | "glossary"
    | "variable"
    | "environment-variable"
    | "parameter"
    | "symbol"
    | "rfc"
    | "status"
    | "title"
    | "description";
  /** An identifier that all the mentions of one thing share. */
  key: string;
  label: string;
  /** Whether this mention is the one that explains the thing, as a chapter's title does. */
  defines?: boolean;
  /** The document of a directive, or the name of what a parameter belongs to. */
  owner?: string;
  /** The other keys of a glossary term. */
  aliases?: string[];
}

/** An edit marks text in a redline: a PDF that shows what was inserted and what was deleted. */
export type Edit = "inserted" | "deleted";

/** These marks say how a span or a figure differs from an earlier version of the manual. */
export interface Marked {
  /** Whether it is new or changed, which puts a change bar in the margin. */
  changed?: boolean;
  /** Whether something has been removed after it. */
  removed?: boolean;
  edit?: Edit;
}

export interface Link {
  to: Target | { url: string };
  /** Whether the print edition adds the link's URL in a footnote, or its page number after it. */
  cited: boolean;
  /** What a screen reader says, if the link's own text would not do. */
  description?: string;
}

/** A reference is a link from a position in a source to a document of the manual. */
export interface Reference {
  to: Target;
  from: Position;
}

export type SyntaxClass = "keyword" | "string" | "comment" | "literal";

export interface SpanStyle extends Marked {
  lang: string;
  bold?: boolean;
  italic?: boolean;
  code?: boolean;
  /** Whether the text is a name, which must never be hyphenated. Code always counts as a name. */
  name?: boolean;
  /** Whether the text labels the value that follows it. A label has the font of headings. */
  isLabel?: boolean;
  muted?: boolean;
  accent?: boolean;
  /** Whether the author struck the text out, as opposed to a redline's deletion. */
  struck?: boolean;
  /** Superscript or subscript. */
  shift?: "up" | "down";
  syntax?: SyntaxClass;
  /** The link that the text belongs to. All the spans of one link share the same object. */
  link?: Link;
  /** The term that the text mentions. All the spans of one mention share the same object. */
  term?: Term;
  /** A small picture in the line. The span's text is `ICON_TEXT`. */
  icon?: Picture;
}

/** The text of an icon's span: Unicode's object replacement character. */
export const ICON_TEXT = "\ufffc";

/** A span is text in one style, in which "\n" ends a line. An anchor is a span with no text. */
export interface Span {
  text: string;
  style: SpanStyle;
  anchor?: string;
}

export interface Heading {
  kind: "heading";
  /** The heading's depth, where 1 is the document's title. */
  level: number;
  /**
   * An `entry` heads a reference item, such as a directive. A `label` heads a short list, and gets
   * a bookmark only if `bookmark` names one.
   */
  variant?: "entry" | "label" | "part" | "cover";
  spans: Span[];
  /** What the running head (the text at the top or foot of a page) shows from here on. */
  runningHead?: string;
  /** The title of the heading's bookmark, if that differs from the heading's text. */
  bookmark?: string;
  /** Terms for the general index, in addition to the terms of the spans. */
  terms?: Term[];
  /** Whether the heading is over a list that is generated from the rest of the document. */
  isGenerated?: boolean;
}

export interface Paragraph {
  kind: "paragraph";
  /**
   * The paragraph's look. `hanging`, `tight`, `usage` and `command` paragraphs follow each other
   * with no gap, as lines do. A `usage` or a `command` is copied from the PDF as code is, and a
   * `command` also shrinks as a listing does, if the design lets it. `gloss` (the summary) and
   * `details` make up the head of a reference item, which stays on one page with the text that
   * follows it. `lead`, `badge` and `imprint` are large type for covers and title pages.
   */
  variant?:
    | "term"
    | "caption"
    | "gloss"
    | "details"
    | "centered"
    | "attribution"
    | "small"
    | "hanging"
    | "usage"
    | "command"
    | "tight"
    | "lead"
    | "badge"
    | "imprint";
  spans: Span[];
  /** The word that the running head shows for this paragraph, as atop a dictionary's page. */
  guideWord?: string;
}

export interface Code {
  kind: "code";
  spans: Span[];
}

export interface List {
  kind: "list";
  marker: "bullet" | "1" | "a" | "A" | "i" | "I";
  /** The number of each item, if they do not simply count from 1. */
  numbers?: number[];
  /** In a redline, the edit of each item that was inserted or deleted as a whole. */
  edits?: (Edit | undefined)[];
  items: Block[][];
}

/** A definition list, like HTML's `<dl>`. */
export interface Definitions {
  kind: "definitions";
  items: { terms: Block[]; body: Block[] }[];
}

export interface Box {
  kind: "box";
  variant: "note" | "warning" | "example" | "quote" | "indent";
  title?: Span[];
  blocks: Block[];
}

export interface Cell {
  header: boolean;
  columnSpan: number;
  rowSpan: number;
  align?: "center" | "right";
  blocks: Block[];
}

export interface Table {
  kind: "table";
  /**
   * A `facts` table has labels beside values. A `synopsis` has the same on a background panel. An
   * `index` is so long that no column is widened for the sake of one word.
   */
  variant: "plain" | "facts" | "synopsis" | "index";
  /** Whether the table should be kept on one page, because it is read at a glance. */
  isWhole?: boolean;
  rows: Cell[][];
  /** The preferred widths of the columns, relative to each other. */
  widthHints?: number[];
}

/** The scale of images: a little under the web's 0.75, as our text is smaller than the web's. */
export const POINTS_PER_PIXEL = 0.66;

/** A picture is one use of an image, with its alternative text and its size. */
export interface Picture {
  image: Image;
  alt: string;
  /** Whether `alt` is a placeholder, because the source gives no alternative text. */
  lacksAlt?: boolean;
  /** The wanted size, in pixels. */
  width: number;
  height: number;
  /** The wanted width as a fraction of the column's, which overrides `width`. */
  share?: number;
}

export interface Figure extends Picture, Marked {
  kind: "figure";
  align?: "left";
  link?: Link;
}

export interface ContentsEntry {
  spans: Span[];
  link?: Link;
  /** Whether the entry heads the entries that follow it, as the title of a part does. */
  major?: boolean;
  /** Whether indented subentries follow this entry. */
  hasSubentries?: boolean;
  isSubentry?: boolean;
  /** The title of a bookmark that leads where the entry does. */
  bookmark?: string;
}

/** A table of contents: linked entries, each with the number of the page that it leads to. */
export interface Contents {
  kind: "contents";
  /** Whether short entries may stand in columns. */
  columns?: boolean;
  /** Whether the text has the font size of tables. */
  small?: boolean;
  /** The entries of this list and of all others whose columns are to line up with its columns. */
  peers?: ContentsEntry[];
  entries: ContentsEntry[];
}

/** The number of the page that a link leads to, on a line of its own. */
export interface PageNumber {
  kind: "page-number";
  link: Link;
}

/** An entry of the general index. */
export interface IndexEntry {
  kind: "index-entry";
  spans: Span[];
  subentries: Span[][];
  /** The word that the running head shows for this entry, as atop a dictionary's page. */
  guideWord: string;
  /** The text to repeat at the top of a column into which the entry continues. */
  continued: Span[];
}

/** Room for a kicker: a small line above a title, such as the part's name. The merge fills it. */
export interface Kicker {
  kind: "kicker";
}

/** Empty space, whose `share` is a fraction of the page's height. */
export interface VerticalSpace {
  kind: "vertical-space";
  share: number;
}

/** How far down its page a title starts, as a fraction of the page's height. */
export const SPACE_ABOVE_TITLE = { chapter: 0.035, part: 0.12 };

/** A block is one of the items that are stacked vertically to make up a document. */
export type Block =
  | Heading
  | Paragraph
  | Code
  | List
  | Definitions
  | Box
  | Table
  | Figure
  | Contents
  | PageNumber
  | IndexEntry
  | Kicker
  | VerticalSpace;

export function span(text: string, style: SpanStyle): Span {
  return { text, style };
}

export function paragraph(spans: Span[], variant?: Paragraph["variant"]): Paragraph {
  return { kind: "paragraph", variant, spans };
}

export function cell(blocks: Block[], header = false): Cell {
  return { header, columnSpan: 1, rowSpan: 1, blocks };
}

// What read/ makes and typeset/ sets: blocks and spans, with no markup and no place on a page.
import type { Position } from "../base/diagnostic.js";
import type { Image } from "./image.js";

export interface Document {
  /** The name by which its own links lead to it. */
  id?: string;
  title: string;
  lang: string;
  blocks: Block[];
  /** Small print for the foot of the first page. */
  notice?: Span[];
  /** Blocks that follow the others in two columns. */
  inColumns?: Block[];
  /** Whether some of its sections are left out. */
  isExcerpt?: boolean;
  /** For a page that is designed as a whole, in place of `blocks`. */
  bands?: Band[];
}

/** A stripe across the whole paper. Those of a page follow each other from its top. */
export interface Band {
  /** Of the paper's height. It grows if its blocks need more, and the last band has what is left. */
  share: number;
  ground: "paper" | "accent" | "dark";
  align: "top" | "middle" | "bottom";
  blocks: Block[];
}

/** A place in the same PDF: a document, or an anchor in it. */
export interface Target {
  document: string;
  anchor?: string;
  /** A page of the document, from 0, in place of an anchor. */
  page?: number;
}

/** A place in a document that has been set. Pages count from 0, and y grows down. */
export interface PagePosition {
  page: number;
  y: number;
}

/** What some text names, for the general index. */
export interface Term {
  /** A `title` and a module's `description` give their page to the entries that they name. */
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
    | "subject"
    | "title"
    | "description";
  /** Equal for all the mentions of one thing. */
  key: string;
  label: string;
  /** Whether this is the place that explains it. A chapter's title does. */
  defines?: boolean;
  /** The document of a directive, or the name of what a parameter belongs to. */
  owner?: string;
  /** How many mentions it stands for, if more than one. */
  count?: number;
  /** The further keys of a glossary's term. */
  aliases?: string[];
}

/** In a redline: text that is new, or old text that is printed to show that it is gone. */
export type Edit = "inserted" | "deleted";

/** How something differs from an earlier version: it is new or changed, or its neighbour is gone. */
export interface Marked {
  changed?: boolean;
  /** Whether something has been removed after it. */
  removed?: boolean;
  edit?: Edit;
}

export interface Link {
  to: Target | { url: string };
  /** Whether paper says where the link leads: an address in a footnote, a page after the link. */
  cited: boolean;
  /** What a screen reader says, if the link's own text would not do. */
  description?: string;
}

/** A link that a source makes to a document of the manual. */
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
  /** A name that must never gain a hyphen. Code is always one. */
  name?: boolean;
  /** It names the value that follows it, and has the font of headings. */
  isLabel?: boolean;
  muted?: boolean;
  accent?: boolean;
  /** Struck out by its own writer. */
  struck?: boolean;
  shift?: "up" | "down";
  syntax?: SyntaxClass;
  /** The spans of one link share this very object. */
  link?: Link;
  /** The spans of one mention share this very object. */
  term?: Term;
  /** A small picture in the line. The span's text is `ICON_TEXT`. */
  icon?: Picture;
}

export const ICON_TEXT = "\ufffc";

/** Text in one style, in which "\n" ends a line. An anchor is a span with no text. */
export interface Span {
  text: string;
  style: SpanStyle;
  anchor?: string;
}

export interface Heading {
  kind: "heading";
  /** 1 is the document's title. */
  level: number;
  /** An `entry` heads an item of a reference. A `label` heads a short list, and has only the bookmark that it names. */
  variant?: "entry" | "label" | "part" | "cover";
  spans: Span[];
  /** What the running head calls the text from here on. */
  runningHead?: string;
  /** The title of its bookmark, if that is not its own text. */
  bookmark?: string;
  /** What the general index finds here, apart from the terms of its spans. */
  terms?: Term[];
  /** Whether it heads a list that is made from the rest of the document. */
  isGenerated?: boolean;
}

export interface Paragraph {
  kind: "paragraph";
  /**
   * `hanging` and `tight` paragraphs follow each other as lines do. So do a `usage`, which is copied
   * as code is, and a `command`, which also shrinks as code does. The head of a reference's entry has
   * a `gloss` and `details`, and stays with the text that follows it.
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
  /** What the running head calls it, as in a dictionary. */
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
  /** In a redline: the items that are new or gone as a whole. */
  edits?: (Edit | undefined)[];
  items: Block[][];
}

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
   * `facts` has labels beside values, and so has a `synopsis`, on a panel. An `index` is too long to
   * widen a column for one word.
   */
  variant: "plain" | "grid" | "zebra" | "facts" | "synopsis" | "index";
  /** Whether it is read at a glance, and so belongs on one page. */
  isWhole?: boolean;
  rows: Cell[][];
  /** Whether it takes the whole measure even if it needs little of it. */
  fillsWidth?: boolean;
  /** Wishes for the columns' shares of the width. */
  hints?: number[];
}

/** A little under the web's 0.75, as the text is smaller than a browser's too. */
export const POINTS_PER_PIXEL = 0.66;

export interface Picture {
  image: Image;
  alt: string;
  /** Whether `alt` only says that the source gives none. */
  lacksAlt?: boolean;
  /** The wanted size, in pixels. */
  width: number;
  height: number;
  /** The wanted width as a share of the column, which overrules that in pixels. */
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
  /** A major entry heads those that follow it. */
  major?: boolean;
  /** Whether subentries follow it, which are indented. */
  heads?: boolean;
  isSubentry?: boolean;
  /** The title of a bookmark that leads where the entry does. */
  bookmark?: string;
}

/** Linked entries, each with the number of the page it leads to. */
export interface Contents {
  kind: "contents";
  /** Whether short entries may stand in columns. */
  columns?: boolean;
  /** Whether it is set in the size of a table. */
  small?: boolean;
  /** The entries of all the lists that are to share one grid of columns. */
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
  /** What the running head calls it. */
  guideWord: string;
  /** What heads a column in which the entry goes on. */
  continued: Span[];
}

/** Room above a title for a line that only the book can write, such as the name of the part. */
export interface Kicker {
  kind: "kicker";
  variant?: "part";
}

/** Empty space, as a share of the page's height. */
export interface VerticalSpace {
  kind: "vertical-space";
  share: number;
}

export const SPACE_ABOVE_TITLE = { chapter: 0.035, part: 0.12 };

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

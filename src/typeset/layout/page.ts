// The types of a finished page, which layout hands to the PDF writer. Lengths are in points, and y
// grows down the page.
import type { Edit, Link, Term } from "../../model/document.js";
import type { Image } from "../../model/image.js";
import type { Bookmark, LinkArea, Slot } from "../../model/chapter-pdf.js";
import type { TagDetails } from "../../model/tag.js";
import type { TextRun } from "../text/lines.js";

/** A tag is an element of the PDF's logical structure. Its role is PDF's name for it, like "P". */
export interface Tag {
  role: string;
  details: TagDetails | undefined;
  /** The enclosing tag, or undefined at the document's top level. */
  parent: Tag | undefined;
  /** The tag's rank in reading order, unique within the document. */
  order: number;
}

/** A passage is text that is copied from the PDF as a whole, with all its spaces. */
export interface Passage {
  /** Whether the passage is a whole source line of code. */
  isWholeLine: boolean;
}

export interface TextItem {
  /** An `outline` is text drawn as shapes, which cannot be copied or searched for. */
  kind: "text" | "outline";
  x: number;
  /** How far the text is raised above the baseline. */
  rise: number;
  run: TextRun;
  color: string;
  /** The owning tag, or undefined for decoration, which screen readers skip. */
  tag: Tag | undefined;
  /** The passage that the text belongs to. The items of one passage share the same object. */
  passage?: Passage;
  /**
   * The line that the text is in: an object that stands for its paragraph, and the `spare` width of
   * a justified `Line`. A list's marker is in no line.
   */
  line?: { paragraph: object; spare: number | undefined };
  /** Whether the text is shown as inserted or deleted. */
  edit?: Edit;
}

export interface ImageItem {
  kind: "image";
  x: number;
  /** The top edge, measured down from the baseline. */
  top: number;
  width: number;
  height: number;
  image: Image;
  tag: Tag;
  /** The colour of a cross drawn over the picture, to show that it has been deleted. */
  crossColor?: string;
}

/**
 * An ornament is the dots that lead to a page number (`leader`), the arrow before a wrapped line of
 * code (`continuation`), or the dots under a listing that continues on the next page (`goes-on`).
 */
export interface OrnamentItem {
  kind: "leader" | "continuation" | "goes-on";
  x: number;
  width: number;
  color: string;
}

/** The clickable area of a link. */
export interface LinkItem extends Omit<LinkArea, "to" | "baseline" | "node"> {
  kind: "link";
  link: Link;
  tag: Tag;
}

/** A slot is room for text, such as a page number, that is known only once chapters are merged. */
export interface SlotItem extends Omit<Slot, "baseline" | "node"> {
  kind: "slot";
  /** The owning tag, or undefined if the slot's text is decoration. */
  tag: Tag | undefined;
  /** The share of the line's spare room that lies before its text: 0, 0.5 or 1. */
  alignment?: number;
}

/** An anchor is a named position that links can lead to. */
export interface AnchorItem {
  kind: "anchor";
  name: string;
}

export interface BookmarkItem extends Omit<Bookmark, "page" | "y"> {
  kind: "bookmark";
}

/** Returns an item that offers a word for the page's header or footer, but adds no bookmark. */
export function guideWordItem(word: string): BookmarkItem {
  return { kind: "bookmark", title: "", level: 0, runningHead: word, isEntry: true };
}

/** Records that a term occurs on this page, for the general index. */
export interface MentionItem {
  kind: "mention";
  term: Term;
}

/** Asks for a margin bar beside changed text or, with no height, for the mark of a removal. */
export interface ChangeItem {
  kind: "change";
  /** The top edge, measured down from the baseline. */
  top: number;
  height: number;
}

/** Keeps an element that has no content, such as an empty cell, in the structure. */
export interface BlankItem {
  kind: "blank";
  tag: Tag;
}

/** An item is anything that is drawn or recorded at a position on a page. */
export type Item =
  | TextItem
  | ImageItem
  | OrnamentItem
  | LinkItem
  | SlotItem
  | AnchorItem
  | BookmarkItem
  | MentionItem
  | ChangeItem
  | BlankItem;

/** A row is the items on one baseline. Each item's `x` counts from the row's `x`. */
export interface Row {
  x: number;
  top: number;
  baseline: number;
  items: Item[];
  /** Whether the row repeats a table's header. It is then decoration, which screen readers skip. */
  repeated: boolean;
}

/** A panel is a filled rectangle behind the text: a background, a rule or a bar. */
export interface Panel {
  x: number;
  width: number;
  top: number;
  bottom: number;
  color: string;
}

export interface Page {
  /** The panels, from back to front. */
  panels: Panel[];
  /** The rows, in reading order. */
  rows: Row[];
  /** Whether a listing or a table extends into the margins. */
  isWide?: boolean;
}

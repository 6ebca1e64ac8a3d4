// What layout hands to the PDF writer. Lengths are in points, and y grows down the page.
import type { Edit, Link, Term } from "../../model/document.js";
import type { Image } from "../../model/image.js";
import type { Bookmark, LinkArea, Slot } from "../../model/chapter-pdf.js";
import type { TagDetails } from "../../model/tag.js";
import type { TextRun } from "../text/lines.js";

/** An element of the logical structure. Roles are the standard structure types of PDF. */
export interface Tag {
  role: string;
  details: TagDetails | undefined;
  /** Nothing at the document's top level. */
  parent: Tag | undefined;
  /** Its place in reading order, which no other tag of the document has. */
  order: number;
}

export interface Passage {
  isWholeLine: boolean;
}

export interface TextItem {
  /** An `outline` is drawn as shapes, and so is neither copied nor found. */
  kind: "text" | "outline";
  x: number;
  /** Above the baseline. */
  rise: number;
  run: TextRun;
  color: string;
  /** Text without a tag is decoration. */
  tag: Tag | undefined;
  /** Items that share this very object are copied as one piece, with all their spaces. */
  passage?: Passage;
  edit?: Edit;
}

export interface ImageItem {
  kind: "image";
  x: number;
  /** From the baseline. */
  top: number;
  width: number;
  height: number;
  image: Image;
  tag: Tag;
  /** The colour of a cross over a picture that is gone. */
  cross?: string;
}

/** Leader dots, the arrow before a wrapped line of code, or the dots under a split listing. */
export interface OrnamentItem {
  kind: "leader" | "continuation" | "goes-on";
  x: number;
  width: number;
  color: string;
}

export interface LinkItem extends Omit<LinkArea, "to" | "baseline" | "node"> {
  kind: "link";
  link: Link;
  tag: Tag;
}

export interface SlotItem extends Omit<Slot, "baseline" | "node"> {
  kind: "slot";
  /** Without one, its text is decoration. */
  tag: Tag | undefined;
  reference?: PageReference;
}

/** What decides whether the slot after a link is kept. */
export interface PageReference {
  /** That of the link. */
  text: string;
  /** Whether the link is the point of its line, as in a list of references. */
  isEntry: boolean;
  /** The share of a line's spare room that lies before its text. */
  alignment: number;
}

export interface AnchorItem {
  kind: "anchor";
  name: string;
}

export interface BookmarkItem extends Omit<Bookmark, "page" | "y"> {
  kind: "bookmark";
}

/** It gives the running head a word, as in a dictionary, and makes no bookmark. */
export function guideWordItem(word: string): BookmarkItem {
  return { kind: "bookmark", title: "", level: 0, runningHead: word, isEntry: true };
}

export interface MentionItem {
  kind: "mention";
  term: Term;
}

/** Asks for a change bar or, with no height, for the mark of a removal. */
export interface ChangeItem {
  kind: "change";
  /** From the baseline. */
  top: number;
  height: number;
}

/** Keeps an element that has no content, such as an empty cell, in the structure. */
export interface BlankItem {
  kind: "blank";
  tag: Tag;
}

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

/** Items on one baseline. Their x counts from the row's. */
export interface Row {
  x: number;
  top: number;
  baseline: number;
  items: Item[];
  /** A table's header, printed again. It is decoration: readers have had it once. */
  repeated: boolean;
}

/** A filled rectangle: a background, a rule or a bar. */
export interface Panel {
  x: number;
  width: number;
  top: number;
  bottom: number;
  color: string;
}

export interface Page {
  /** From back to front. */
  panels: Panel[];
  /** In reading order. */
  rows: Row[];
}

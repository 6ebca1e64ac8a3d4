// The context that is passed down while blocks are typeset, and helpers to derive a child's copy.
import { isEastAsian } from "../../base/scripts.js";
import type { Block } from "../../model/document.js";
import type { TagDetails } from "../../model/tag.js";
import type { Design, FamilyName } from "../../template/design.js";
import type { FontLibrary } from "../text/font-library.js";
import type { Galley } from "./galley.js";
import type { Tag } from "./page.js";

export interface TextStyle {
  /** The design's font family. "heading" is also used for labels, contents and small print. */
  family: FamilyName;
  size: number;
  color: string;
  bold: boolean;
  italic: boolean;
  align: "justify" | "left" | "center" | "right";
  /** The line height as a multiple of the size. The default is the design's for the language. */
  lineHeight?: number;
  /** Whether the text is copied as code, so that no page reference may be inserted into it. */
  isListing?: boolean;
}

/** A job is the state that all the blocks of one document share while it is typeset. */
export interface Job {
  design: Design;
  fonts: FontLibrary;
  /** The id by which links name this document. */
  document: string | undefined;
  lang: string;
  /** The size of the text area: the page without its margins. */
  textWidth: number;
  textHeight: number;
  /** The width kept for a page reference, in ems of its own font. */
  referenceEms: number;
  lastFootnote: { url: string; number: number };
  /** The next number in reading order. Each new line, image and PDF structure tag takes one. */
  nextOrder: number;
}

/** A scope says where and in what style a block is typeset. Child blocks get a modified copy. */
export interface Scope {
  job: Job;
  /** The block's left edge, in points from the left edge of the text area. */
  x: number;
  width: number;
  text: TextStyle;
  /** The area that a listing or a table takes if `width` is too little, unless it has to stay. */
  wideArea: { x: number; width: number } | undefined;
  /** The space between paragraphs. Other spaces are multiples of it. */
  gap: number;
  /** The enclosing element of the PDF's logical structure, or undefined at the top level. */
  tag: Tag | undefined;
  listDepth: number;
}

/** Typesets blocks of any kind. Boxes, lists and tables are passed it, to avoid an import cycle. */
export type TypesetBlocks = (blocks: readonly Block[], scope: Scope, galley: Galley) => void;

/** Nested blocks are not indented further if that would leave them narrower than this. */
const MIN_WIDTH_EMS = 8;

/** Returns the leading: the distance between the baselines of two lines, in points. */
export function leadingOf(style: TextStyle, { design }: Job, lang: string): number {
  const defaultLineHeight = isEastAsian(lang) ? design.lineHeight.cjk : design.lineHeight.text;
  return style.size * (style.lineHeight ?? defaultLineHeight);
}

/** Returns the share of a line's spare room that lies before its text. */
export function alignmentOf({ align }: TextStyle): number {
  return { justify: 0, left: 0, center: 0.5, right: 1 }[align];
}

export function withChanges(scope: Scope, change: Partial<Omit<Scope, "job">>): Scope {
  return { ...scope, ...change };
}

export function withText(scope: Scope, change: Partial<TextStyle>): Scope {
  return { ...scope, text: { ...scope.text, ...change } };
}

/** Returns the scope for a block that extends into the margins, as far as it may. */
export function intoMargins(scope: Scope): Scope {
  return withChanges(scope, { ...scope.wideArea, wideArea: undefined });
}

/** Returns a scope whose blocks extend only to the right, as something stands on their left. */
export function withLeftEdgeKept(scope: Scope): Scope {
  const { x, wideArea } = scope;
  return withChanges(scope, {
    wideArea: wideArea && { x, width: wideArea.x + wideArea.width - x },
  });
}

/** Whether the scope is wide enough to give up `amount` points. */
export function canInset(scope: Scope, amount: number): boolean {
  return scope.width - amount >= MIN_WIDTH_EMS * scope.text.size;
}

/** Returns the scope narrowed on each side, or unchanged if too little width would be left. */
export function inset(scope: Scope, left: number, right = 0): Scope {
  if (!canInset(scope, left + right)) return scope;
  return withChanges(scope, { x: scope.x + left, width: scope.width - left - right });
}

/** Creates an element of the PDF's logical structure, next in reading order. */
export function makeTag(
  job: Job,
  parent: Tag | undefined,
  role: string,
  details?: TagDetails,
): Tag {
  return { role, details, parent, order: job.nextOrder++ };
}

/** Returns a scope whose content belongs to a new child of the scope's tag. */
export function withTag(scope: Scope, role: string, details?: TagDetails): Scope {
  return withChanges(scope, { tag: makeTag(scope.job, scope.tag, role, details) });
}

import { isEastAsian } from "../../base/scripts.js";
import type { Block } from "../../model/document.js";
import type { TagDetails } from "../../model/tag.js";
import type { Design, FamilyName } from "../../template/design.js";
import type { FontLibrary } from "../text/font-library.js";
import type { Galley } from "./galley.js";
import type { Tag } from "./page.js";

export interface TextStyle {
  family: FamilyName;
  size: number;
  color: string;
  bold: boolean;
  italic: boolean;
  align: "justify" | "left" | "center" | "right";
  /** As a multiple of the size. Without it, the design's for the language holds. */
  lineHeight?: number;
  /** Whether it is copied as code, into which no page's number may come. */
  isListing?: boolean;
}

/** What the setting of one document shares. */
export interface Job {
  design: Design;
  fonts: FontLibrary;
  lang: string;
  /** The size of the text area. */
  textWidth: number;
  textHeight: number;
  lastFootnote: { url: string; number: number };
  /** Counts strips and tags, which gives both their reading order. */
  nextOrder: number;
}

/** Where and how a block is set. Its children get a changed copy. */
export interface Scope {
  job: Job;
  /** From the left edge of the text area. */
  x: number;
  width: number;
  text: TextStyle;
  /** The size of code blocks. */
  codeSize: number;
  /** The space between paragraphs. Other spaces are multiples of it. */
  gap: number;
  tag: Tag | undefined;
  listDepth: number;
}

/** Sets blocks of any kind. It is passed to the setters that blocks.ts itself calls. */
export type TypesetBlocks = (blocks: readonly Block[], scope: Scope, galley: Galley) => void;

/** Nesting stops taking width when this many ems are left. */
const MIN_WIDTH_EMS = 8;

export function leadingOf(style: TextStyle, { design }: Job, lang: string): number {
  const defaultLineHeight = isEastAsian(lang) ? design.lineHeight.cjk : design.lineHeight.text;
  return style.size * (style.lineHeight ?? defaultLineHeight);
}

/** The share of a line's spare room that lies before its text. */
export function alignmentOf({ align }: TextStyle): number {
  return { justify: 0, left: 0, center: 0.5, right: 1 }[align];
}

export function withChanges(scope: Scope, change: Partial<Omit<Scope, "job">>): Scope {
  return { ...scope, ...change };
}

export function withText(scope: Scope, change: Partial<TextStyle>): Scope {
  return { ...scope, text: { ...scope.text, ...change } };
}

export function canInset(scope: Scope, amount: number): boolean {
  return scope.width - amount >= MIN_WIDTH_EMS * scope.text.size;
}

export function inset(scope: Scope, left: number, right = 0): Scope {
  if (!canInset(scope, left + right)) return scope;
  return withChanges(scope, { x: scope.x + left, width: scope.width - left - right });
}

export function makeTag(
  job: Job,
  parent: Tag | undefined,
  role: string,
  details?: TagDetails,
): Tag {
  return { role, details, parent, order: job.nextOrder++ };
}

/** A scope whose content belongs to a new element of the structure. */
export function withTag(scope: Scope, role: string, details?: TagDetails): Scope {
  return withChanges(scope, { tag: makeTag(scope.job, scope.tag, role, details) });
}

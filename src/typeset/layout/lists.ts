// Typesets bulleted lists, numbered lists and definition lists into the galley: the endless column
// of strips (lines and images) that pages are cut from. "L", "LI" and so on are PDF structure tags.
import { largest } from "../../base/collections.js";
import { romanNumeral } from "../../base/strings.js";
import type { Block, Definitions, List } from "../../model/document.js";
import type { TagDetails } from "../../model/tag.js";
import { BREAK_PENALTY, type Galley } from "./galley.js";
import type { Item } from "./page.js";
import {
  canInset,
  withChanges,
  inset,
  leadingOf,
  type Scope,
  type TypesetBlocks,
  withLeftEdgeKept,
  withTag,
  withText,
} from "./scope.js";
import { ascentOf, labelItems, typesetText } from "./text.js";

export const LIST_INDENT_EMS = 1.7;
const MARKER_GAP_EMS = 0.3;
/** The bullets, which alternate with the depth of nesting. */
const BULLETS = ["•", "–"];
/** PDF's name for each kind of marker. */
const NUMBERING: Record<List["marker"], TagDetails["numbering"]> = {
  bullet: "Disc",
  1: "Decimal",
  a: "LowerAlpha",
  A: "UpperAlpha",
  i: "LowerRoman",
  I: "UpperRoman",
};

export function typesetList(
  block: List,
  scope: Scope,
  galley: Galley,
  typesetBlocks: TypesetBlocks,
): void {
  const em = scope.text.size;
  const markers = block.items.map((_, index) => markerOf(block, index, scope.listDepth));
  // The indent grows to hold the longest marker, at about 0.55 em for each character.
  const indent =
    em * Math.max(LIST_INDENT_EMS, 0.55 * largest(markers.map(({ length }) => length)) + 0.4);
  const list = withTag(withChanges(scope, { listDepth: scope.listDepth + 1 }), "L", {
    numbering: NUMBERING[block.marker],
  });
  const itemGap = scope.gap * gapBetween(block.items);

  galley.requestSpace(scope.gap * (scope.listDepth > 0 ? 0.5 : 1));
  block.items.forEach((blocks, index) => {
    const item = withTag(list, "LI");
    const marker = withText(item, { color: scope.job.design.colors.accent, bold: false });
    const label = withTag(marker, "Lbl");
    const indented = withTag(inset(item, indent), "LBody");
    // The marker stands beside the first block, which therefore must not extend to the left.
    const body = blocks[0]?.kind === "paragraph" ? indented : withLeftEdgeKept(indented);
    if (index > 0) galley.addExactSpace(itemGap);
    else galley.commitSpace();

    if (!canInset(scope, indent)) {
      // With no width left for an indent, the marker takes a line of its own.
      const spans = [{ text: markers[index]!, style: { lang: scope.job.lang } }];
      typesetText(spans, label, galley, { role: "Span" });
      galley.discourageBreak(BREAK_PENALTY.keep);
      galley.addExactSpace(0);
      typesetBlocks(blocks, body, galley);
    } else {
      const first = galley.strips.length;
      const addMarker = (): void => {
        const right = body.x - MARKER_GAP_EMS * em;
        const items = labelItems(`${markers[index]!} `, right, label, block.edits?.[index]);
        firstLineItems(galley, first, scope).unshift(...items);
      };
      galley.withStartHook(() => typesetBlocks(blocks, body, galley), addMarker);
    }
    // Avoid leaving the first or the last item alone on a page.
    if (block.items.length > 1 && (index === 0 || index === block.items.length - 2)) {
      galley.discourageBreak(BREAK_PENALTY.besideLoneItem);
    }
  });
  galley.requestSpace(scope.gap);
}

/** Returns the items of the first line from strip `first` on, adding a line if there is none. */
function firstLineItems(galley: Galley, first: number, { text, job }: Scope): Item[] {
  for (let index = first; index < galley.strips.length; index++) {
    const strip = galley.strips[index]!;
    if (strip.baseline < strip.bottom) return strip.items; // An anchor's strip has no height.
  }
  const leading = leadingOf(text, job, job.lang);
  return galley.addStrip(leading, ascentOf(text.size, leading), [], job.nextOrder++).items;
}

/** Returns the space between items, in paragraph gaps: at least that between an item's blocks. */
function gapBetween(items: Block[][]): number {
  if (items.every(isBrief)) return 0.15;
  return items.some((blocks) => blocks.filter(({ kind }) => kind !== "list").length > 1) ? 1 : 0.5;
}

function isBrief(blocks: Block[]): boolean {
  const [only] = blocks;
  if (blocks.length !== 1 || only?.kind !== "paragraph") return false;
  return only.spans.reduce((length, { text }) => length + text.length, 0) < 80;
}

/** Returns the text before an item, such as "•", "3.", "c." or "iii.". */
function markerOf({ marker, numbers }: List, index: number, depth: number): string {
  if (marker === "bullet") return BULLETS[depth % BULLETS.length]!;
  const number = numbers?.[index] ?? index + 1;
  // As in CSS, digits are used for a number that letters or Roman numerals cannot express.
  if (marker === "1" || number < 1) return `${number}.`;
  if (marker === "i" || marker === "I") {
    const numeral = number < 4000 ? romanNumeral(number) : String(number);
    return `${marker === "i" ? numeral.toLowerCase() : numeral}.`;
  }
  // Letters count as spreadsheet columns do: a to z, then aa, ab and so on.
  let letters = "";
  for (let rest = number - 1; rest >= 0; rest = Math.floor(rest / 26) - 1) {
    letters = String.fromCharCode(marker.charCodeAt(0) + (rest % 26)) + letters;
  }
  return `${letters}.`;
}

/** Appends a definition list, with each definition indented under its terms. */
export function typesetDefinitions(
  block: Definitions,
  scope: Scope,
  galley: Galley,
  typesetBlocks: TypesetBlocks,
): void {
  const list = withTag(scope, "L");
  for (const { terms, body } of block.items) {
    const item = withTag(list, "LI");
    galley.requestSpace(scope.gap);
    typesetBlocks(terms, withTag(item, "Lbl"), galley);
    const first = galley.strips.length;
    typesetBlocks(body, withTag(inset(item, LIST_INDENT_EMS * scope.text.size), "LBody"), galley);
    if (galley.strips.length === first && terms.length > 0) galley.allowBreak();
  }
  galley.requestSpace(scope.gap);
}

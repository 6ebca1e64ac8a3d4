import type { IndexEntry } from "../../model/document.js";
import { smallSize } from "../../template/design.js";
import { BREAK_PENALTY, Galley } from "./galley.js";
import { guideWordItem } from "./page.js";
import { inset, type Scope, withText } from "./scope.js";
import { typesetText } from "./text.js";

/** The indents, in font sizes, of a subentry and of a wrapped line, which must be the deeper. */
const INDENT = { subentry: 1, overrun: 2 };
/** An entry of up to this many lines stays in one column if it can. */
const SHORT_ENTRY_LINES = 4;

/**
 * Appends an entry of the book's general index to the galley (the column that pages are cut from).
 * `guideWord` stands for the entry at the top or foot of its page, as in a dictionary.
 */
export function typesetIndexEntry(
  { spans, subentries, continued, guideWord }: IndexEntry,
  outer: Scope,
  galley: Galley,
): void {
  const size = smallSize(outer.job.design.sizes);
  const lineHeight = outer.job.design.lineHeight.text;
  const scope = withText(outer, { family: "heading", size, align: "left", lineHeight });
  const first = galley.strips.length;
  typesetText(spans, scope, galley, { role: "P", hang: INDENT.overrun });
  for (const subentry of subentries) {
    const hang = INDENT.overrun - INDENT.subentry;
    typesetText(subentry, inset(scope, INDENT.subentry * size), galley, { role: "P", hang });
  }
  const strips = galley.strips.slice(first);
  strips[0]!.items.push(guideWordItem(guideWord));
  if (strips.length === 1) return;
  // Do not leave the first or the last line alone in a column.
  strips[0]!.penalty = strips.at(-2)!.penalty = BREAK_PENALTY.widow;
  if (strips.length <= SHORT_ENTRY_LINES) {
    return galley.discourageBreaksSince(first, BREAK_PENALTY.widow);
  }

  // If a long entry is split, the next column starts with its `continued` text.
  const repeated = new Galley();
  typesetText(continued, scope, repeated, { role: "P" });
  const headers = [{ strips: repeated.strips, panels: [], height: repeated.y, first: strips[0]! }];
  for (const strip of strips.slice(1)) strip.headers = headers;
}

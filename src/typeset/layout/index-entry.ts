import type { IndexEntry } from "../../model/document.js";
import { smallSize } from "../../template/design.js";
import { BREAK, Galley } from "./galley.js";
import { type Scope, withText } from "./scope.js";
import { setText } from "./text.js";

const HANG_EMS = 1.5;
/** An entry of up to so many lines stays in one column if it can. */
const SHORT_ENTRY_LINES = 4;

export function setIndexEntry(
  { spans, continued }: IndexEntry,
  outer: Scope,
  galley: Galley,
): void {
  const { sizes, lineHeight } = outer.job.design;
  const size = smallSize(sizes);
  const scope = withText(outer, {
    family: "heading",
    size,
    align: "left",
    lineHeight: lineHeight.text,
  });
  const first = galley.strips.length;
  setText(spans, scope, galley, { role: "P", hang: HANG_EMS });
  const strips = galley.strips.slice(first);
  if (strips.length === 1) return;
  strips[0]!.penalty = BREAK.widow;
  if (strips.length <= SHORT_ENTRY_LINES) return galley.discourageBreaksSince(first, BREAK.widow);

  const repeated = new Galley();
  setText(continued, scope, repeated, { role: "P" });
  const headers = [{ strips: repeated.strips, panels: [], height: repeated.y, first: strips[0]! }];
  for (const strip of strips.slice(1)) strip.headers = headers;
}

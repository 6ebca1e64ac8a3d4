// Typesets paragraphs, in the style of each variant, into the galley that pages are cut from.
import type { Code, Paragraph } from "../../model/document.js";
import { smallSize } from "../../template/design.js";
import { BREAK_PENALTY, type Galley } from "./galley.js";
import { shrunkToFit, styledAsCode } from "./listing.js";
import { guideWordItem } from "./page.js";
import { type Scope, withText } from "./scope.js";
import { typesetText } from "./text.js";

/** The indent of wrapped lines, in the variants that have a hanging indent. */
const HANG_EMS = 1.2;

/** Returns the scope with the text style of a paragraph's variant, or of a listing. */
export function styledFor(block: Paragraph | Code, scope: Scope): Scope {
  const { colors, sizes } = scope.job.design;
  if (block.kind === "code") return styledAsCode(scope);
  const muted = (size: number): Scope =>
    withText(scope, { family: "heading", size, color: colors.muted, align: "left" });
  switch (block.variant) {
    case "term":
      return withText(scope, { family: "heading", bold: true, align: "left" });
    case "caption":
      return withText(scope, { family: "heading", size: sizes.table, bold: true, align: "left" });
    case "gloss":
      return withText(scope, { family: "heading", align: "left" });
    case "details":
      return withText(scope, { family: "heading", size: smallSize(sizes), align: "left" });
    case "centered":
      return withText(scope, { align: "center" });
    case "attribution":
      return withText(scope, { align: "right" });
    case "command":
    case "usage":
      return withText(scope, { align: "left", isListing: true });
    case "hanging":
    case "tight":
      return withText(scope, { align: "left" });
    case "small":
      return muted(sizes.table);
    case "lead":
      return muted(sizes.section);
    case "badge":
      return withText(muted(sizes.title), { bold: true, color: colors.accent });
    case "imprint":
      return muted(sizes.subsection);
    case undefined:
      return scope;
  }
}

/** Appends a paragraph. If it `isAlone` in a table cell or list item, it needs no PDF `P` tag. */
export function typesetParagraph(
  block: Paragraph,
  scope: Scope,
  galley: Galley,
  { isAlone = false } = {},
): void {
  const { variant, spans } = block;
  const isCode = variant === "command" || variant === "usage";
  const hangs = isCode || variant === "hanging";
  const gap = hangs || variant === "tight" || variant === "details" ? 0 : scope.gap;
  const first = galley.strips.length;
  galley.requestSpace(gap);
  const styled = styledFor(block, scope);
  const options = { role: isAlone ? undefined : "P", hang: hangs ? HANG_EMS : 0, isCode };
  const fitted = variant === "command" ? shrunkToFit(spans, styled) : styled;
  const lines = typesetText(spans, fitted, galley, options);
  if (lines.length === 0) return;
  if (block.guideWord !== undefined) lines[0]!.strip.items.push(guideWordItem(block.guideWord));

  // These variants introduce the next block, and so stay on its page. A gloss is a summary.
  if (variant === "term" || variant === "caption" || variant === "gloss") {
    galley.discourageBreaksSince(first, BREAK_PENALTY.keep);
    galley.discourageBreak(BREAK_PENALTY.keep);
    galley.addExactSpace(variant === "term" ? 0 : gap / 2);
    return;
  }
  // A paragraph that ends in a colon, ASCII or full-width, leads into the next block.
  if (/[:：]$/.test(spans.at(-1)!.text)) galley.discourageBreak(BREAK_PENALTY.afterLeadIn);
  galley.requestSpace(gap);
}

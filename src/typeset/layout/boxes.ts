// Typesets boxes: examples, notes, warnings, quotations and plain indented blocks.
import type { Box } from "../../model/document.js";
import { BREAK_PENALTY, type Galley } from "./galley.js";
import { wraps } from "./listing.js";
import {
  canInset,
  inset,
  intoMargins,
  leadingOf,
  type Scope,
  type TypesetBlocks,
  withChanges,
  withLeftEdgeKept,
  withTag,
  withText,
} from "./scope.js";
import { typesetText } from "./text.js";

interface BoxLook {
  /** The padding on the left, on the right, and above and below, in ems (font sizes). */
  left: number;
  right: number;
  vertical: number;
  /** The background colour. */
  fill?: string;
  /** A vertical bar on the left edge. Its `weight` is its thickness in points. */
  bar?: { color: string; weight: number };
  titleColor?: string;
}

/** Returns the padding and colours of a box's variant. */
export function boxLook({ variant }: Box, { job }: Scope): BoxLook {
  const { panel, muted, rule, accent, warning } = job.design.colors;
  switch (variant) {
    case "example":
      return { left: 0.65, right: 0.4, vertical: 0.5, fill: panel, titleColor: muted };
    case "note":
      return { left: 1.1, right: 0, vertical: 0.1, bar: { color: rule, weight: 2.5 } };
    case "warning": {
      const bar = { color: accent, weight: 2.5 };
      return { left: 1.1, right: 0.8, vertical: 0.55, fill: warning, bar, titleColor: accent };
    }
    case "quote":
      return { left: 2, right: 2, vertical: 0 };
    case "indent":
      return { left: 1.7, right: 0, vertical: 0 };
  }
}

/** Whether a line of the listings in a box would wrap. */
function isTooWide(box: Box, scope: Scope): boolean {
  const { left, right } = boxLook(box, scope);
  const inner = inset(scope, left * scope.text.size, right * scope.text.size);
  return box.blocks.some((block) =>
    block.kind === "box" ? isTooWide(block, inner) : block.kind === "code" && wraps(block, inner),
  );
}

/** Appends a box to the galley (the column that pages are cut from), on one page if possible. */
export function typesetBox(
  block: Box,
  outer: Scope,
  galley: Galley,
  typesetBlocks: TypesetBlocks,
): void {
  const scope = block.variant === "example" && isTooWide(block, outer) ? intoMargins(outer) : outer;
  const { left, right, vertical, fill, bar, titleColor } = boxLook(block, scope);
  const { x, width, text, job } = scope;
  const em = text.size;
  if (block.variant === "indent") {
    return typesetBlocks(block.blocks, inset(scope, left * em), galley);
  }

  const role = block.variant === "quote" ? "BlockQuote" : "Div";
  const padded = withTag(inset(scope, left * em, right * em), role);
  // Nothing may cross a bar, or stick out of a background.
  const inner = fill ? withChanges(padded, { wideArea: undefined }) : withLeftEdgeKept(padded);
  const gap = scope.gap * (bar ? 1.3 : 1);
  galley.requestSpace(gap);
  const top = galley.commitSpace();
  const first = galley.strips.length;
  // Where nesting has used up the width, a box has no padding and so no room for a bar.
  const hasRoom = canInset(scope, (left + right) * em);
  // The background and bar have no bottom edge until the content has been typeset.
  const panels = [
    ...(fill ? [galley.addPanel(x, width, top, Infinity, fill)] : []),
    ...(bar && hasRoom ? [galley.addPanel(x, bar.weight, top, Infinity, bar.color)] : []),
  ];
  const padding = hasRoom ? vertical * em : 0;
  galley.withPadding(padding, padding, () => {
    if (block.title) {
      const size = block.variant === "example" ? Math.min(em, job.design.sizes.table) : em;
      const color = titleColor ?? text.color;
      const style = { family: "heading", size, bold: true, color, align: "left" } as const;
      typesetText(block.title, withText(inner, style), galley, { role: "P" });
      galley.discourageBreaksSince(first, BREAK_PENALTY.keep);
      if (block.blocks.length > 0) galley.discourageBreak(BREAK_PENALTY.keep);
      galley.addExactSpace(scope.gap / 4);
    }
    typesetBlocks(block.blocks, inner, galley);
  });
  for (const panel of panels) panel.bottom = galley.y;
  galley.holdTogether(first, leadingOf(text, job, job.lang));
  galley.requestSpace(gap);
}

// Typesets headings, with their rules (horizontal lines) and their bookmarks in the PDF's outline.
import type { Heading, Span } from "../../model/document.js";
import { plainText } from "../../model/spans.js";
import { BREAK_PENALTY, type Galley } from "./galley.js";
import { makeTag, type Scope, type TextStyle, withText } from "./scope.js";
import { ascentOf, typesetText } from "./text.js";

interface HeadingLook {
  size: number;
  color: string;
  /** The spaces above and below, as multiples of the gap between paragraphs. */
  above: number;
  below: number;
  /** The thicknesses, in points, of the rules above and below. */
  ruleAbove?: number;
  ruleBelow?: number;
}

const LINE_HEIGHT = 1.2;

function lookOf({ variant, level }: Heading, { job }: Scope): HeadingLook {
  const { sizes, colors } = job.design;
  if (variant === "cover") return { size: sizes.cover, color: colors.text, above: 0, below: 2 };
  if (variant === "part") {
    return { size: sizes.part, color: colors.accent, above: 0, below: 4, ruleBelow: 2 };
  }
  if (variant === "entry") {
    return { size: sizes.directive, color: colors.accent, above: 3.2, below: 0.2, ruleAbove: 0.8 };
  }
  if (variant === "label") return { size: sizes.text, color: colors.text, above: 1.6, below: 0.3 };
  if (level === 1) {
    return { size: sizes.title, color: colors.text, above: 0, below: 2, ruleBelow: 1.2 };
  }
  if (level === 2) return { size: sizes.section, color: colors.accent, above: 3, below: 0.8 };
  if (level === 3) return { size: sizes.subsection, color: colors.text, above: 2, below: 0.5 };
  return { size: sizes.text, color: colors.muted, above: 1.6, below: 0.3 };
}

/**
 * Gives a span of code the heading's font, but keeps it from being hyphenated. The code font would
 * add yet another size of code to the page, and a bold heading stands out already.
 */
function inHeadingFont(span: Span): Span {
  return span.style.code ? { ...span, style: { ...span.style, code: false, name: true } } : span;
}

/** Appends a heading to the galley (the column that pages are cut from), tied to what follows. */
export function typesetHeading(block: Heading, scope: Scope, galley: Galley): void {
  const { size, color, above, below, ruleAbove = 0, ruleBelow = 0 } = lookOf(block, scope);
  const { x, width, gap } = scope;
  const { accent } = scope.job.design.colors;
  const style: Partial<TextStyle> = {
    family: "heading",
    size,
    color,
    bold: true,
    italic: false,
    align: "left",
    lineHeight: LINE_HEIGHT,
  };
  const { level, runningHead, variant } = block;

  galley.requestSpace(above * gap);
  const top = galley.commitSpace();
  const first = galley.strips.length;
  galley.withPadding(ruleAbove && size * 0.45, ruleBelow && size * 0.45, () => {
    const spans = block.spans.map(inHeadingFont);
    typesetText(spans, withText(scope, style), galley, { role: "H", details: { level } });
  });
  // The upper rule lies in the space above the heading, so it is omitted at the top of a page.
  if (ruleAbove) galley.addPanel(x, width, top - ruleAbove, top, accent);
  if (ruleBelow) galley.addPanel(x, width, galley.y - ruleBelow, galley.y, accent);

  // Add the bookmark, and the heading's terms for the general index. `plainText` omits text that is
  // shown as deleted since an earlier version, so a deleted heading gets neither.
  const title = plainText(block.spans).trim();
  if ((variant !== "label" || block.bookmark) && title !== "") {
    const items = galley.strips[first]?.items;
    for (const term of block.terms ?? []) items?.push({ kind: "mention", term });
    const isEntry = variant === "entry";
    items?.push({ kind: "bookmark", title: block.bookmark ?? title, level, runningHead, isEntry });
  }
  galley.discourageBreaksSince(first, BREAK_PENALTY.keep);
  galley.discourageBreak(BREAK_PENALTY.keep);
  galley.addExactSpace(below * gap);
}

/** Leaves room for a kicker: a line above a title, such as "Part II", that is filled in later. */
export function typesetKicker(scope: Scope, galley: Galley): void {
  const { job, x, width, gap } = scope;
  const size = job.design.sizes.text;
  const tag = makeTag(job, scope.tag, "P");
  const slot = { kind: "slot", use: "kicker", target: undefined, x, width, size, tag } as const;
  const height = size * LINE_HEIGHT;
  galley.addStrip(height, ascentOf(size, height), [slot], job.nextOrder++).penalty =
    BREAK_PENALTY.keep;
  galley.addExactSpace(gap / 2);
}

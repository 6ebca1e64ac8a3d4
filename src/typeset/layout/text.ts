// Typesets the text of every kind of block. Each line becomes a strip of the galley, the endless
// column that pages are cut from. An em is the font size.
import { sum } from "../../base/collections.js";
import type { Edit, Span } from "../../model/document.js";
import type { TagDetails } from "../../model/tag.js";
import { type Line, typesetLine } from "../text/lines.js";
import { breakParagraph } from "../text/paragraph.js";
import { markPassages } from "./copying.js";
import { typesetFootnote } from "./footnotes.js";
import { BREAK_PENALTY, type Galley, type Strip } from "./galley.js";
import { toSegments } from "./inline.js";
import { anchorItem, LineWriter } from "./line-writer.js";
import { ruleForParagraph } from "./page-references.js";
import type { TextItem } from "./page.js";
import { alignmentOf, leadingOf, type Scope, withTag } from "./scope.js";

export interface TextOptions {
  /** The role of a new PDF structure tag, such as "P", or undefined to use the scope's tag. */
  role: string | undefined;
  details?: TagDetails;
  /** How far the continuation of a wrapped line is indented, in ems. */
  hang?: number;
  /** Whether the text is code: never hyphenated, with wrapped lines marked and copied whole. */
  isCode?: boolean;
}

export interface TypesetLine {
  strip: Strip;
  /** The x at which the line's text ends. */
  right: number;
}

/** Text in a narrower column than this is aligned left, rather than justified to both edges. */
const MIN_JUSTIFIED_EMS = 28;
/** Text is not justified if more than this share of its characters is code. */
const MOSTLY_CODE_SHARE = 0.7;
/** The baseline lies this many ems below the middle of the line. */
const BASELINE_DROP = 0.31;

/** Returns the distance from a line's top to its baseline. `leading` is the line's height. */
export function ascentOf(size: number, leading: number): number {
  return leading / 2 + size * BASELINE_DROP;
}

/** Breaks spans into lines, appends them to the galley, and returns them. */
export function typesetText(
  spans: readonly Span[],
  scope: Scope,
  galley: Galley,
  options: TextOptions,
): TypesetLine[] {
  const { job, text: style, width } = scope;
  const needsSlot = ruleForParagraph(spans, scope, galley);
  const segments = toSegments(spans, style, job, { takesFootnoteNumbers: true, needsSlot });
  const hang = Math.min((options.hang ?? 0) * style.size, width / 4);
  const isWideEnough = width >= MIN_JUSTIFIED_EMS * style.size;
  const justify =
    style.align === "justify" && job.design.justify && isWideEnough && !isMostlyCode(spans);
  const hyphenate = job.design.hyphenate && !options.isCode;
  const isTitle = options.role === "H";
  const lines = breakParagraph(segments, { width, hang, justify, hyphenate, isTitle });
  if (lines.length === 0) {
    // Even without text, anchors must survive as link targets, on the page of what follows.
    const anchors = segments.flatMap(anchorItem);
    if (anchors.length > 0) {
      galley.addStrip(0, 0, anchors, job.nextOrder++).penalty = BREAK_PENALTY.keep;
    }
    return [];
  }

  const lang = segments.find(({ text }) => text !== "")!.style.lang;
  const { role, isCode = false } = options;
  const details = lang === job.lang ? options.details : { ...options.details, lang };
  const writer = role
    ? new LineWriter(segments, withTag(scope, role, details), lang, isCode)
    : new LineWriter(segments, scope, scope.tag?.details?.lang ?? job.lang, isCode);
  const leading = leadingOf(style, job, lang);
  const typesetLines = lines.map((line, index) => {
    const indent = line.continues ? hang : 0;
    const x = scope.x + indent + alignmentOf(style) * (width - indent - line.width);
    const strip = galley.addStrip(leading, ascentOf(style.size, leading), [], job.nextOrder++);
    strip.penalty = penaltyAfter(index, lines);
    writer.write(line, x, strip, index === lines.length - 1);
    for (const run of line.runs) {
      const { footnote } = segments[run.segment]!;
      if (footnote) {
        (strip.footnotes ??= []).push(typesetFootnote(footnote.url, footnote.number, scope));
      }
    }
    if (line.continues && options.isCode) {
      const color = job.design.colors.muted;
      strip.items.push({ kind: "continuation", x: scope.x, width: hang, color });
    }
    return { strip, right: x + line.width };
  });
  const strips = typesetLines.map(({ strip }) => strip);
  markPassages(lines, strips, isCode);
  return typesetLines;
}

/** Whether text is mostly code, like a command's synopsis, whose spaces must not be stretched. */
function isMostlyCode(spans: readonly Span[]): boolean {
  const lengthOf = (subset: readonly Span[]): number => sum(subset.map(({ text }) => text.length));
  return lengthOf(spans.filter(({ style }) => style.code)) > MOSTLY_CODE_SHARE * lengthOf(spans);
}

/** Returns the cost of a page break after a line. Stranding a first or last line costs most. */
function penaltyAfter(index: number, lines: readonly Line[]): number {
  if (index === lines.length - 1) return BREAK_PENALTY.free;
  if (index === 0 || index === lines.length - 2) return BREAK_PENALTY.widow;
  return lines[index]!.hyphenated ? BREAK_PENALTY.afterHyphen : BREAK_PENALTY.inParagraph;
}

/** Returns the items of a short label that ends at `right`, such as a list marker for a line. */
export function labelItems(text: string, right: number, scope: Scope, edit?: Edit): TextItem[] {
  const { family, bold, italic, size } = scope.text;
  const font = scope.job.fonts.font({ family, bold, italic, lang: scope.job.lang });
  const line = typesetLine(text, font, size);
  const x = Math.max(Math.min(0, scope.x), right - line.width); // A wide box starts left of 0.
  return line.runs.map((run) => ({
    kind: "text",
    x: x + run.x,
    rise: 0,
    run,
    color: scope.text.color,
    tag: scope.tag,
    edit,
  }));
}

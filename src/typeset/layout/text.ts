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
import type { TextItem } from "./page.js";
import { alignmentOf, leadingOf, type Scope, withTag } from "./scope.js";

export interface TextOptions {
  /** Without one, the text belongs to the scope's own element. */
  role: string | undefined;
  details?: TagDetails;
  /** How far a line that continues another is indented, in ems. */
  hang?: number;
  /** Such a line of code gets the continuation mark, and is copied as part of the one above. */
  isCode?: boolean;
}

export interface TypesetLine {
  strip: Strip;
  /** Where its text ends. */
  right: number;
}

/** Text in a column narrower than this many ems is set ragged. */
const MIN_JUSTIFIED_EMS = 28;
const MOSTLY_CODE_SHARE = 0.7;
/** The baseline lies this many ems below the middle of the line. */
const BASELINE_DROP = 0.31;

export function ascentOf(size: number, leading: number): number {
  return leading / 2 + size * BASELINE_DROP;
}

/** Breaks spans into lines and adds a strip for each. */
export function typesetText(
  spans: readonly Span[],
  scope: Scope,
  galley: Galley,
  options: TextOptions,
): TypesetLine[] {
  const { job, text: style, width } = scope;
  const segments = toSegments(spans, style, job, true);
  const hang = Math.min((options.hang ?? 0) * style.size, width / 4);
  const isWideEnough = width >= MIN_JUSTIFIED_EMS * style.size;
  const justify =
    style.align === "justify" && job.design.justify && isWideEnough && !isMostlyCode(spans);
  const hyphenate = job.design.hyphenate && !options.isCode;
  const isTitle = options.role === "H";
  const lines = breakParagraph(segments, { width, hang, justify, hyphenate, isTitle });
  if (lines.length === 0) {
    const anchors = segments.flatMap(anchorItem);
    if (anchors.length > 0)
      galley.addStrip(0, 0, anchors, job.nextOrder++).penalty = BREAK_PENALTY.keep;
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
      if (footnote)
        (strip.footnotes ??= []).push(typesetFootnote(footnote.url, footnote.number, scope));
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

/** As a command's synopsis is, whose spaces are part of what it shows. */
function isMostlyCode(spans: readonly Span[]): boolean {
  const lengthOf = (subset: readonly Span[]): number => sum(subset.map(({ text }) => text.length));
  return lengthOf(spans.filter(({ style }) => style.code)) > MOSTLY_CODE_SHARE * lengthOf(spans);
}

function penaltyAfter(index: number, lines: readonly Line[]): number {
  if (index === lines.length - 1) return BREAK_PENALTY.free;
  if (index === 0 || index === lines.length - 2) return BREAK_PENALTY.widow;
  return lines[index]!.hyphenated ? BREAK_PENALTY.afterHyphen : BREAK_PENALTY.inParagraph;
}

/** A short text, such as a list's marker, that ends at `right` on some other text's baseline. */
export function labelItems(text: string, right: number, scope: Scope, edit?: Edit): TextItem[] {
  const { family, bold, italic, size } = scope.text;
  const font = scope.job.fonts.font({ family, bold, italic, lang: scope.job.lang });
  const line = typesetLine(text, font, size);
  const x = Math.max(0, right - line.width);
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

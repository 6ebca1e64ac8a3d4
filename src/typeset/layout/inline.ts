// Spans into the segments that text/ breaks into lines, each with its colour, link and tag.
import {
  type Link,
  type Picture,
  POINTS_PER_PIXEL,
  type Span,
  type SpanStyle,
} from "../../model/document.js";
import type { Segment } from "../text/opportunities.js";
import { curlQuotes } from "../text/quotes.js";
import { withLinkEndings } from "./link-endings.js";
import type { Job, TextStyle } from "./scope.js";

export interface StyledSegment extends Segment {
  style: SpanStyle;
  color: string;
  rise: number;
  anchor: string | undefined;
  footnote?: FootnoteMark;
  /** For the room that is kept for a page's number: the link that it follows. */
  slotFor?: Link;
}

export interface FootnoteMark {
  url: string;
  number: number;
}

const SUPERSCRIPT_SCALE = 0.7;
const REFERENCE_SCALE = 0.8;
/** In ems of its own type: four digits and the shortest arrow. */
export const REFERENCE_EMS = 2.65;
// In ems.
const MAX_ICON_HEIGHT_EMS = 1.2;
const MAX_ICON_WIDTH_EMS = 7;
const RISE_EMS = { up: 0.36, down: -0.14 };
/** Monospaced letters are wide, so at exactly the text's x-height they would look the larger. */
const CODE_X_HEIGHT = 0.9;
const INLINE_CODE_SCALE = 0.88;
/** Code in a line of text takes the size of a listing if that is within this share of its own. */
const CODE_SIZE_TOLERANCE = 0.11;

/** Text that is only measured takes no footnote numbers. A listing takes no page references. */
export function toSegments(
  sourceSpans: readonly Span[],
  base: TextStyle,
  job: Job,
  takesFootnoteNumbers = false,
): StyledSegment[] {
  const spans = job.design.edition === "print" ? withLinkEndings(sourceSpans) : sourceSpans;
  const segments: StyledSegment[] = [];
  const curled = job.design.typographicQuotes ? curledTexts(spans, base) : undefined;
  spans.forEach((span, index) => {
    const text = curled?.[index] ?? span.text;
    if (text === span.text) segments.push(toSegment(span, base, job));
    else segments.push(...curledSegments(span, text, base, job));
    const { link, lang } = span.style;
    const endsLink = link !== undefined && span.text !== "" && link !== nextLink(spans, index);
    if (!endsLink || !link.cited || job.design.edition !== "print") return;
    if ("url" in link.to) {
      const { url } = link.to;
      const number = takesFootnoteNumbers
        ? takeFootnoteNumber(url, job)
        : job.lastFootnote.number + 9;
      segments.push(footnoteMark({ url, number }, lang, base, job));
    } else if (!base.isListing) segments.push(referenceSlot(link, lang, base, job));
  });
  return segments;
}

/** It is a digit to the line breaker, and is never drawn. */
function referenceSlot(link: Link, lang: string, base: TextStyle, job: Job): StyledSegment {
  const size = Math.min(job.design.sizes.footnote, base.size * REFERENCE_SCALE);
  const digit = toSegment({ text: "0", style: { lang } }, { ...base, size }, job);
  return { ...digit, attached: true, fixedWidth: REFERENCE_EMS * size, slotFor: link };
}

/** Numbers run on through the document. An address shares one only with its own last mention. */
export function takeFootnoteNumber(url: string, { lastFootnote }: Job): number {
  if (lastFootnote.url !== url)
    Object.assign(lastFootnote, { url, number: lastFootnote.number + 1 });
  return lastFootnote.number;
}

function footnoteMark(
  footnote: FootnoteMark,
  lang: string,
  base: TextStyle,
  job: Job,
): StyledSegment {
  const plain: TextStyle = {
    ...base,
    family: "heading",
    bold: false,
    italic: false,
    color: job.design.colors.accent,
  };
  const mark = toSegment(
    { text: String(footnote.number), style: { lang, shift: "up" } },
    plain,
    job,
  );
  return { ...mark, attached: true, footnote };
}

function curledTexts(spans: readonly Span[], base: TextStyle): string[] | undefined {
  if (
    base.family === "code" ||
    !spans.some(({ text }) => text.includes('"') || text.includes("'"))
  ) {
    return undefined;
  }
  return curlQuotes(
    spans.map(({ text, style }) => ({
      text,
      lang: style.lang,
      verbatim: Boolean(style.code || style.name),
    })),
  );
}

/** Marks that the source already has curled are copied as they are, so get segments of their own. */
function curledSegments(
  { text, style }: Span,
  curled: string,
  base: TextStyle,
  job: Job,
): StyledSegment[] {
  let start = 0;
  return text.split(/([‘’‚“”„«»]+)/).flatMap((piece, index) => {
    const segment = toSegment(
      { text: curled.slice(start, (start += piece.length)), style },
      base,
      job,
    );
    segment.copiesStraight = index % 2 === 0;
    return piece === "" ? [] : segment;
  });
}

function nextLink(spans: readonly Span[], index: number): Link | undefined {
  let next = index + 1;
  while (spans[next]?.text === "") next++;
  return spans[next]?.style.link;
}

export function toSegment({ text, style, anchor }: Span, base: TextStyle, job: Job): StyledSegment {
  const { lang } = style;
  const bold = (base.bold && !style.muted) || style.bold === true;
  const italic = base.italic || style.italic === true;
  const family = style.code ? "code" : style.isLabel ? "heading" : base.family;
  const font = job.fonts.font({ family, bold, italic, lang });

  let size = style.shift ? base.size * SUPERSCRIPT_SCALE : base.size;
  if (family === "code" && base.family !== "code") {
    const surroundingFont = job.fonts.font({
      family: base.family,
      bold: false,
      italic: false,
      lang,
    });
    size = codeSizeFor(size * Math.min(1.1, surroundingFont.xHeight / font.xHeight || 1), job);
  }
  return {
    text: style.icon ? "\u00a0" : text,
    font,
    size,
    fixedWidth: style.icon && iconSize(style.icon, base.size).width,
    verbatim: family === "code" || style.name === true,
    attached: false,
    isLabel: style.isLabel,
    style,
    color: colorOf(style, base, job),
    rise: style.shift ? RISE_EMS[style.shift] * base.size : 0,
    anchor,
  };
}

/** So that a page has few sizes of code: that of the body text, and the two of listings. */
function codeSizeFor(matchingSize: number, { design }: Job): number {
  const { text, code, smallestCode } = design.sizes;
  const wanted = matchingSize * CODE_X_HEIGHT;
  const distance = (size: number): number => Math.abs(size / wanted - 1);
  const [nearest] = [text * INLINE_CODE_SCALE, code, smallestCode].sort(
    (a, b) => distance(a) - distance(b),
  );
  return distance(nearest!) <= CODE_SIZE_TOLERANCE ? nearest! : wanted;
}

/** As in a browser, but no taller than its line allows. */
export function iconSize(
  { width, height }: Picture,
  em: number,
): { width: number; height: number } {
  const scale = Math.min(
    POINTS_PER_PIXEL,
    (MAX_ICON_HEIGHT_EMS * em) / height,
    (MAX_ICON_WIDTH_EMS * em) / width,
  );
  return { width: width * scale, height: height * scale };
}

function colorOf(style: SpanStyle, base: TextStyle, { design }: Job): string {
  if (style.edit) return style.edit === "inserted" ? design.colors.link : design.colors.accent;
  if (style.accent) return design.colors.accent;
  if (style.link && design.edition === "screen") return design.colors.link;
  if (style.syntax) return design.colors[style.syntax];
  return style.muted ? design.colors.muted : base.color;
}

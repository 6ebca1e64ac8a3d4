// Converts a document's spans (styled text) into segments: the same text with a resolved font,
// size and colour, which typeset/text/ breaks into lines.
import {
  type Link,
  type Picture,
  POINTS_PER_PIXEL,
  type Span,
  type SpanStyle,
} from "../../model/document.js";
import type { Segment } from "../text/opportunities.js";
import { curlQuotes, TYPOGRAPHIC_MARKS } from "../text/quotes.js";
import { withLinkEndings } from "./link-endings.js";
import type { NeedsSlot } from "./page-references.js";
import type { Job, TextStyle } from "./scope.js";

export interface StyledSegment extends Segment {
  style: SpanStyle;
  color: string;
  /** How far the text is raised above the baseline, in points. */
  rise: number;
  anchor: string | undefined;
  /** The footnote, if the segment is a footnote's raised number. */
  footnote?: FootnoteMark;
  /** The link whose page number goes here, if the segment is a slot: a gap to fill in later. */
  slotFor?: Link;
}

export interface FootnoteMark {
  url: string;
  number: number;
}

// The font sizes of superscripts and subscripts, and of page references, relative to the text.
const SUPERSCRIPT_SCALE = 0.7;
const REFERENCE_SCALE = 0.8;
const MAX_ICON_HEIGHT_EMS = 1.2;
const MAX_ICON_WIDTH_EMS = 7;
const RISE_EMS = { up: 0.36, down: -0.14 };
/**
 * The x-height (the height of lower-case letters) of inline code, relative to the text around it.
 * Monospaced letters are wide, so at exactly the same x-height they would look larger.
 */
const CODE_X_HEIGHT = 0.9;
/** The standard font size of code in body text, relative to that text. */
const INLINE_CODE_SCALE = 0.88;
/** Inline code snaps to a standard size of code that is within this share of its ideal size. */
const CODE_SIZE_TOLERANCE = 0.11;

/**
 * Converts spans to segments, and curls their quotation marks if the design asks for that. In the
 * print edition, a link marked `cited` is followed by a footnote mark or, outside listings, by a
 * slot for a page number. Text that is only being measured must not set `takesFootnoteNumbers`.
 */
export function toSegments(
  sourceSpans: readonly Span[],
  base: TextStyle,
  job: Job,
  { takesFootnoteNumbers, needsSlot }: { takesFootnoteNumbers?: true; needsSlot?: NeedsSlot } = {},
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
      // When measuring, allow for the number to have grown by the time that the text is typeset.
      const number = takesFootnoteNumbers
        ? takeFootnoteNumber(url, job)
        : job.lastFootnote.number + 9;
      segments.push(footnoteMark({ url, number }, lang, base, job));
    } else if (!base.isListing && (needsSlot?.(link.to) ?? true)) {
      segments.push(referenceSlot(link, lang, base, job));
    }
  });
  return segments;
}

/** Returns a slot, `attached` so no line starts with it. Its text, "0", is never drawn. */
function referenceSlot(link: Link, lang: string, base: TextStyle, job: Job): StyledSegment {
  const size = Math.min(job.design.sizes.footnote, base.size * REFERENCE_SCALE);
  const digit = toSegment({ text: "0", style: { lang } }, { ...base, size }, job);
  return { ...digit, attached: true, fixedWidth: job.referenceEms * size, slotFor: link };
}

/** Returns the document's next footnote number, or repeats the last if that had the same URL. */
export function takeFootnoteNumber(url: string, { lastFootnote }: Job): number {
  if (lastFootnote.url !== url) {
    Object.assign(lastFootnote, { url, number: lastFootnote.number + 1 });
  }
  return lastFootnote.number;
}

function footnoteMark(
  footnote: FootnoteMark,
  lang: string,
  base: TextStyle,
  job: Job,
): StyledSegment {
  const color = job.design.colors.accent;
  const plain: TextStyle = { ...base, family: "heading", bold: false, italic: false, color };
  const raised: Span = { text: String(footnote.number), style: { lang, shift: "up" } };
  return { ...toSegment(raised, plain, job), attached: true, footnote };
}

/** Returns each span's text with curly quotation marks and dashes, or undefined if it has neither. */
function curledTexts(spans: readonly Span[], base: TextStyle): string[] | undefined {
  const hasStraightMark = ({ text }: Span): boolean => /["']|(?:^|\s)-/.test(text);
  if (base.family === "code" || !spans.some(hasStraightMark)) return undefined;
  return curlQuotes(
    spans.map(({ text, style }) => ({
      text,
      lang: style.lang,
      verbatim: Boolean(style.code || style.name),
    })),
  );
}

/**
 * Returns the segments for a span whose straight quotation marks were curled. Those marks are
 * copied from the PDF as straight. Marks that were curly in the source must be copied unchanged, so
 * they get separate segments.
 */
function curledSegments(
  { text, style }: Span,
  curled: string,
  base: TextStyle,
  job: Job,
): StyledSegment[] {
  let start = 0;
  return text.split(TYPOGRAPHIC_MARKS).flatMap(({ length }, index) => {
    const segment = toSegment({ text: curled.slice(start, start + length), style }, base, job);
    start += length;
    // `split` puts the source's curly marks at the odd indexes.
    segment.copiesStraight = index % 2 === 0;
    return length === 0 ? [] : segment;
  });
}

/**
 * Returns the link of the next span after `index` that has any words. A redline's struck words are
 * passed over, since they have no link even where they stand inside one.
 */
function nextLink(spans: readonly Span[], index: number): Link | undefined {
  const isPassedOver = ({ text, style }: Span): boolean =>
    text === "" || (!style.link && (style.edit === "deleted" || text === " "));
  let next = index + 1;
  while (next < spans.length && isPassedOver(spans[next]!)) next++;
  return spans[next]?.style.link;
}

/** Resolves the font, size and colour of one span, on top of the `base` style of its block. */
export function toSegment({ text, style, anchor }: Span, base: TextStyle, job: Job): StyledSegment {
  const { lang } = style;
  const bold = (base.bold && !style.muted) || style.bold === true;
  const italic = base.italic || style.italic === true;
  const family = style.code ? "code" : style.isLabel ? "heading" : base.family;
  const font = job.fonts.font({ family, bold, italic, lang });

  let size = style.shift ? base.size * SUPERSCRIPT_SCALE : base.size;
  if (family === "code" && base.family !== "code") {
    const baseFont = job.fonts.font({ family: base.family, bold: false, italic: false, lang });
    // `|| 1` covers a font that gives no x-height, for which the ratio is 0 or NaN.
    size = codeSizeFor(size * Math.min(1.1, baseFont.xHeight / font.xHeight || 1), job);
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

/**
 * Returns the font size for inline code, given the size at which its x-height matches the text's.
 * It prefers the size of code in body text or that of listings, so a page has few sizes.
 */
function codeSizeFor(matchingSize: number, { design }: Job): number {
  const { text, code, smallestCode } = design.sizes;
  const wanted = matchingSize * CODE_X_HEIGHT;
  const distance = (size: number): number => Math.abs(size / wanted - 1);
  const [nearest] = [text * INLINE_CODE_SCALE, code, smallestCode].sort(
    (a, b) => distance(a) - distance(b),
  );
  return distance(nearest!) <= CODE_SIZE_TOLERANCE ? nearest! : wanted;
}

/** Returns an inline picture's size in points: as in a browser, but small enough for its line. */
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

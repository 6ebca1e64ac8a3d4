import { remember } from "../base/collections.js";
import { type Link, span, type Span } from "../model/document.js";
import { type Line, setLine } from "../text/lines.js";
import { breakParagraph } from "../text/paragraph.js";
import { BREAK, Galley, type Footnote, type Strip } from "./galley.js";
import { type StyledSegment, toSegments } from "./inline.js";
import type { Item, LinkItem, Tag, TagDetails, TextItem } from "./page.js";
import { changed, leadingOf, makeTag, type Scope, tagged, withText } from "./scope.js";

export interface TextOptions {
  /** Without one, the text belongs to the scope's own element. */
  role: string | undefined;
  details?: TagDetails;
  /** How far a line that continues another is indented, in ems. */
  hang?: number;
  /** Whether such a line gets the continuation mark. */
  marksWraps?: boolean;
}

export interface SetLine {
  strip: Strip;
  /** Where its text ends. */
  right: number;
}

/** Text in a column narrower than this many ems is set ragged. */
const NARROWEST_JUSTIFIED = 28;
const NOTE_HOLDERS = new Set(["Div", "BlockQuote", "TD", "TH", "LBody"]);
/** The baseline lies this many ems below the middle of the line. */
const BASELINE_DROP = 0.31;

export function ascentOf(size: number, leading: number): number {
  return leading / 2 + size * BASELINE_DROP;
}

/** Breaks spans into lines and adds a strip for each. */
export function setText(
  spans: readonly Span[],
  scope: Scope,
  galley: Galley,
  options: TextOptions,
): SetLine[] {
  const { job, text: style, width } = scope;
  const segments = toSegments(spans, style, job);
  const hang = Math.min((options.hang ?? 0) * style.size, width / 4);
  const lines = breakParagraph(segments, {
    width,
    hang,
    justify:
      style.align === "justify" && job.design.justify && width >= NARROWEST_JUSTIFIED * style.size,
    hyphenate: job.design.hyphenate,
  });
  if (lines.length === 0) {
    const anchors = segments.flatMap(anchorItem);
    if (anchors.length > 0) galley.add(0, 0, anchors, job.sequence++).penalty = BREAK.keep;
    return [];
  }

  const lang = segments.find(({ text }) => text !== "")!.style.lang;
  const { role } = options;
  const details = lang === job.lang ? options.details : { ...options.details, lang };
  const writer = role
    ? new LineWriter(segments, tagged(scope, role, details), lang)
    : new LineWriter(segments, scope, job.lang);
  const leading = leadingOf(style, job, lang);
  return lines.map((line, index) => {
    const indent = line.continues ? hang : 0;
    const x = scope.x + indent + alignmentShift(style.align, width - indent - line.width);
    const isLast = index === lines.length - 1;
    const strip = galley.add(leading, ascentOf(style.size, leading), [], job.sequence++);
    writer.write(line, x, strip, isLast);
    if (line.continues && options.marksWraps) {
      strip.items.push({
        kind: "continuation",
        x: scope.x,
        width: hang,
        color: job.design.colors.muted,
      });
    }
    if (isLast) strip.penalty = BREAK.free;
    else if (index === 0 || index === lines.length - 2) strip.penalty = BREAK.widow;
    else strip.penalty = line.hyphenated ? BREAK.afterHyphen : BREAK.inParagraph;
    return { strip, right: x + line.width };
  });
}

/** A short text, such as a list's marker, that ends at `right` on some other text's baseline. */
export function labelItems(text: string, right: number, scope: Scope): TextItem[] {
  const { family, bold, italic, size } = scope.text;
  const line = setLine(
    text,
    scope.job.fonts.font({ family, bold, italic, lang: scope.job.lang }),
    size,
  );
  const x = Math.max(0, right - line.width);
  return line.runs.map((run) => ({
    kind: "text",
    x: x + run.x,
    rise: 0,
    run,
    color: scope.text.color,
    tag: scope.tag,
  }));
}

function alignmentShift(align: Scope["text"]["align"], slack: number): number {
  if (align === "center") return slack / 2;
  return align === "right" ? slack : 0;
}

function anchorItem({ anchor }: StyledSegment): Item[] {
  return anchor ? [{ kind: "anchor", name: anchor }] : [];
}

/** Turns the lines of one paragraph into items, with a tag for each link, code and foreign phrase. */
class LineWriter {
  private readonly tags: Tag[] = [];
  private readonly links = new Map<Link, { tag: Tag; text: string }>();
  private nextSegment = 0;

  constructor(
    private readonly segments: StyledSegment[],
    private readonly scope: Scope,
    private readonly lang: string,
  ) {
    for (const segment of segments) this.tags.push(this.tagFor(segment));
  }

  write(line: Line, x: number, strip: Strip, isLast: boolean): void {
    const end = isLast ? this.segments.length : line.runs.at(-1)!.segment + 1;
    for (; this.nextSegment < end; this.nextSegment++) {
      strip.items.push(...anchorItem(this.segments[this.nextSegment]!));
    }

    let area: LinkItem | undefined;
    for (const run of line.runs) {
      const { style, color, rise, noteUrl } = this.segments[run.segment]!;
      const { link } = style;
      strip.items.push({
        kind: "text",
        x: x + run.x,
        rise,
        run,
        color,
        tag: this.tags[run.segment],
      });
      if (noteUrl) (strip.footnotes ??= []).push(setFootnote(noteUrl, this.scope));
      if (!link || run.width === 0) continue;
      if (area?.link !== link) {
        const { tag, text } = this.links.get(link)!;
        area = {
          kind: "link",
          x: x + run.x,
          width: 0,
          size: this.scope.text.size,
          link,
          text,
          tag,
        };
        strip.items.push(area);
      }
      area.width = x + run.x + run.width - area.x;
    }
  }

  private tagFor({ style, text, noteUrl }: StyledSegment): Tag {
    const { job } = this.scope;
    let parent = this.scope.tag!;
    if (noteUrl) return makeTag(job, parent, "Reference");
    if (style.link) {
      const link = remember(this.links, style.link, () => ({
        tag: makeTag(job, parent, "Link"),
        text: "",
      }));
      link.text += text;
      parent = link.tag;
    }
    const lang = style.lang === this.lang ? undefined : style.lang;
    const isInlineCode = style.code === true && !style.link && this.scope.text.family !== "code";
    if (!isInlineCode && !lang) return parent;

    const role = isInlineCode ? "Code" : "Span";
    const previous = this.tags.at(-1);
    const carriesOn =
      previous?.role === role && previous.parent === parent && previous.details?.lang === lang;
    return carriesOn ? previous : makeTag(job, parent, role, lang ? { lang } : undefined);
  }
}

/** The footnote for an address. In the structure it follows the paragraph that has its mark. */
function setFootnote(url: string, paragraph: Scope): Footnote {
  const { job } = paragraph;
  const { sizes, colors, lineHeight } = job.design;
  const number = job.footnoteNumbers.get(url)!;
  const indent = sizes.footnote * Math.max(1.8, 0.55 * String(number).length + 0.7);
  const style = {
    family: "heading",
    size: sizes.footnote,
    color: colors.text,
    bold: false,
    italic: false,
    align: "left",
    lineHeight: lineHeight.text,
  } as const;
  let holder = paragraph.tag;
  while (holder && !NOTE_HOLDERS.has(holder.role)) holder = holder.parent;
  const area = changed(paragraph, { x: indent, width: job.textWidth - indent, tag: holder });
  const note = tagged(withText(area, style), "Note");

  const label = labelItems(
    `${number} `,
    indent - sizes.footnote * 0.4,
    tagged(withText(note, { color: colors.accent }), "Lbl"),
  );
  const galley = new Galley();
  const link = { to: { url }, cited: false };
  setText([span(url, { lang: job.lang, name: true, link })], note, galley, { role: "P" });
  galley.strips[0]!.items.unshift(...label);
  return { number, lines: galley.strips };
}

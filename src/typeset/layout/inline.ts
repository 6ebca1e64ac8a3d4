// Spans into the segments that text/ breaks into lines, each with its colour, link and tag.
import type { Link, Span, SpanStyle } from "../../model/document.js";
import type { Segment } from "../text/opportunities.js";
import { footnoteMark } from "./footnotes.js";
import type { Job, TextStyle } from "./scope.js";

export interface StyledSegment extends Segment {
  style: SpanStyle;
  color: string;
  rise: number;
  anchor: string | undefined;
  /** For a footnote's mark: the address that the note gives. */
  noteUrl: string | undefined;
}

const SHIFTED_SIZE = 0.7;
const RISES = { up: 0.36, down: -0.14 };
/** Monospaced letters are wide, so at exactly the text's x-height they would look the larger. */
const CODE_X_HEIGHT = 0.96;

export function toSegments(spans: readonly Span[], base: TextStyle, job: Job): StyledSegment[] {
  const segments: StyledSegment[] = [];
  spans.forEach((span, index) => {
    segments.push(toSegment(span, base, job));
    const { link, lang } = span.style;
    const endsLink = link !== undefined && span.text !== "" && link !== nextLink(spans, index);
    if (endsLink && link.cited && "url" in link.to && job.design.edition === "print") {
      segments.push(footnoteMark(link.to.url, lang, base, job));
    }
  });
  return segments;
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
  const family = style.code ? "code" : base.family;
  const font = job.fonts.font({ family, bold, italic, lang });

  let size = style.shift ? base.size * SHIFTED_SIZE : base.size;
  if (family !== base.family) {
    const around = job.fonts.font({ family: base.family, bold: false, italic: false, lang });
    size *= Math.min(1.1, (CODE_X_HEIGHT * around.xHeight) / font.xHeight || 1);
  }
  return {
    text,
    font,
    size,
    verbatim: family === "code" || style.name === true,
    attached: false,
    style,
    color: colorOf(style, base, job),
    rise: style.shift ? RISES[style.shift] * base.size : 0,
    anchor,
    noteUrl: undefined,
  };
}

function colorOf(style: SpanStyle, base: TextStyle, { design }: Job): string {
  if (style.link && design.edition === "screen") return design.colors.link;
  if (style.syntax) return design.colors[style.syntax];
  return style.muted ? design.colors.muted : base.color;
}

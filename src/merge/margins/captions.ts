// Typesets captions: the single lines of text that the merge adds, such as page numbers.
import { sum } from "../../base/collections.js";
import type { Canvas } from "../../typeset/draw/canvas.js";
import type { FontLibrary } from "../../typeset/text/font-library.js";
import { type Line, typesetLine } from "../../typeset/text/lines.js";
import { curlQuotes } from "../../typeset/text/quotes.js";

/** Some viewers do not copy a space that is narrower than this share of the font size. */
const MIN_COPIED_SPACE_EMS = 0.25;

export interface Caption {
  text: string;
  size: number;
  color: string;
  bold?: boolean;
}

/** Where to draw a caption, in points from the top left of the paper. */
export interface Placement {
  x: number;
  baseline: number;
  /** Which end of the text stands at `x`. */
  align: "left" | "right";
  /** The width beyond which the text is cut short with an ellipsis. */
  maxWidth?: number;
}

/** Measures and draws captions, in the book's language and the heading font. */
export class CaptionTypesetter {
  constructor(
    private readonly fonts: FontLibrary,
    private readonly lang: string,
    private readonly hasTypographicMarks: boolean,
  ) {}

  width(caption: Caption): number {
    return this.typeset(caption).width;
  }

  draw(
    canvas: Canvas,
    caption: Caption,
    { x, baseline, align, maxWidth = Infinity }: Placement,
  ): void {
    const line = this.shortened(caption, maxWidth);
    const left = align === "left" ? x : x - line.width;
    for (const run of line.runs) canvas.text(run, left + run.x, baseline, caption.color);
  }

  /**
   * Draws a caption that is condensed or widened to reach from `left` to `right`. Its spaces stay
   * wide enough to be copied, if there is room.
   */
  drawFitted(
    canvas: Canvas,
    caption: Caption & { isVisible: boolean },
    { left, right, baseline }: { left: number; right: number; baseline: number },
  ): void {
    const texts = caption.text.split(/( )/).filter(Boolean);
    const lines = texts.map((text) => this.typeset({ ...caption, text }));
    const words = lines.filter((_, index) => texts[index] !== " ");
    const spaceCount = lines.length - words.length;
    const space = Math.min(MIN_COPIED_SPACE_EMS * caption.size, (right - left) / (spaceCount + 1));
    const wordScale = (right - left - spaceCount * space) / sum(words.map(({ width }) => width));
    let x = left;
    lines.forEach(({ runs, width }, index) => {
      const scale = texts[index] === " " ? space / width : wordScale;
      canvas.setGlyphLook(scale, caption.isVisible);
      for (const run of runs) canvas.text(run, x + run.x * scale, baseline, caption.color);
      x += width * scale;
    });
  }

  /** Typesets a caption, replacing its end by an ellipsis if it is wider than `maxWidth`. */
  private shortened(caption: Caption, maxWidth: number): Line {
    let line = this.typeset(caption);
    if (line.width <= maxWidth) return line;
    let characters = [...caption.text];
    while (line.width > maxWidth && characters.length > 0) {
      const fitting = Math.floor((characters.length * maxWidth) / line.width);
      characters = characters.slice(0, Math.max(0, Math.min(fitting, characters.length - 1)));
      line = this.typeset({ ...caption, text: `${characters.join("").trimEnd()}…` });
    }
    return line;
  }

  /** Returns a caption as one line of positioned glyphs, without drawing it. */
  typeset({ text, size, bold = false }: Caption): Line {
    const font = this.fonts.font({ family: "heading", bold, italic: false, lang: this.lang });
    const line = text.replace(/[\t\n\r]/g, " ");
    if (!this.hasTypographicMarks || !/["'-]/.test(line)) return typesetLine(line, font, size);
    // A running head gets the same quotation marks and dashes as the title that it repeats.
    return typesetLine(
      curlQuotes([{ text: line, lang: this.lang, verbatim: false }])[0]!,
      font,
      size,
    );
  }
}

// Typesets captions: the single lines of text that the merge adds, such as page numbers.
import type { Canvas } from "../../typeset/draw/canvas.js";
import type { FontLibrary } from "../../typeset/text/font-library.js";
import { type Line, typesetLine } from "../../typeset/text/lines.js";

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
    return typesetLine(text.replace(/[\t\n\r]/g, " "), font, size);
  }
}

import type { Canvas } from "../../typeset/draw/canvas.js";
import type { FontLibrary } from "../../typeset/text/font-library.js";
import { type Line, typesetLine } from "../../typeset/text/lines.js";

export interface Caption {
  text: string;
  size: number;
  color: string;
  bold?: boolean;
}

export interface Placement {
  x: number;
  baseline: number;
  /** Which end of the text stands at `x`. */
  align: "left" | "right";
  /** Longer text is cut short with an ellipsis. */
  maxWidth?: number;
}

/** Sets the single lines that the merge adds, in the book's language and the heading font. */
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

  typeset({ text, size, bold = false }: Caption): Line {
    const font = this.fonts.font({ family: "heading", bold, italic: false, lang: this.lang });
    return typesetLine(text.replace(/[\t\n\r]/g, " "), font, size);
  }
}

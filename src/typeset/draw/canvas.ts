import { chunks, getOrInsert } from "../../base/collections.js";
import type { Passage } from "../layout/page.js";
import { textOfRun, type TextRun } from "../text/lines.js";
import type { GlyphLog } from "./glyphs.js";
import { outlinesOf } from "./outlines.js";
import { hundredths, number, textString } from "./syntax.js";

export const ARTIFACT = "/Artifact BMC";
export const PAGINATION = "/Artifact<</Type/Pagination>>BDC";

/** tan 12°, for faces that have no italic. */
const SLANT = 0.21;
/** PDF/A allows a string 32,767 bytes. */
const MAX_PASSAGE_LENGTH = 16_000;
const colorOperators = new Map<string, string>();

export function fontName(face: number): string {
  return `F${face}`;
}

export function imageName(id: string): string {
  return `I${id}`;
}

/** Writes a content stream. Callers measure y down from the top of the page, as layout does. */
export class Canvas {
  private output = "";
  private inText = false;
  private isMarked = false;
  /** Text that is copied as one piece. Its operators wait here until its end is known. */
  private passage: { key: Passage; text: string; before: string } | undefined;
  private face = -1;
  private size = 0;
  private color = "";
  private wordSpacing = "0";
  private tracking = 0;
  /** The start of the last run in hundredths of a point, or nothing after a slanted one. */
  private origin: { x: number; y: number } | undefined;

  constructor(
    private readonly pageHeight: number,
    private readonly glyphs: GlyphLog,
  ) {}

  /** Starts marked content that holds either text or graphics, and ends what came before. */
  mark(marker: string, holds: "text" | "graphics"): void {
    this.close(holds === "text");
    if (holds === "text" && !this.inText) this.beginText();
    this.write(marker);
    this.isMarked = true;
  }

  /** Says which passage, if any, the next text belongs to. */
  setPassage(key: Passage | undefined): void {
    const { passage } = this;
    if (key === passage?.key) return;
    if (passage) {
      // poppler drops a hyphen that ends a line, but not one that a space follows.
      const copied = textString(
        passage.key.isWholeLine ? passage.text.replace(/-$/, "- ") : passage.text,
      );
      const opening =
        passage.text.length > MAX_PASSAGE_LENGTH ? "/Span BMC" : `/Span<</ActualText${copied}>>BDC`;
      this.output = `${passage.before}${opening}\n${this.output}EMC\n`;
    }
    this.passage = key && { key, text: "", before: this.output };
    if (key) this.output = "";
  }

  text(run: TextRun, x: number, baseline: number, color: string): void {
    const spacing = wordSpacingOf(run);
    let encoded = "";
    let gap = 0;
    for (const part of run.parts) {
      if (typeof part === "number") {
        gap += part;
        continue;
      }
      if (gap !== 0) encoded += `)${-gap}(`;
      encoded += this.glyphs.encode(part);
      gap = spacing && part.isSpace ? -spacing : 0;
    }
    if (encoded === "") return;

    this.setColor(color);
    const { face } = run.cut;
    if (face.id !== this.face || run.size !== this.size) {
      this.write(`/${fontName(face.id)} ${number(run.size)} Tf`);
    }
    this.face = face.id;
    this.size = run.size;
    if (spacing !== undefined) this.setWordSpacing((spacing * run.size) / 1000);
    this.setTracking(run.tracking);
    this.moveTo(x, this.pageHeight - baseline, run.cut.slanted);
    if (this.passage) this.passage.text += run.actualText ?? textOfRun(run);
    if (this.passage || run.actualText === undefined) this.write(`[(${encoded})]TJ`);
    else this.write(`/Span<</ActualText${textString(run.actualText)}>>BDC[(${encoded})]TJ EMC`);
  }

  outline(run: TextRun, x: number, baseline: number, color: string): void {
    this.setColor(color);
    this.output += outlinesOf(run, x, this.pageHeight - baseline);
  }

  fill(x: number, top: number, width: number, height: number, color: string): void {
    this.setColor(color);
    this.write(`${this.point(x, top + height)} ${number(width)} ${number(height)} re f`);
  }

  /** Strokes straight lines through some points, each an x and a y. A pitch makes a row of dots. */
  stroke(points: number[], weight: number, color: string, dotPitch?: number): void {
    const path = chunks(points, 2).map(
      ([x, y], index) => `${this.point(x!, y!)} ${index === 0 ? "m" : "l"}`,
    );
    const dots = dotPitch === undefined ? "" : `[0 ${dotPitch}]0 d `;
    this.write(
      `q ${fillColor(color).toUpperCase()} ${number(weight)} w 1 J 1 j ${dots}${path.join(" ")} S Q`,
    );
  }

  image(id: string, x: number, top: number, width: number, height: number): void {
    const size = [width, height].map((side) => number(Math.max(side, 0.01)));
    this.write(
      `q ${size[0]} 0 0 ${size[1]} ${this.point(x, top + height)} cm/${imageName(id)} Do Q`,
    );
  }

  /** For text that another canvas will put here. */
  resetSpacing(): void {
    this.setWordSpacing(0);
    this.setTracking(0);
  }

  private setTracking(points: number): void {
    if (points !== this.tracking) this.write(`${Number(points.toFixed(3))} Tc`);
    this.tracking = points;
  }

  private setWordSpacing(points: number): void {
    const operand = number(points);
    if (operand !== this.wordSpacing) this.write(`${operand} Tw`);
    this.wordSpacing = operand;
  }

  /** Adds a line of operators as it is. */
  write(operators: string): void {
    this.output += `${operators}\n`;
  }

  /** The stream as a binary string. It leaves the graphics state as it found it. */
  finish(): string {
    this.close(false);
    return `q\n${this.output}Q\n`;
  }

  /** Called directly only for a slot, which the part has already marked. */
  beginText(): void {
    this.write("BT");
    this.inText = true;
    this.origin = { x: 0, y: 0 };
  }

  private close(staysInText: boolean): void {
    this.setPassage(undefined);
    if (this.isMarked) this.write("EMC");
    this.isMarked = false;
    if (this.inText && !staysInText) {
      this.write("ET");
      this.inText = false;
    }
  }

  private point(x: number, y: number): string {
    return `${number(x)} ${number(this.pageHeight - y)}`;
  }

  private setColor(color: string): void {
    if (color !== this.color) this.write(fillColor(color));
    this.color = color;
  }

  /** Relative moves repeat from line to line, so they compress far better than absolute ones. */
  private moveTo(x: number, y: number, slanted: boolean): void {
    const to = { x: Math.round(x * 10) * 10, y: Math.round(y * 10) * 10 };
    const from = this.origin;
    if (from && !slanted) {
      this.write(`${hundredths(to.x - from.x)} ${hundredths(to.y - from.y)} Td`);
    } else this.write(`1 0 ${slanted ? SLANT : 0} 1 ${hundredths(to.x)} ${hundredths(to.y)} Tm`);
    this.origin = slanted ? undefined : to;
  }
}

/**
 * The gap after each space of a justified run, which `Tw` says once for all (ISO 32000-1, 9.3.3).
 * Nothing if `Tw` would have no effect on the run.
 */
function wordSpacingOf({ cut, parts }: TextRun): number | undefined {
  if (!cut.face.isCompact) return undefined;
  let spacing: number | undefined;
  for (let index = 0; index < parts.length; index++) {
    const part = parts[index]!;
    if (typeof part === "number") continue;
    const next = parts[index + 1];
    if (part.isSpace) {
      if (next !== undefined) spacing ??= typeof next === "number" ? next : 0;
    } else if (part.hasSpace) return 0;
  }
  return spacing;
}

/** Black and grey are written as grey, which a press prints with black ink alone. */
function fillColor(color: string): string {
  return getOrInsert(colorOperators, color, () => {
    const levels = [1, 3, 5].map(
      (at) => Math.round(parseInt(color.slice(at, at + 2), 16) / 0.255) / 1000,
    );
    return new Set(levels).size === 1 ? `${levels[0]} g` : `${levels.join(" ")} rg`;
  });
}

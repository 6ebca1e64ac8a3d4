// Writes the PDF operators that draw text, lines, rectangles and images on a page.
import { chunks, getOrInsert } from "../../base/collections.js";
import type { Passage } from "../layout/page.js";
import { textOfRun, type TextRun } from "../text/lines.js";
import type { GlyphLog } from "./glyphs.js";
import { outlinesOf } from "./outlines.js";
import { hundredths, number, textString } from "./syntax.js";

/** Opens marked content that is decoration, which screen readers skip. */
export const ARTIFACT = "/Artifact BMC";
/** Opens decoration that belongs to the page and not to its text, such as a page's header. */
export const PAGINATION = "/Artifact<</Type/Pagination>>BDC";

/** The skew that imitates italic in a face (font file) that has none: tan 12°. */
const SLANT = 0.21;
/** PDF/A allows a string 32,767 bytes, and a character of copied text may take two. */
const MAX_PASSAGE_LENGTH = 16_000;
const colorOperators = new Map<string, string>();

/** Returns the name of a face in a page's resources. */
export function fontName(face: number): string {
  return `F${face}`;
}

/** Returns the name of an image in a page's resources. */
export function imageName(id: string): string {
  return `I${id}`;
}

/**
 * A canvas builds a PDF content stream, and skips operators that would not change the state.
 * Lengths are in points. Callers measure y down from the top of the page, as layout does.
 */
export class Canvas {
  private output = "";
  private inText = false;
  private isMarked = false;
  /**
   * The open passage, which is text that a viewer copies as one piece. Its opening operator must
   * hold all of its text, so the earlier output waits in `before` until the passage ends.
   */
  private passage: { key: Passage; text: string; before: string } | undefined;
  private face = -1;
  private size = 0;
  private color = "";
  private wordSpacing = "0";
  private tracking = 0;
  /** Where the last text began, in hundredths of a point, or `undefined` if it was slanted. */
  private origin: { x: number; y: number } | undefined;

  constructor(
    private readonly pageHeight: number,
    private readonly glyphs: GlyphLog,
  ) {}

  /** Ends any open marked content, and starts more with `marker`, such as `ARTIFACT`. */
  mark(marker: string, holds: "text" | "graphics"): void {
    this.close(holds);
    if (holds === "text" && !this.inText) this.beginText();
    this.write(marker);
    this.isMarked = true;
  }

  /** Sets the passage that the next text belongs to, if any. A change ends the open passage. */
  setPassage(key: Passage | undefined): void {
    const { passage } = this;
    if (key === passage?.key) return;
    if (passage) {
      // The PDF library poppler drops a hyphen that ends a line, unless a space follows it.
      const copied = passage.key.isWholeLine ? passage.text.replace(/-$/, "- ") : passage.text;
      const isTooLong = passage.text.length > MAX_PASSAGE_LENGTH;
      const opening = isTooLong ? "/Span BMC" : `/Span<</ActualText${textString(copied)}>>BDC`;
      this.output = `${passage.before}${opening}\n${this.output}EMC\n`;
    }
    this.passage = key && { key, text: "", before: this.output };
    if (key) this.output = "";
  }

  /** Draws a run of text. Call `mark` or `beginText` first. */
  text(run: TextRun, x: number, baseline: number, color: string): void {
    // Build the inside of a TJ array, such as `one )-20(two`, where a number is a gap.
    const spacing = wordSpacingOf(run);
    let encoded = "";
    let gap = 0;
    for (const wordOrGap of run.wordsAndGaps) {
      if (typeof wordOrGap === "number") {
        gap += wordOrGap;
        continue;
      }
      if (gap !== 0) encoded += `)${-gap}(`;
      encoded += this.glyphs.encode(wordOrGap);
      // The operator Tw already adds `spacing` after a space, so take it off the next gap.
      gap = spacing && wordOrGap.isSpace ? -spacing : 0;
    }
    if (encoded === "") return;

    this.setColor(color);
    const { face } = run.styledFace;
    if (face.id !== this.face || run.size !== this.size) {
      this.write(`/${fontName(face.id)} ${number(run.size)} Tf`);
    }
    this.face = face.id;
    this.size = run.size;
    if (spacing !== undefined) this.setWordSpacing((spacing * run.size) / 1000);
    this.setTracking(run.tracking);
    this.moveTo(x, this.pageHeight - baseline, run.styledFace.slanted);
    // Record what is to be copied, in the open passage or else on the run itself.
    if (this.passage) this.passage.text += run.actualText ?? textOfRun(run);
    if (this.passage || run.actualText === undefined) this.write(`[(${encoded})]TJ`);
    else this.write(`/Span<</ActualText${textString(run.actualText)}>>BDC[(${encoded})]TJ EMC`);
  }

  /** Draws a run of text as filled shapes, which cannot be copied or searched. */
  outline(run: TextRun, x: number, baseline: number, color: string): void {
    this.setColor(color);
    this.output += outlinesOf(run, x, this.pageHeight - baseline);
  }

  fill(x: number, top: number, width: number, height: number, color: string): void {
    this.setColor(color);
    this.write(`${this.point(x, top + height)} ${number(width)} ${number(height)} re f`);
  }

  /** Draws lines through `points`, given as x, y, x, y… With `dotPitch`, the lines are dotted. */
  stroke(points: number[], weight: number, color: string, dotPitch?: number): void {
    const path = chunks(points, 2).map(
      ([x, y], index) => `${this.point(x!, y!)} ${index === 0 ? "m" : "l"}`,
    );
    const dots = dotPitch === undefined ? "" : `[0 ${dotPitch}]0 d `;
    const strokeColor = fillColor(color).toUpperCase(); // "rg" is for fills, and "RG" for strokes.
    this.write(`q ${strokeColor} ${number(weight)} w 1 J 1 j ${dots}${path.join(" ")} S Q`);
  }

  image(id: string, x: number, top: number, width: number, height: number): void {
    const [across, up] = [width, height].map((side) => number(Math.max(side, 0.01)));
    this.write(`q ${across} 0 0 ${up} ${this.point(x, top + height)} cm/${imageName(id)} Do Q`);
  }

  /** Resets word and letter spacing to 0, for a page number or the like that is inserted later. */
  resetSpacing(): void {
    this.setWordSpacing(0);
    this.setTracking(0);
  }

  /** Sets how wide the glyphs are, where 1 is normal, and whether they are painted at all. */
  setGlyphLook(widthScale: number, isVisible: boolean): void {
    this.write(`${number(widthScale * 100)} Tz ${isVisible ? 0 : 3} Tr`);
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

  write(operators: string): void {
    this.output += `${operators}\n`;
  }

  /** Returns the stream, with one byte per character. It restores the graphics state at its end. */
  finish(): string {
    this.close("graphics");
    return `q\n${this.output}Q\n`;
  }

  /** Starts a text object. Call it only for text that is inserted into content already marked. */
  beginText(): void {
    this.write("BT");
    this.inText = true;
    this.origin = { x: 0, y: 0 };
  }

  /** Ends the open passage and marked content, and the text object too unless text comes next. */
  private close(next: "text" | "graphics"): void {
    this.setPassage(undefined);
    if (this.isMarked) this.write("EMC");
    this.isMarked = false;
    if (this.inText && next !== "text") {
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

  /** Positions the next text, by a relative move if possible, since those compress far better. */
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
 * Returns the extra gap after each space of a justified run, which the operator `Tw` can set once
 * for all of them (ISO 32000-1, 9.3.3). Returns `undefined` if `Tw` would not affect the run.
 */
function wordSpacingOf({ styledFace, wordsAndGaps }: TextRun): number | undefined {
  // Tw acts only on a one-byte space, and only a compact face writes ASCII in single bytes.
  if (!styledFace.face.isCompact) return undefined;
  let spacing: number | undefined;
  for (let index = 0; index < wordsAndGaps.length; index++) {
    const wordOrGap = wordsAndGaps[index]!;
    if (typeof wordOrGap === "number") continue;
    const next = wordsAndGaps[index + 1];
    if (wordOrGap.isSpace) {
      if (next !== undefined) spacing ??= typeof next === "number" ? next : 0;
    } else if (wordOrGap.hasSpace) return 0; // Tw would also widen a space inside a word.
  }
  return spacing;
}

/**
 * Returns the operator that sets the fill colour to a "#rrggbb". Black and grey are written as grey
 * levels, which a press prints with black ink alone.
 */
function fillColor(color: string): string {
  return getOrInsert(colorOperators, color, () => {
    const levels = [1, 3, 5].map(
      (at) => Math.round(parseInt(color.slice(at, at + 2), 16) / 0.255) / 1000,
    );
    return new Set(levels).size === 1 ? `${levels[0]} g` : `${levels.join(" ")} rg`;
  });
}

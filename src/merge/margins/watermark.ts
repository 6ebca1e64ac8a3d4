// Draws a watermark across a page. Its letters are drawn as shapes, because real text would turn up
// in every line that it crosses when a reader copies or searches.
import { outlinesOf } from "../../typeset/draw/outlines.js";
import { number, reference } from "../../typeset/draw/syntax.js";
import type { MergeContext } from "../context.js";

/** The resource name of the watermark's drawing. */
export const WATERMARK = "Watermark";

/** Starts content that is marked as a watermark, which screen readers skip. */
const BEGIN_ARTIFACT = "/Artifact<</Type/Pagination/Subtype/Watermark>>BDC";
/** The watermark's grey. It is multiplied with the page, so it darkens but hides nothing. */
const GRAY = 0.9;
/** The greatest length of the text, as a fraction of the page's diagonal. */
const SHARE_OF_DIAGONAL = 0.68;
/** The length of the text and its largest font size, in the drawing's own units. */
const TEXT_LENGTH = 1000;
const MAX_FONT_SIZE = 190;

/** Writes the text as a reusable drawing centred on its origin, and returns a reference to it. */
export function writeWatermark({ design, writer, captions, glyphs }: MergeContext): string {
  const line = captions.typeset({ text: design.watermark, size: 1, color: "", bold: true });
  const size = Math.min(MAX_FONT_SIZE, TEXT_LENGTH / line.width);
  let content = `/Multiply gs ${GRAY} g\n`;
  for (const run of line.runs) {
    content += outlinesOf(run, (run.x - line.width / 2) * size, -size / 3, size);
    // Record the characters that no font has. A number in this list is a gap between words.
    for (const word of run.wordsAndGaps) {
      if (typeof word !== "number" && word.missingCharacter !== undefined) {
        glyphs.missingCharacters.add(word.missingCharacter);
      }
    }
  }
  const entries = {
    Type: "/XObject",
    Subtype: "/Form",
    BBox: `[${-TEXT_LENGTH} ${-TEXT_LENGTH} ${TEXT_LENGTH} ${TEXT_LENGTH}]`,
    Resources: "<</ExtGState<</Multiply<</BM/Multiply>>>>>>",
  };
  return reference(writer.putStream(entries, content));
}

export type PageBox = [left: number, bottom: number, right: number, top: number];

/**
 * Returns the operators that draw the watermark along the rising diagonal of a page. `rotation` is
 * the angle in degrees by which a viewer turns the page.
 */
export function placeWatermark([left, bottom, right, top]: PageBox, rotation = 0): string {
  const [width, height] = [right - left, top - bottom].map(
    (side) => (Math.abs(side) * SHARE_OF_DIAGONAL) / TEXT_LENGTH,
  ) as [number, number];
  // The number of quarter turns, from 0 to 3, decides which diagonal rises on the screen.
  const turns = (((Math.round(rotation / 90) || 0) % 4) + 4) % 4;
  const across = turns === 1 || turns === 2 ? -width : width;
  const up = turns >= 2 ? -height : height;
  const matrix = [across, up, -up, across].map((value) => value.toFixed(4)).join(" ");
  return `${BEGIN_ARTIFACT} q ${matrix} ${number((left + right) / 2)} ${number((bottom + top) / 2)} cm/${WATERMARK} Do Q EMC\n`;
}

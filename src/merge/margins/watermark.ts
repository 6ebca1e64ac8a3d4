// A watermark is drawn as outlines. As text it would turn up in every line that it crosses.
import { outlinesOf } from "../../typeset/draw/outlines.js";
import { number, reference } from "../../typeset/draw/syntax.js";
import type { MergeContext } from "../context.js";

export const WATERMARK = "Watermark";

const BEGIN_ARTIFACT = "/Artifact<</Type/Pagination/Subtype/Watermark>>BDC";
/** It is multiplied with the page, so it darkens the paper and hides nothing. */
const GRAY = 0.9;
const SHARE_OF_DIAGONAL = 0.68;
/** In the form's own units: the length of the text, and the largest that its letters may be. */
const TEXT_LENGTH = 1000;
const MAX_FONT_SIZE = 190;

/** Writes the text as a form that is centred on its origin, and returns a reference to it. */
export function writeWatermark({ design, writer, captions, glyphs }: MergeContext): string {
  const line = captions.typeset({ text: design.watermark, size: 1, color: "", bold: true });
  const size = Math.min(MAX_FONT_SIZE, TEXT_LENGTH / line.width);
  let content = `/Multiply gs ${GRAY} g\n`;
  for (const run of line.runs) {
    content += outlinesOf(run, (run.x - line.width / 2) * size, -size / 3, size);
    for (const word of run.parts) {
      if (typeof word !== "number" && word.missing !== undefined) glyphs.missing.add(word.missing);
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

/** The operators that lay it along the rising diagonal of a page that is shown turned by so many degrees. */
export function placeWatermark([left, bottom, right, top]: PageBox, rotation = 0): string {
  const [width, height] = [right - left, top - bottom].map(
    (side) => (Math.abs(side) * SHARE_OF_DIAGONAL) / TEXT_LENGTH,
  ) as [number, number];
  const turns = (((Math.round(rotation / 90) || 0) % 4) + 4) % 4;
  const across = turns === 1 || turns === 2 ? -width : width;
  const up = turns >= 2 ? -height : height;
  const matrix = [across, up, -up, across].map((value) => value.toFixed(4)).join(" ");
  return `${BEGIN_ARTIFACT} q ${matrix} ${number((left + right) / 2)} ${number((bottom + top) / 2)} cm/${WATERMARK} Do Q EMC\n`;
}

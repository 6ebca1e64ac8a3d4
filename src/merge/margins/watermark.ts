// A watermark is drawn as outlines. As text it would turn up in every line that it crosses.
import { number, reference } from "../../typeset/draw/syntax.js";
import { pathSteps } from "../../typeset/text/face.js";
import type { MergeContext } from "../context.js";

export const WATERMARK = "Watermark";

const MARKER = "/Artifact<</Type/Pagination/Subtype/Watermark>>BDC";
/** It is multiplied with the page, so it darkens the paper and hides nothing. */
const GRAY = 0.9;
const SHARE_OF_DIAGONAL = 0.68;
/** In the form's own units: the length of the text, and the largest that its letters may be. */
const LENGTH = 1000;
const LARGEST_SIZE = 190;

/** Writes the text as a form that is centred on its origin, and returns a reference to it. */
export function writeWatermark({ design, writer, captions, glyphs }: MergeContext): string {
  const line = captions.set({ text: design.watermark, size: 1, color: "", bold: true });
  const size = Math.min(LARGEST_SIZE, LENGTH / line.width);
  let content = `/Multiply gs ${GRAY} g\n`;
  let x = (-line.width * size) / 2;
  for (const word of line.runs.flatMap(({ parts }) => parts)) {
    if (typeof word === "number") continue;
    if (word.missing !== undefined) glyphs.missing.add(word.missing);
    const em = size * word.cut.scale;
    word.codes.forEach((code, index) => {
      const { path: outline, unit } = word.cut.face.outlineOf(code);
      const scale = (em * unit).toFixed(6);
      if (outline) {
        content += `q ${scale} 0 0 ${scale} ${number(x)} ${number(-size / 3)} cm ${toOperators(outline)} f Q\n`;
      }
      x += (word.advances[index]! * em) / 1000;
    });
  }
  const entries = {
    Type: "/XObject",
    Subtype: "/Form",
    BBox: `[${-LENGTH} ${-LENGTH} ${LENGTH} ${LENGTH}]`,
    Resources: "<</ExtGState<</Multiply<</BM/Multiply>>>>>>",
  };
  return reference(writer.putStream(entries, content));
}

/** The operators that lay it along the diagonal of a box. */
export function placeWatermark([left, bottom, right, top]: [
  number,
  number,
  number,
  number,
]): string {
  const [across, up] = [right - left, top - bottom].map(
    (side) => (side * SHARE_OF_DIAGONAL) / LENGTH,
  ) as [number, number];
  const matrix = [across, up, -up, across].map((value) => value.toFixed(4)).join(" ");
  return `${MARKER} q ${matrix} ${number((left + right) / 2)} ${number((bottom + top) / 2)} cm/${WATERMARK} Do Q EMC\n`;
}

function toOperators(outline: string): string {
  let pen = [0, 0];
  const steps = pathSteps(outline).map(({ command, values }) => {
    const points = command === "Q" ? asCubic(pen, values) : values;
    if (values.length > 0) pen = values.slice(-2);
    return [...points.map(number), { M: "m", L: "l", Z: "h" }[command] ?? "c"].join(" ");
  });
  return steps.join(" ");
}

function asCubic(start: number[], [controlX, controlY, ...end]: number[]): number[] {
  const towardsControl = ([x, y]: number[]): number[] => [
    (x! + 2 * controlX!) / 3,
    (y! + 2 * controlY!) / 3,
  ];
  return [...towardsControl(start), ...towardsControl(end), ...end];
}

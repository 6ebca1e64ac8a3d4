// Draws text as filled shapes, which no viewer can copy or search.
import { pathSteps } from "../text/face.js";
import type { TextRun } from "../text/lines.js";
import { number } from "./syntax.js";

/** Returns the operators that draw a run, enlarged by `zoom`. Here y counts up, as in PDF. */
export function outlinesOf(run: TextRun, start: number, baseline: number, zoom = 1): string {
  const em = run.size * zoom; // Gaps and advances are in thousandths of this.
  let operators = "";
  let x = start;
  for (const wordOrGap of run.wordsAndGaps) {
    if (typeof wordOrGap === "number") {
      x += (wordOrGap * em) / 1000;
      continue;
    }
    wordOrGap.codes.forEach((code, index) => {
      const { path, unit } = wordOrGap.styledFace.face.outlineOf(code);
      const scale = (em * unit).toFixed(6);
      if (path) {
        operators += `q ${scale} 0 0 ${scale} ${number(x)} ${number(baseline)} cm ${toOperators(path)} f Q\n`;
      }
      x += (wordOrGap.advances[index]! * em) / 1000;
    });
  }
  return operators;
}

/** Converts an SVG path into PDF path operators. */
function toOperators(outline: string): string {
  let pen = [0, 0];
  const steps = pathSteps(outline).map(({ command, values }) => {
    const points = command === "Q" ? asCubic(pen, values) : values;
    if (values.length > 0) pen = values.slice(-2);
    return [...points.map(number), { M: "m", L: "l", Z: "h" }[command] ?? "c"].join(" ");
  });
  return steps.join(" ");
}

/** Converts a quadratic Bézier curve, which PDF lacks, into the points of the same cubic curve. */
function asCubic(start: number[], [controlX, controlY, ...end]: number[]): number[] {
  const towardsControl = ([x, y]: number[]): number[] => [
    (x! + 2 * controlX!) / 3,
    (y! + 2 * controlY!) / 3,
  ];
  return [...towardsControl(start), ...towardsControl(end), ...end];
}

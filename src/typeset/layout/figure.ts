import type { Figure } from "../../model/document.js";
import type { Galley } from "./galley.js";
import { makeTag, type Scope } from "./scope.js";

/** A little under the web's 0.75, as the text is smaller than a browser's too. */
export const POINTS_PER_PIXEL = 0.66;
/** Leaves room for a heading above and a caption below. */
const TALLEST_SHARE = 0.72;

export function setFigure({ image, alt, ...wanted }: Figure, scope: Scope, galley: Galley): void {
  const { job, gap } = scope;
  const scale = Math.min(
    POINTS_PER_PIXEL,
    scope.width / wanted.width,
    (job.pageHeight * TALLEST_SHARE) / wanted.height,
  );
  const width = wanted.width * scale;
  const height = wanted.height * scale;
  const x = scope.x + (scope.width - width) / 2;
  const tag = makeTag(job, scope.tag, "Figure", { alt });
  // The baseline is where a list's marker would stand.
  const ascent = Math.min(height, scope.text.size);

  galley.space(gap * 1.5);
  galley.add(
    height,
    ascent,
    [{ kind: "image", x, top: -ascent, width, height, image, tag }],
    job.sequence++,
  );
  galley.space(gap * 1.5);
}

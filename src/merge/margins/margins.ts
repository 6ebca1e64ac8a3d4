import type { PageDetail } from "../../model/part.js";
import type { Canvas } from "../../typeset/draw/canvas.js";
import type { MergeContext } from "../context.js";
import type { PlacedSection } from "../page-map.js";
import { drawChangeBars } from "./change-bars.js";
import { drawPageReferences } from "./page-references.js";
import { drawFurniture } from "./running-heads.js";

/** Draws all that the merge adds around a page's text. `index` counts from the section's first. */
export function drawMargins(
  canvas: Canvas,
  detail: PageDetail,
  section: PlacedSection,
  index: number,
  context: MergeContext,
): void {
  const page = section.firstPage + index;
  if (context.design.edition === "print") {
    drawPageReferences(canvas, detail, section, page, context);
  }
  drawChangeBars(canvas, detail.changes, page, context);
  drawFurniture(canvas, section, index, context);
}

// Draws the marks in the outer margin that show what has changed since an earlier version.
import type { ChangedStretch, PageDetail } from "../../model/chapter-pdf.js";
import { overhangOf } from "../../template/design.js";
import { ARTIFACT, type Canvas } from "../../typeset/draw/canvas.js";
import type { MergeContext } from "../context.js";

/** The distance from the text to the middle of a bar. All these lengths are in points. */
const DISTANCE_FROM_TEXT = 5;
const BAR_WIDTH = 2;
/** Bars that are no further apart than this, about a gap between paragraphs, are joined. */
const MAX_JOINED_GAP = 9;
const WEDGE_HALF_HEIGHT = 2.6;

/** Draws a bar beside each changed range of a page, and a wedge (a triangle) at each removal. */
export function drawChangeBars(
  canvas: Canvas,
  { changes, isWide }: PageDetail,
  page: number,
  { design, pages }: MergeContext,
): void {
  if (changes.length === 0) return;
  const { margins, paper, colors } = design;
  const outwards = pages.isLeftHand(page) ? -1 : 1;
  const edge = outwards < 0 ? margins.outer : paper.width - margins.outer;
  // The bars of a page stay in one line, outside anything that extends into the margin.
  const x = edge + outwards * (DISTANCE_FROM_TEXT + (isWide ? overhangOf(design) : 0));
  canvas.mark(ARTIFACT, "graphics");

  // Join the ranges that overlap or nearly touch.
  const bars: ChangedStretch[] = [];
  const ranges = changes.filter(({ top, bottom }) => bottom > top);
  for (const { top, bottom } of ranges.sort((a, b) => a.top - b.top)) {
    const last = bars.at(-1);
    if (last && top - last.bottom <= MAX_JOINED_GAP) last.bottom = Math.max(last.bottom, bottom);
    else bars.push({ top, bottom });
  }
  for (const { top, bottom } of bars) {
    canvas.fill(x - BAR_WIDTH / 2, top, BAR_WIDTH, bottom - top, colors.accent);
  }

  // A range with no height is a removal, and gets a wedge that points at the text.
  const removals = changes.filter(({ top, bottom }) => top === bottom);
  const back = x + outwards * WEDGE_HALF_HEIGHT * 1.5;
  const tip = x - (outwards * WEDGE_HALF_HEIGHT) / 2;
  for (const y of new Set(removals.map(({ top }) => top))) {
    const [upper, lower] = [y - WEDGE_HALF_HEIGHT, y + WEDGE_HALF_HEIGHT];
    canvas.stroke([back, upper, tip, y, back, lower, back, upper], 1, colors.accent);
  }
}

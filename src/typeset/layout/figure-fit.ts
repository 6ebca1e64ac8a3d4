// Shrinks a figure that just fails to fit on a page, rather than leave a large empty space.
// The galley is the endless column of strips (lines and images) that pages are cut from.
import { BREAK_PENALTY, type Galley, type Strip } from "./galley.js";
import { findCut, footnotesHeight, headersHeight, type PageCut, type Room } from "./page-break.js";

/** A figure is shrunk only if at least this share of the page would otherwise be left empty. */
const MIN_EMPTY_SHARE = 0.12;
/** A figure that would have to shrink below this scale moves to the next page instead. */
const MIN_SCALE = 0.6;
/** An image up to this many points tall is an icon or a divider, and is never shrunk. */
const MAX_ICON_HEIGHT = 40;

/**
 * Finds where to end the page that starts at strip `start`. If the next figure would leave a large
 * empty space by moving to the next page, it is first shrunk to fit, which changes the galley.
 */
export function cutWithFigure(galley: Galley, start: number, room: Room): PageCut {
  const { strips } = galley;
  const cut = findCut(strips, start, room);
  const limit = cut.top + room.height - headersHeight(cut.headers) - footnotesHeight(cut, room);
  const isNearlyFull = limit - cut.bottom < MIN_EMPTY_SHARE * room.height;
  if (cut.end === strips.length || isNearlyFull) return cut;

  // Find the figure. It must fit with the strips tied to it, such as a heading and a caption.
  const index = strips.findIndex(
    (strip, at) => at >= cut.end && (strip.top > limit || isFigure(strip)),
  );
  const figure = strips[index];
  if (!figure || !isFigure(figure)) return cut;
  // A strip is tied to the next if its penalty, the cost of a page break after it, is prohibitive.
  let end = index;
  while (end < strips.length - 1 && strips[end]!.penalty >= BREAK_PENALTY.widow) end++;
  const image = figure.items.find((item) => item.kind === "image")!;
  const excess = strips[end]!.bottom - limit + 0.01;
  const scale = 1 - excess / image.height;
  // A figure with strips beside it, as in a table row, is not shrunk.
  const standsAlone =
    (strips[index - 1]?.bottom ?? -Infinity) <= figure.top + 0.01 &&
    (strips[index + 1]?.top ?? Infinity) >= figure.bottom - 0.01;
  if (scale < MIN_SCALE || scale >= 1 || !standsAlone) return cut;

  // Shrink the image, its link and its change bar, then move up everything below them.
  for (const item of figure.items) {
    if (item.kind === "change" && item.height > 0) item.height -= excess;
    if (item.kind !== "image" && item.kind !== "link") continue;
    item.x += (item.width * (1 - scale)) / 2;
    item.width *= scale;
    item.height = item.height! * scale;
  }
  const edge = figure.baseline + 0.01;
  const raised = (y: number): number => (y > edge ? Math.max(edge, y - excess) : y);
  for (const strip of strips.slice(index)) strip.baseline = raised(strip.baseline);
  for (const area of [...strips.slice(index), ...galley.panels]) {
    Object.assign(area, { top: raised(area.top), bottom: raised(area.bottom) });
  }
  galley.y = raised(galley.y);
  return findCut(strips, start, room);
}

function isFigure({ items }: Strip): boolean {
  return items.some((item) => item.kind === "image" && item.height > MAX_ICON_HEIGHT);
}

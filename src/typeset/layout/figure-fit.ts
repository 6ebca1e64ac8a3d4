import { BREAK_PENALTY, type Galley, remapY, type Strip } from "./galley.js";
import { findCut, footnotesHeight, type PageCut, type Room } from "./page-break.js";

/** A hole of this share of the page is worth a smaller figure, down to this share of its size. */
const MIN_EMPTY_SHARE = 0.12;
const MIN_SCALE = 0.6;
/** In points. Anything lower is an icon or a rule. */
const MAX_ICON_HEIGHT = 40;

/** Finds the end of a page, having first shrunk a figure that would leave a hole by moving on. */
export function cutWithFigure(galley: Galley, start: number, room: Room): PageCut {
  const { strips } = galley;
  const cut = findCut(strips, start, room);
  const limit = cut.top + room.height - footnotesHeight(cut, room);
  if (
    cut.end === strips.length ||
    cut.headers.length > 0 ||
    limit - cut.bottom < MIN_EMPTY_SHARE * room.height
  ) {
    return cut;
  }

  // The figure comes with what is tied to it, such as a heading above and a caption below.
  const index = strips.findIndex(
    (strip, at) => at >= cut.end && (strip.top > limit || isFigure(strip)),
  );
  const figure = strips[index];
  if (!figure || !isFigure(figure)) return cut;
  let end = index;
  while (end < strips.length - 1 && strips[end]!.penalty >= BREAK_PENALTY.widow) end++;
  const image = figure.items.find((item) => item.kind === "image")!;
  const excess = strips[end]!.bottom - limit + 0.01;
  const scale = 1 - excess / image.height;
  const standsAlone =
    strips[index - 1]!.bottom <= figure.top + 0.01 &&
    (strips[index + 1]?.top ?? Infinity) >= figure.bottom - 0.01;
  if (scale < MIN_SCALE || scale >= 1 || !standsAlone) return cut;

  for (const item of figure.items) {
    if (item.kind === "change" && item.height > 0) item.height -= excess;
    if (item.kind !== "image" && item.kind !== "link") continue;
    item.x += (item.width * (1 - scale)) / 2;
    item.width *= scale;
    item.height = item.height! * scale;
  }
  const edge = figure.baseline + 0.01;
  const raised = (y: number): number => (y > edge ? Math.max(edge, y - excess) : y);
  remapY(strips.slice(index), galley.panels, raised);
  galley.y = raised(galley.y);
  return findCut(strips, start, room);
}

function isFigure({ items }: Strip): boolean {
  return items.some((item) => item.kind === "image" && item.height > MAX_ICON_HEIGHT);
}

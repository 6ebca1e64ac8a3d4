// Plans a document's last pages, to avoid a nearly empty last page and to balance its columns.
// The galley is the endless column of strips (lines and images) that pages are cut from.
import type { Strip } from "./galley.js";
import { findCut, type Room } from "./page-break.js";

/**
 * A last page that is filled less than `last` takes text from the page before it, for as long as
 * that page stays filled to `beforeLast`.
 */
const MIN_FILL = { last: 0.14, beforeLast: 0.75 };

type RoomOf = (index: number) => Room;

/**
 * Returns how many points to shorten frames by, keyed by frame index, to balance the last columns
 * or to push more text onto a nearly empty last page. A frame is a page, or one column of a page.
 * `strips` is the rest of the galley, which starts the frame with the index `firstFrame`.
 */
export function planEnding(
  strips: Strip[],
  firstFrame: number,
  columns: number,
  roomOf: RoomOf,
): Map<number, number> {
  const frameHeights = (shortenings = new Map<number, number>()): number[] =>
    fillFrames(strips, firstFrame, (index) => {
      const room = roomOf(index);
      return { ...room, height: room.height - (shortenings.get(index) ?? 0) };
    });
  const pagesOf = (frames: number[]): number => Math.ceil((firstFrame + frames.length) / columns);
  const { height } = roomOf(firstFrame + columns);
  const frames = frameHeights();
  const lastPageFrame = (pagesOf(frames) - 1) * columns;
  const shortened = (from: number, count: number, amount: number): Map<number, number> =>
    new Map(Array.from({ length: count }, (_, index) => [from + index, amount]));

  let best = new Map<number, number>();
  if (columns > 1) {
    // Balance the columns: lengthen them from 1/12 of the page, until they need no extra page.
    for (let amount = height; amount > 0; amount -= height / 60) {
      const trial = shortened(lastPageFrame, columns, amount - height / 12);
      if (pagesOf(frameHeights(trial)) === pagesOf(frames)) return trial;
    }
  } else if (lastPageFrame > firstFrame) {
    // Shorten the page before the last, until the last has enough text or the other too little.
    for (let amount = 0; amount < height; amount += height / 50) {
      const trial = shortened(lastPageFrame - 1, 1, amount);
      const heights = frameHeights(trial);
      if (heights.length > frames.length || heights.at(-2)! < MIN_FILL.beforeLast * height) break;
      best = trial;
      if (heights.at(-1)! >= MIN_FILL.last * height) break;
    }
  }
  return best;
}

/** Cuts strips into frames as a trial, and returns the height of the text in each frame. */
function fillFrames(strips: Strip[], firstFrame: number, roomOf: RoomOf): number[] {
  const heights: number[] = [];
  for (let start = 0; start < strips.length;) {
    const { end, top, bottom } = findCut(strips, start, roomOf(firstFrame + heights.length));
    heights.push(bottom - top);
    start = end;
  }
  return heights;
}

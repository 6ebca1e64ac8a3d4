// Plans a document's last pages, to avoid a nearly empty last page and to balance its columns.
// The galley is the endless column of strips (lines and images) that pages are cut from.
import { sum } from "../../base/collections.js";
import { type Galley, remapY, type Strip } from "./galley.js";
import { findCut, type Room } from "./page-break.js";
import { respacingMap } from "./spacing.js";

/** If less than this share of the last page is filled, the text is squeezed to avoid that page. */
const SQUEEZE_BELOW_FILL = 0.5;
/** A last page filled less than this is nearly empty. If it must stay, it gets more text. */
const MIN_LAST_PAGE_FILL = 0.26;
// The largest shares that are taken from the spaces between blocks, and from the line heights.
const MAX_GAP_SQUEEZE = 0.5;
const MAX_LINE_SQUEEZE = 0.04;
/** The fractions of the maximum squeeze that are tried, gentlest first. */
const SQUEEZE_STEPS = [0.25, 0.5, 0.75, 1];

type RoomOf = (index: number) => Room;

/**
 * Squeezes the rest of the galley, in place, if it then needs a page less. Returns how many
 * points to shorten frames by, keyed by frame index, to balance the last columns or to push more
 * text onto a nearly empty last page. A frame is a page, or one column of a page, and `firstFrame`
 * is the index of the frame that the galley now starts with.
 */
export function planEnding(
  galley: Galley,
  firstFrame: number,
  columns: number,
  roomOf: RoomOf,
): Map<number, number> {
  const frameHeights = (strips: Strip[], shortenings = new Map<number, number>()): number[] =>
    fillFrames(strips, firstFrame, (index) => {
      const room = roomOf(index);
      return { ...room, height: room.height - (shortenings.get(index) ?? 0) };
    });
  const pagesOf = (frames: number[]): number => Math.ceil((firstFrame + frames.length) / columns);
  const { height } = roomOf(firstFrame + columns);
  let frames = frameHeights(galley.strips);
  const lastPageStart = (): number => (pagesOf(frames) - 1) * columns;
  const lastPageFill = (): number =>
    sum(frames.slice(lastPageStart() - firstFrame)) / (height * columns);

  if (lastPageStart() > firstFrame && lastPageFill() < SQUEEZE_BELOW_FILL) {
    // A page that is not nearly empty is worth only a squeeze too slight to notice.
    const steps = lastPageFill() < MIN_LAST_PAGE_FILL ? SQUEEZE_STEPS : SQUEEZE_STEPS.slice(0, 2);
    for (const step of steps) {
      const trial = galley.strips.map((strip) => ({ ...strip }));
      const spacing = { gaps: 1 - step * MAX_GAP_SQUEEZE, lines: 1 - step * MAX_LINE_SQUEEZE };
      remapY(trial, [], respacingMap(trial, spacing));
      if (pagesOf(frameHeights(trial)) >= pagesOf(frames)) continue;
      remapY(galley.strips, galley.panels, respacingMap(galley.strips, spacing));
      frames = frameHeights(galley.strips);
      break;
    }
  }

  const lastPageFrame = lastPageStart();
  const shortened = (from: number, count: number, amount: number): Map<number, number> =>
    new Map(Array.from({ length: count }, (_, index) => [from + index, amount]));
  if (columns > 1) {
    // Balance the columns: lengthen them from 1/12 of the page, until they need no extra page.
    for (let amount = height; amount > 0; amount -= height / 60) {
      const trial = shortened(lastPageFrame, columns, amount - height / 12);
      if (pagesOf(frameHeights(galley.strips, trial)) === pagesOf(frames)) return trial;
    }
  } else if (lastPageFrame > firstFrame && lastPageFill() < MIN_LAST_PAGE_FILL) {
    // Shorten the page before the last, until enough text has moved to the last page.
    for (let amount = height / 50; amount <= MIN_LAST_PAGE_FILL * height; amount += height / 50) {
      const trial = shortened(lastPageFrame - 1, 1, amount);
      const heights = frameHeights(galley.strips, trial);
      const hasSameFrameCount = heights.length === frames.length;
      if (hasSameFrameCount && heights.at(-1)! >= MIN_LAST_PAGE_FILL * height) return trial;
    }
  }
  return new Map();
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

// How a document ends: never on a page with a few lines, and with columns of one length.
import { sum } from "../../base/collections.js";
import { type Galley, remapY, type Strip } from "./galley.js";
import { findCut, type Room } from "./page-break.js";
import { respacingMap } from "./spacing.js";

/** A last page that is filled less than the first share is pulled back if it can be. One under the second is else given more. */
const SQUEEZE_BELOW_FILL = 0.5;
const MIN_LAST_PAGE_FILL = 0.26;
// The most that is taken from the spaces between blocks, and from the lines themselves.
const MAX_GAP_SQUEEZE = 0.5;
const MAX_LINE_SQUEEZE = 0.04;
const SQUEEZE_STEPS = [0.25, 0.5, 0.75, 1];

type RoomOf = (index: number) => Room;

/**
 * Tightens the rest of a galley if that saves its last page. Returns how much shorter to run which
 * frames, if that is the remedy. `first` is the index of the frame that the galley starts with.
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
    // A page that is not nearly empty is worth only a squeeze that nobody sees.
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
    for (let amount = height; amount > 0; amount -= height / 60) {
      const trial = shortened(lastPageFrame, columns, amount - height / 12);
      if (pagesOf(frameHeights(galley.strips, trial)) === pagesOf(frames)) return trial;
    }
  } else if (lastPageFrame > firstFrame && lastPageFill() < MIN_LAST_PAGE_FILL) {
    for (let amount = height / 50; amount <= MIN_LAST_PAGE_FILL * height; amount += height / 50) {
      const trial = shortened(lastPageFrame - 1, 1, amount);
      const heights = frameHeights(galley.strips, trial);
      const hasSameFrameCount = heights.length === frames.length;
      if (hasSameFrameCount && heights.at(-1)! >= MIN_LAST_PAGE_FILL * height) return trial;
    }
  }
  return new Map();
}

/** The height of the text in each frame that some strips would be cut into. */
function fillFrames(strips: Strip[], firstFrame: number, roomOf: RoomOf): number[] {
  const heights: number[] = [];
  for (let start = 0; start < strips.length;) {
    const { end, top, bottom } = findCut(strips, start, roomOf(firstFrame + heights.length));
    heights.push(bottom - top);
    start = end;
  }
  return heights;
}

// How a document ends: never on a page with a few lines, and with columns of one length.
import { sum } from "../../base/collections.js";
import { type Galley, remapY, type Strip } from "./galley.js";
import { findCut, type Room } from "./page-break.js";
import { respaced } from "./spacing.js";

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
  first: number,
  columns: number,
  roomOf: RoomOf,
): Map<number, number> {
  const fill = (strips: Strip[], shortenings = new Map<number, number>()): number[] =>
    fillFrames(strips, first, (index) => {
      const room = roomOf(index);
      return { ...room, height: room.height - (shortenings.get(index) ?? 0) };
    });
  const pagesOf = (frames: number[]): number => Math.ceil((first + frames.length) / columns);
  const { height } = roomOf(first + columns);
  let frames = fill(galley.strips);
  const lastPageStart = (): number => (pagesOf(frames) - 1) * columns;
  const tail = (): number => sum(frames.slice(lastPageStart() - first)) / (height * columns);

  if (lastPageStart() > first && tail() < SQUEEZE_BELOW_FILL) {
    // A page that is not nearly empty is worth only a squeeze that nobody sees.
    for (const step of tail() < MIN_LAST_PAGE_FILL ? SQUEEZE_STEPS : SQUEEZE_STEPS.slice(0, 2)) {
      const trial = galley.strips.map((strip) => ({ ...strip }));
      const spacing = { gaps: 1 - step * MAX_GAP_SQUEEZE, lines: 1 - step * MAX_LINE_SQUEEZE };
      remapY(trial, [], respaced(trial, spacing));
      if (pagesOf(fill(trial)) >= pagesOf(frames)) continue;
      remapY(galley.strips, galley.panels, respaced(galley.strips, spacing));
      frames = fill(galley.strips);
      break;
    }
  }

  const last = lastPageStart();
  const shortened = (from: number, count: number, amount: number): Map<number, number> =>
    new Map(Array.from({ length: count }, (_, index) => [from + index, amount]));
  if (columns > 1) {
    for (let amount = height; amount > 0; amount -= height / 60) {
      const trial = shortened(last, columns, amount - height / 12);
      if (pagesOf(fill(galley.strips, trial)) === pagesOf(frames)) return trial;
    }
  } else if (last > first && tail() < MIN_LAST_PAGE_FILL) {
    for (let amount = height / 50; amount <= MIN_LAST_PAGE_FILL * height; amount += height / 50) {
      const trial = shortened(last - 1, 1, amount);
      const filled = fill(galley.strips, trial);
      if (filled.length === frames.length && filled.at(-1)! >= MIN_LAST_PAGE_FILL * height)
        return trial;
    }
  }
  return new Map();
}

/** The height of the text in each frame that some strips would be cut into. */
function fillFrames(strips: Strip[], first: number, roomOf: RoomOf): number[] {
  const heights: number[] = [];
  for (let start = 0; start < strips.length;) {
    const { end, top, bottom } = findCut(strips, start, roomOf(first + heights.length));
    heights.push(bottom - top);
    start = end;
  }
  return heights;
}

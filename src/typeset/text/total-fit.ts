// Chooses the line breaks with the fewest demerits (the lowest cost) over a whole paragraph, as in
// Knuth and Plass, "Breaking paragraphs into lines" (1981). Each possible break looks back only as
// far as one line reaches, so the time is linear. A piece is a word or less, with a penalty for a
// break after it. Stretch and shrink are how far the gaps between pieces may grow and narrow.
import { PENALTY, type Piece } from "./pieces.js";

/** The room that a paragraph's lines have. Lengths are in thousandths of a point. */
export interface LineConstraints {
  /** The width of a line that starts the paragraph or follows a forced break. */
  first: number;
  /** The width of a line that wraps from the line above. It is never more than `first`. */
  rest: number;
  /** How far the letters of a justified line may move apart, or together. */
  letterFlex: number;
}

export interface FittedLine {
  /** The line has the pieces from index `start` up to, but not including, `end`. */
  start: number;
  end: number;
  /** How loose the line is. At 1 its gaps use all their stretch, and at -1 all their shrink. */
  ratio: number;
}

/** A point at which a line may end, with the best way found to get there. */
interface Breakpoint {
  /** The index of the next piece. */
  end: number;
  /** The total width, stretch and shrink of all the pieces before this point. */
  width: number;
  stretch: number;
  shrink: number;
  hyphenated: boolean;
  /** Whether this is a forced break or the start of the paragraph. */
  isForcedBreak: boolean;
  /** The lowest cost of getting here from the last forced break. */
  demerits: number;
  /** The ratio and the start of the line that ends here, on the cheapest way to get here. */
  ratio: number;
  previous: Breakpoint | undefined;
}

const START: Breakpoint = {
  end: 0,
  width: 0,
  stretch: 0,
  shrink: 0,
  hyphenated: false,
  isForcedBreak: true,
  demerits: 0,
  ratio: 0,
  previous: undefined,
};

/** A line that would need a higher ratio than this is too loose to be justified. */
export const MAX_RATIO = 2.5;

/** What is added to each line's badness (its cost for looseness). More favours fewer lines. */
const LINE_COST = 10;
// Extra demerits for ugly breaks. A larger cost accepts looser lines in order to avoid the break.
const STACKED_HYPHENS_COST = 30_000;
const HYPHEN_BEFORE_LAST_LINE_COST = 8000;
/** The cost of neighbouring lines whose ratios differ widely. */
const UNEVEN_NEIGHBOURS_COST = 3000;
/** The cost of a stub (a very short last line), and of a stub that follows a hyphen. */
const STUB_LINE_COST = 2500;
const STUB_SYLLABLE_COST = 300_000;
/** A last line is a stub if it fills less than this share of the text width. */
const STUB_SHARE = 0.08;
/** In ragged (unjustified) text, a line that is short by this share of its width has ratio 1. */
const RAG_SHARE = 0.25;

export function fitLines(
  pieces: readonly Piece[],
  constraints: LineConstraints,
  alignment: "justified" | "ragged",
): FittedLine[] {
  const justified = alignment === "justified";
  const points = [START];
  // The index of the earliest point that can still start a line which is not too long.
  let firstReachable = 0;
  let [width, stretch, shrink] = [0, 0, 0];

  for (let index = 0; index < pieces.length; index++) {
    const piece = pieces[index]!;
    width += piece.width + piece.space;
    stretch += piece.stretch + piece.letters * constraints.letterFlex;
    shrink += justified ? piece.shrink + piece.letters * constraints.letterFlex : 0;
    if (piece.penalty === PENALTY.never) continue;

    const point = { ...START, end: index + 1, width, stretch, shrink };
    point.hyphenated = piece.hyphen > 0;
    point.isForcedBreak = piece.penalty === PENALTY.forced;
    firstReachable = chooseStart(point, piece, points, firstReachable, constraints, justified);
    points.push(point);
    if (point.isForcedBreak) {
      firstReachable = points.length - 1;
      point.demerits = 0; // Nothing after a forced break can change what came before it.
    }
  }

  // Follow the best way back from the end of the paragraph.
  const lines: FittedLine[] = [];
  for (let point = points[points.length - 1]!; point.previous; point = point.previous) {
    lines.push({ start: point.previous.end, end: point.end, ratio: justified ? point.ratio : 0 });
  }
  return lines.reverse();
}

/**
 * Links `point` to the best start for a line that ends with the piece `last`, trying `points` from
 * the index `from` on. Returns the index of the first point that later lines can still start at.
 */
function chooseStart(
  point: Breakpoint,
  last: Piece,
  points: readonly Breakpoint[],
  from: number,
  constraints: LineConstraints,
  justified: boolean,
): number {
  // Letter spacing after the line's last visible glyph moves nothing, so it does not count.
  const trailingFlex =
    Math.min(last.letters, Number(last.space > 0) + Number(last.hyphen === 0)) *
    constraints.letterFlex;
  let firstReachable = from;
  for (let index = from; index < points.length; index++) {
    const start = points[index]!;
    const room = start.isForcedBreak ? constraints.first : constraints.rest;
    const slack = room - (point.width - start.width - last.space + last.hyphen);
    const maxShrink = point.shrink - start.shrink - (justified ? last.shrink + trailingFlex : 0);
    const isOverfull = slack + maxShrink < 0;
    // Skip a line that is too long, unless no shorter one exists: some solution must remain.
    if (isOverfull && index < points.length - 1) {
      if (index === firstReachable && slack + maxShrink + last.hyphen < 0) firstReachable++;
      continue;
    }

    // Work out how far the gaps must stretch or shrink to take up the slack.
    const maxStretch = justified
      ? point.stretch - start.stretch - last.stretch - trailingFlex
      : room * RAG_SHARE;
    let ratio = 0;
    if (slack < 0 && !isOverfull) ratio = slack / maxShrink;
    else if (slack > 0 && !point.isForcedBreak) ratio = slack / Math.max(maxStretch, 1);
    // Once a start is found, stop at a line that is too loose: later starts give shorter lines.
    if (ratio > MAX_RATIO && point.previous) break;

    // Add up the demerits of this way, and keep it if it is the best so far.
    const badness = 100 * Math.abs(ratio) ** (justified ? 3 : 2);
    let demerits = start.demerits + (LINE_COST + badness) ** 2 + last.penalty ** 2;
    if (start.hyphenated && point.hyphenated) demerits += STACKED_HYPHENS_COST;
    if (start.hyphenated && point.isForcedBreak) demerits += HYPHEN_BEFORE_LAST_LINE_COST;
    if (justified && Math.abs(ratio - start.ratio) > 1.5) demerits += UNEVEN_NEIGHBOURS_COST;
    if (point.isForcedBreak && !start.isForcedBreak && slack > room * (1 - STUB_SHARE)) {
      demerits += start.hyphenated ? STUB_SYLLABLE_COST : STUB_LINE_COST;
    }
    if (!point.previous || demerits < point.demerits) {
      point.demerits = demerits;
      point.ratio = ratio;
      point.previous = start;
    }
  }
  return firstReachable;
}

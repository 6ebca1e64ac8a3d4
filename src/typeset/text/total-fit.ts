// Knuth and Plass, "Breaking paragraphs into lines" (1981): the breaks with the least demerits
// over the whole paragraph. A break looks back only as far as a line reaches, so time is linear.
import { PENALTY, type Piece } from "./pieces.js";

export interface LineConstraints {
  /** The width of a line that starts the paragraph or follows a forced break. */
  first: number;
  /** The width of a line that continues another. It is never the wider. */
  rest: number;
  /** How far the letters of a justified line may move apart, or together. */
  letterFlex: number;
}

export interface FittedLine {
  /** The pieces from `start` up to but not including `end`. */
  start: number;
  end: number;
  /** How much of their stretch the gaps use or, below zero, of their shrink. */
  ratio: number;
}

/** A place where a line may end, and the best way found to get there. */
interface Breakpoint {
  /** The index of the next piece. */
  end: number;
  /** Totals of all the pieces before that one. */
  width: number;
  stretch: number;
  shrink: number;
  hyphenated: boolean;
  /** The room that the next word would take on this line. */
  nextWidth: number;
  /** Whether a forced break or the paragraph's start is here. */
  isForcedBreak: boolean;
  demerits: number;
  ratio: number;
  previous: Breakpoint | undefined;
}

const START: Breakpoint = {
  end: 0,
  width: 0,
  stretch: 0,
  shrink: 0,
  hyphenated: false,
  nextWidth: 0,
  isForcedBreak: true,
  demerits: 0,
  ratio: 0,
  previous: undefined,
};

/** A line that would be looser than this is not justified. */
export const MAX_RATIO = 3.5;

/** In pieces. */
const LOOK_AHEAD = 20;
const LINE_COST = 10;
const MAX_SHORT_LINE_BADNESS = 8000;
const STACKED_HYPHENS_COST = 30_000;
const HYPHEN_BEFORE_LAST_LINE_COST = 8000;
const UNEVEN_NEIGHBOURS_COST = 3000;
const STUB_LINE_COST = 2500;
const STUB_SYLLABLE_COST = 300_000;
const STUB_SHARE = 0.08;
/** In ragged text, a line that is this share of the measure short counts as a loose one. */
const RAG_SHARE = 0.25;

export function fitLines(
  pieces: readonly Piece[],
  constraints: LineConstraints,
  justified: boolean,
): FittedLine[] {
  const points = [START];
  /** The earliest point from which a line can still reach. */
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
    point.nextWidth = piece.space + unbrokenWidth(pieces, index + 1);
    firstReachable = chooseStart(point, piece, points, firstReachable, constraints, justified);
    points.push(point);
    if (point.isForcedBreak) {
      firstReachable = points.length - 1;
      point.demerits = 0; // Nothing after a forced break can change what came before it.
    }
  }

  const lines: FittedLine[] = [];
  for (let point = points[points.length - 1]!; point.previous; point = point.previous) {
    lines.push({ start: point.previous.end, end: point.end, ratio: justified ? point.ratio : 0 });
  }
  return lines.reverse();
}

/** From a piece to the first break after it that is not a last resort. */
function unbrokenWidth(pieces: readonly Piece[], start: number): number {
  let width = 0;
  for (let index = start; index < Math.min(pieces.length, start + LOOK_AHEAD); index++) {
    width += pieces[index]!.width;
    if (pieces[index]!.penalty < PENALTY.identifier) break;
  }
  return width;
}

/** One short line before a word that does not fit is better than several loose ones. */
function badnessOf(ratio: number, isFull: boolean): number {
  const badness = 100 * Math.abs(ratio) ** 3;
  return isFull ? Math.min(badness, MAX_SHORT_LINE_BADNESS) : badness;
}

/** Links a point to the best start for the line that ends at it, and returns the new reach. */
function chooseStart(
  point: Breakpoint,
  last: Piece,
  points: readonly Breakpoint[],
  from: number,
  constraints: LineConstraints,
  justified: boolean,
): number {
  // What follows a line's last glyph moves nothing.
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
    // If even one piece is too wide it gets a line to itself, so that there always is a way.
    if (isOverfull && index < points.length - 1) {
      if (index === firstReachable && slack + maxShrink + last.hyphen < 0) firstReachable++;
      continue;
    }

    const maxStretch = justified
      ? point.stretch - start.stretch - last.stretch - trailingFlex
      : room * RAG_SHARE;
    let ratio = 0;
    if (slack < 0 && !isOverfull) ratio = slack / maxShrink;
    else if (slack > 0 && !point.isForcedBreak) ratio = slack / Math.max(maxStretch, 1);
    // Later starts give shorter lines still.
    const isFull = slack < point.nextWidth;
    if (ratio > MAX_RATIO && point.previous && !isFull) break;

    const badness = justified ? badnessOf(ratio, isFull) : 100 * ratio * ratio;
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

// Knuth and Plass, "Breaking paragraphs into lines" (1981): the breaks with the least demerits
// over the whole paragraph. A break looks back only as far as a line reaches, so time is linear.
import { PENALTY, type Piece } from "./pieces.js";

export interface Measure {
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
  isFresh: boolean;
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
  isFresh: true,
  demerits: 0,
  ratio: 0,
  previous: undefined,
};

/** A line that would be looser than this is not justified. */
export const WORST_RATIO = 3.5;

/** In pieces. */
const LOOK_AHEAD = 20;
const LINE_COST = 10;
const SHORT_LINE = 8000;
const STACKED_HYPHENS = 30_000;
const HYPHEN_BEFORE_LAST_LINE = 8000;
const UNEVEN_NEIGHBOURS = 3000;
const STUB_LAST_LINE = 2500;
const STUB_OF_A_WORD = 300_000;
const STUB_SHARE = 0.08;
/** In ragged text, a line that is this share of the measure short counts as a loose one. */
const RAG_SHARE = 0.25;

export function fitLines(
  pieces: readonly Piece[],
  measure: Measure,
  justified: boolean,
): FittedLine[] {
  const points = [START];
  /** The earliest point from which a line can still reach. */
  let reach = 0;
  let [width, stretch, shrink] = [0, 0, 0];

  for (let index = 0; index < pieces.length; index++) {
    const piece = pieces[index]!;
    width += piece.width + piece.space;
    stretch += piece.stretch + piece.letters * measure.letterFlex;
    shrink += justified ? piece.shrink + piece.letters * measure.letterFlex : 0;
    if (piece.penalty === PENALTY.never) continue;

    const point = { ...START, end: index + 1, width, stretch, shrink };
    point.hyphenated = piece.hyphen > 0;
    point.isFresh = piece.penalty === PENALTY.forced;
    point.nextWidth = piece.space + unbrokenWidth(pieces, index + 1);
    reach = chooseStart(point, piece, points, reach, measure, justified);
    points.push(point);
    if (point.isFresh) {
      reach = points.length - 1;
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
function badnessOf(ratio: number, isForced: boolean): number {
  const badness = 100 * Math.abs(ratio) ** 3;
  return isForced ? Math.min(badness, SHORT_LINE) : badness;
}

/** Links a point to the best start for the line that ends at it, and returns the new reach. */
function chooseStart(
  point: Breakpoint,
  last: Piece,
  points: readonly Breakpoint[],
  from: number,
  measure: Measure,
  justified: boolean,
): number {
  // What follows a line's last glyph moves nothing.
  const idle =
    Math.min(last.letters, Number(last.space > 0) + Number(last.hyphen === 0)) * measure.letterFlex;
  let reach = from;
  for (let index = from; index < points.length; index++) {
    const start = points[index]!;
    const room = start.isFresh ? measure.first : measure.rest;
    const slack = room - (point.width - start.width - last.space + last.hyphen);
    const give = point.shrink - start.shrink - (justified ? last.shrink + idle : 0);
    const isOverfull = slack + give < 0;
    // If even one piece is too wide it gets a line to itself, so that there always is a way.
    if (isOverfull && index < points.length - 1) {
      if (index === reach && slack + give + last.hyphen < 0) reach++;
      continue;
    }

    const flex = justified ? point.stretch - start.stretch - last.stretch - idle : room * RAG_SHARE;
    let ratio = 0;
    if (slack < 0 && !isOverfull) ratio = slack / give;
    else if (slack > 0 && !point.isFresh) ratio = slack / Math.max(flex, 1);
    // Later starts give shorter lines still.
    const isForced = slack < point.nextWidth;
    if (ratio > WORST_RATIO && point.previous && !isForced) break;

    const badness = justified ? badnessOf(ratio, isForced) : 100 * ratio * ratio;
    let demerits = start.demerits + (LINE_COST + badness) ** 2 + last.penalty ** 2;
    if (start.hyphenated && point.hyphenated) demerits += STACKED_HYPHENS;
    if (start.hyphenated && point.isFresh) demerits += HYPHEN_BEFORE_LAST_LINE;
    if (justified && Math.abs(ratio - start.ratio) > 1.5) demerits += UNEVEN_NEIGHBOURS;
    if (point.isFresh && !start.isFresh && slack > room * (1 - STUB_SHARE)) {
      demerits += start.hyphenated ? STUB_OF_A_WORD : STUB_LAST_LINE;
    }
    if (!point.previous || demerits < point.demerits) {
      point.demerits = demerits;
      point.ratio = ratio;
      point.previous = start;
    }
  }
  return reach;
}

import { hyphenate } from "./hyphenation.js";
import { breakLongRuns } from "./last-resort.js";
import { buildLines, type Line } from "./lines.js";
import type { Segment } from "./opportunities.js";
import { PENALTY, type Piece, toPieces, UNITS_PER_POINT, widestRun } from "./pieces.js";
import { fitLines, type FittedLine, WORST_RATIO } from "./total-fit.js";

export interface BreakOptions {
  width: number;
  /** How far a line that continues another is indented. */
  hang: number;
  justify: boolean;
  hyphenate: boolean;
}

/** How wide some text needs to be, from the least that will do to the most it can use. */
export interface Extent {
  /** With identifiers broken at their punctuation. */
  fragment: number;
  /** With every word whole. */
  word: number;
  /** With no line wrapped. */
  line: number;
}

/** A paragraph whose gaps all open less than this share of their stretch needs no hyphens. */
const GOOD_RATIO = 1;

/** Breaks a paragraph into lines: justified if that can be done well, and else ragged. */
export function breakParagraph(segments: readonly Segment[], options: BreakOptions): Line[] {
  const first = Math.floor(options.width * UNITS_PER_POINT);
  const measure = { first, rest: first - Math.ceil(options.hang * UNITS_PER_POINT) };
  const words = toPieces(segments);
  if (widestRun(words, PENALTY.free) <= measure.first) {
    return buildLines(unwrapped(words), words, segments);
  }

  const syllables = (lineWidth?: number): Piece[] =>
    options.hyphenate ? hyphenate(words, segments, lineWidth) : words;
  const hasLongRun = widestRun(words, PENALTY.never) > measure.rest;
  const pieces = hasLongRun ? breakLongRuns(syllables(), segments, measure.rest) : words;
  if (options.justify) {
    let tried = pieces;
    let fitted = fitLines(tried, measure, true);
    if (!hasLongRun && !isGood(fitted, tried)) {
      tried = syllables(measure.rest);
      fitted = fitLines(tried, measure, true);
    }
    if (fitted.every(({ ratio }) => ratio <= WORST_RATIO)) {
      return buildLines(fitted, tried, segments);
    }
  }
  return buildLines(fitLines(pieces, measure, false), pieces, segments);
}

export function extentOf(segments: readonly Segment[]): Extent {
  const pieces = toPieces(segments);
  return {
    fragment: widestRun(pieces, PENALTY.never) / UNITS_PER_POINT,
    word: widestRun(pieces, PENALTY.dash) / UNITS_PER_POINT,
    line: widestRun(pieces, PENALTY.free) / UNITS_PER_POINT,
  };
}

function unwrapped(pieces: readonly Piece[]): FittedLine[] {
  const lines: FittedLine[] = [];
  let start = 0;
  for (let end = 1; end <= pieces.length; end++) {
    if (pieces[end - 1]!.penalty !== PENALTY.forced) continue;
    lines.push({ start, end, ratio: 0 });
    start = end;
  }
  return lines;
}

function isGood(fitted: readonly FittedLine[], pieces: readonly Piece[]): boolean {
  return fitted.every(
    ({ ratio, end }) => ratio <= GOOD_RATIO && pieces[end - 1]!.penalty < PENALTY.identifier,
  );
}

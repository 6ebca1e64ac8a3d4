import { hyphenate } from "./hyphenation.js";
import { breakLongRuns } from "./last-resort.js";
import { buildLines, type Line } from "./lines.js";
import type { Segment } from "./opportunities.js";
import { PENALTY, type Piece, toPieces, widestRun } from "./pieces.js";
import { fitLines, type FittedLine, type Measure } from "./total-fit.js";

export interface BreakOptions {
  measure: Measure;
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

// Limits on how far the gaps of a line open, as multiples of their stretch.
const GOOD_RATIO = 0.9;
const WORST_RATIO = 3;

/** Breaks a paragraph into lines: justified if that can be done well, and else ragged. */
export function breakParagraph(segments: readonly Segment[], options: BreakOptions): Line[] {
  const { measure } = options;
  const whole = toPieces(segments);
  if (widestRun(whole, PENALTY.free) <= measure.first)
    return buildLines(unwrapped(whole), whole, segments);

  const hasLongRun = widestRun(whole, PENALTY.never) > measure.rest;
  const divided = (): Piece[] => {
    const pieces = options.hyphenate ? hyphenate(whole, segments) : whole;
    return breakLongRuns(pieces, segments, measure.rest);
  };
  const pieces = hasLongRun ? divided() : whole;
  if (options.justify) {
    let fitted = fitLines(pieces, segments, measure, true);
    let tried = pieces;
    if (!hasLongRun && options.hyphenate && !isGood(fitted, pieces)) {
      tried = divided();
      fitted = fitLines(tried, segments, measure, true);
    }
    if (fitted.every(({ ratio }) => ratio <= WORST_RATIO))
      return buildLines(fitted, tried, segments);
  }
  return buildLines(fitLines(pieces, segments, measure, false), pieces, segments);
}

/** Sets text on one line, however long. */
export function setLine(segments: readonly Segment[]): Line | undefined {
  const pieces = toPieces(segments);
  return buildLines(unwrapped(pieces), pieces, segments)[0];
}

export function extentOf(segments: readonly Segment[]): Extent {
  const pieces = toPieces(segments);
  return {
    fragment: widestRun(pieces, PENALTY.never),
    word: widestRun(pieces, PENALTY.dash),
    line: widestRun(pieces, PENALTY.free),
  };
}

function unwrapped(pieces: readonly Piece[]): FittedLine[] {
  const lines: FittedLine[] = [];
  pieces.forEach(({ penalty }, index) => {
    if (penalty === PENALTY.forced)
      lines.push({ start: lines.at(-1)?.end ?? 0, end: index + 1, ratio: 0 });
  });
  return lines;
}

function isGood(fitted: readonly FittedLine[], pieces: readonly Piece[]): boolean {
  return fitted.every(
    ({ ratio, end }) => ratio <= GOOD_RATIO && pieces[end - 1]!.penalty < PENALTY.identifier,
  );
}

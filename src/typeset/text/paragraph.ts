import { largest, sum } from "../../base/collections.js";
import { isWide } from "../../base/scripts.js";
import { discourageBreaksInPhrases, discourageLoneCharacter } from "./east-asian.js";
import { hyphenate } from "./hyphenation.js";
import { breakLongRuns, keepNamesWhole } from "./last-resort.js";
import { buildLines, type Line } from "./lines.js";
import type { Segment } from "./opportunities.js";
import {
  LETTER_FLEX,
  PENALTY,
  type Piece,
  toPieces,
  UNITS_PER_POINT,
  widestRun,
} from "./pieces.js";
import { fitLines, type FittedLine, type LineConstraints, MAX_RATIO } from "./total-fit.js";

export interface BreakOptions {
  width: number;
  /** How far a line that continues another is indented. */
  hang: number;
  justify: boolean;
  hyphenate: boolean;
  /** A title breaks between phrases, into lines of about one length. */
  isTitle?: boolean;
}

/** How wide some text needs to be, from the least that will do to the most it can use. */
export interface Extent {
  /** With identifiers broken at their punctuation. */
  fragment: number;
  /** With every word whole. */
  word: number;
  /** With no line wrapped. */
  line: number;
  /** With all its lines laid end to end, and how many of them there are. */
  length: number;
  count: number;
}

/** A paragraph whose gaps all open less than this share of their stretch needs no hyphens. */
const GOOD_RATIO = 1;
/** A title whose last line is shorter than this share of the measure is balanced. */
const SHORT_TITLE_LINE = 0.4;

/** Breaks a paragraph into lines: justified if that can be done well, and else ragged. */
export function breakParagraph(segments: readonly Segment[], options: BreakOptions): Line[] {
  const first = Math.floor(options.width * UNITS_PER_POINT);
  const rest = first - Math.ceil(options.hang * UNITS_PER_POINT);
  const constraints = {
    first,
    rest,
    letterFlex: Math.round(LETTER_FLEX * (segments[0]?.size ?? 0)),
  };
  const words = toPieces(segments);
  if (widestRun(words, PENALTY.free) <= constraints.first) {
    return buildLines(unwrapped(words), words, segments);
  }

  keepNamesWhole(words, constraints.rest);
  if (segments.some(({ text }) => isWide(text))) discourageLoneCharacter(words);
  if (options.isTitle) discourageBreaksInPhrases(words, segments);
  const syllables = (lineWidth?: number): Piece[] =>
    options.hyphenate ? hyphenate(words, segments, lineWidth) : words;
  const hasLongRun = widestRun(words, PENALTY.never) > constraints.rest;
  const pieces = hasLongRun ? breakLongRuns(syllables(), segments, constraints.rest) : words;
  if (options.justify) {
    let justifiedPieces = pieces;
    let fitted = fitLines(justifiedPieces, constraints, true);
    if (!hasLongRun && !isGood(fitted, justifiedPieces)) {
      justifiedPieces = syllables(constraints.rest);
      fitted = fitLines(justifiedPieces, constraints, true);
    }
    // A line that cannot be filled, as before a long path, stays short, and the others justified.
    const isShort = ({ ratio }: FittedLine): boolean => ratio > MAX_RATIO;
    if (fitted.filter(isShort).length <= fitted.length / 2) {
      return buildLines(
        fitted.map((line) => (isShort(line) ? { ...line, ratio: 0 } : line)),
        justifiedPieces,
        segments,
        constraints.letterFlex,
      );
    }
  }
  const ragged = fitLines(pieces, constraints, false);
  return buildLines(
    options.isTitle ? balanced(ragged, pieces, constraints) : ragged,
    pieces,
    segments,
  );
}

/** Narrows the measure for as long as that costs no line and no worse break. */
function balanced(
  fitted: FittedLine[],
  pieces: readonly Piece[],
  { first, rest }: LineConstraints,
): FittedLine[] {
  const worstBreak = (lines: FittedLine[]): number =>
    largest(lines.map(({ end }) => pieces[end - 1]!.penalty));
  const last = pieces.slice(fitted.at(-1)!.start);
  if (sum(last.map(({ width, space }) => width + space)) > rest * SHORT_TITLE_LINE) return fitted;
  let best = fitted;
  for (
    let reduction = rest / 20;
    rest - reduction >= widestRun(pieces, PENALTY.never) && reduction < rest / 2;
    reduction += rest / 20
  ) {
    const narrower = fitLines(
      pieces,
      { first: first - reduction, rest: rest - reduction, letterFlex: 0 },
      false,
    );
    if (narrower.length > fitted.length || worstBreak(narrower) > worstBreak(fitted)) break;
    best = narrower;
  }
  return best;
}

export function extentOf(segments: readonly Segment[]): Extent {
  const pieces = toPieces(segments);
  return {
    fragment: widestRun(pieces, PENALTY.never) / UNITS_PER_POINT,
    word: widestRun(pieces, PENALTY.dash) / UNITS_PER_POINT,
    line: widestRun(pieces, PENALTY.free) / UNITS_PER_POINT,
    length: pieces.reduce((total, { width, space }) => total + width + space, 0) / UNITS_PER_POINT,
    count: pieces.reduce((count, { penalty }) => count + Number(penalty === PENALTY.forced), 0),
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

// typeset/text/ turns styled text into lines of positioned glyphs. It finds a font for each
// character, shapes the words (chooses their glyphs), cuts them into pieces wherever a line may
// end, hyphenates if needed, and picks the paragraph's best breaks. This file runs those steps.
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
  /** The width of a line, in points. */
  width: number;
  /** The indent, in points, of each line that wraps from the line above. */
  hang: number;
  justify: boolean;
  hyphenate: boolean;
  /** Whether the text is a title, which breaks between phrases into lines of similar length. */
  isTitle?: boolean;
}

/** The widths in points that some text needs, from the narrowest that works to the widest. */
export interface Extent {
  /** The width needed if identifiers break at their punctuation. */
  fragment: number;
  /** The width needed to keep every word whole. */
  word: number;
  /** The width needed for no line to wrap. */
  line: number;
  /** The width of all the unwrapped lines, laid end to end. */
  length: number;
  /** The number of unwrapped lines. */
  count: number;
}

/** A paragraph needs no hyphens if no line uses more than this share of its gaps' room to grow. */
const GOOD_RATIO = 1;
/** A title's lines are evened out if the last is shorter than this share of the text width. */
const SHORT_TITLE_LINE = 0.4;

/**
 * Breaks a paragraph into lines. They are justified (stretched to the full width) if that is asked
 * for and can be done well. Otherwise they are ragged: each keeps its natural width.
 */
export function breakParagraph(segments: readonly Segment[], options: BreakOptions): Line[] {
  const first = Math.floor(options.width * UNITS_PER_POINT);
  const rest = first - Math.ceil(options.hang * UNITS_PER_POINT);
  const letterFlex = Math.round(LETTER_FLEX * (segments[0]?.size ?? 0));
  const constraints = { first, rest, letterFlex };
  const words = toPieces(segments);
  // Text that fits without wrapping needs no search for breaks.
  if (widestRun(words, PENALTY.free) <= first) return buildLines(unwrapped(words), words, segments);

  // Adjust the penalties (costs) of the breaks, and split up anything that no line can hold.
  keepNamesWhole(words, rest);
  if (segments.some(({ text }) => isWide(text))) discourageLoneCharacter(words);
  if (options.isTitle) discourageBreaksInPhrases(words, segments);
  const syllables = (lineWidth?: number): Piece[] =>
    options.hyphenate ? hyphenate(words, segments, lineWidth) : words;
  const hasLongRun = widestRun(words, PENALTY.never) > rest;
  const pieces = hasLongRun ? breakLongRuns(syllables(), segments, rest) : words;
  if (options.justify) {
    // Try whole words first, and hyphenate only if the result is poor.
    let justifiedPieces = pieces;
    let fitted = fitLines(justifiedPieces, constraints, "justified");
    if (!hasLongRun && !isGood(fitted, justifiedPieces)) {
      justifiedPieces = syllables(rest);
      fitted = fitLines(justifiedPieces, constraints, "justified");
    }
    // If one line cannot be filled, as before a long path, the whole paragraph is ragged.
    const isWellFilled = fitted.every(({ ratio }) => ratio <= MAX_RATIO);
    if (isWellFilled) return buildLines(fitted, justifiedPieces, segments, letterFlex);
  }
  const ragged = fitLines(pieces, constraints, "ragged");
  const lines = options.isTitle ? balanced(ragged, pieces, constraints) : ragged;
  return buildLines(lines, pieces, segments);
}

/**
 * Evens out the lines of a title whose last line is short. It narrows the text width in steps of
 * 5%, to no less than half, for as long as that adds no line and needs no worse break.
 */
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
  const minWidth = widestRun(pieces, PENALTY.never);
  for (let cut = rest / 20; rest - cut >= minWidth && cut < rest / 2; cut += rest / 20) {
    const constraints = { first: first - cut, rest: rest - cut, letterFlex: 0 };
    const narrower = fitLines(pieces, constraints, "ragged");
    if (narrower.length > fitted.length || worstBreak(narrower) > worstBreak(fitted)) break;
    best = narrower;
  }
  return best;
}

/** Measures how wide some text needs to be, without breaking it into lines. */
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

/** Returns the lines that the forced breaks (newlines and the paragraph's end) alone make. */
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

/** Whether no line is too loose, and no line ends inside an identifier. */
function isGood(fitted: readonly FittedLine[], pieces: readonly Piece[]): boolean {
  return fitted.every(
    ({ ratio, end }) => ratio <= GOOD_RATIO && pieces[end - 1]!.penalty < PENALTY.identifier,
  );
}

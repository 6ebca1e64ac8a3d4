// Cuts a paragraph's segments (texts in one font and size) into pieces for the line breaker.
import { isWide } from "../../base/scripts.js";
import {
  AFTER_DASH,
  AFTER_SOFT_HYPHEN,
  AFTER_SPACE,
  BETWEEN_IDEOGRAPHS,
  findBreaks,
  IN_IDENTIFIER,
  NONE,
  type Segment,
} from "./opportunities.js";
import { straightened } from "./quotes.js";
import { ADJACENT_MARKS, squeezed } from "./wide-marks.js";
import type { Word } from "./word.js";

/** Line breaking counts in whole thousandths of a point, which are exact and cheaper to store. */
export const UNITS_PER_POINT = 1000;

/** The cost of ending a line after a piece. The higher, the more it is avoided. */
export const PENALTY = {
  /** A line must end here: at a newline, or at the end of the paragraph. */
  forced: -1,
  free: 0,
  dash: 40,
  hyphen: 80,
  /** At the punctuation of a path or a name. */
  identifier: 250,
  /** At a natural point in a name that no line can hold, such as before a capital. */
  insideName: 600,
  /** Between any two characters, as a last resort. */
  anywhere: 2000,
  never: 10_000,
};

const PENALTY_BY_BREAK: Record<number, number> = {
  [NONE]: PENALTY.never,
  [AFTER_SPACE]: PENALTY.free,
  [AFTER_DASH]: PENALTY.dash,
  [BETWEEN_IDEOGRAPHS]: PENALTY.free,
  [IN_IDENTIFIER]: PENALTY.identifier,
  [AFTER_SOFT_HYPHEN]: PENALTY.hyphen,
};

// How far each kind of gap may grow (stretch) or narrow (shrink) in a justified line, in
// thousandths of an em, which is the font size. The stretch between ideographs is small, because
// PDF viewers copy a gap of a tenth of an em or more as a space.
export const SPACE_STRETCH = 120;
const SPACE_SHRINK = 45;
const CODE_SPACE_STRETCH = 40;
const CODE_SPACE_SHRINK = 140;
export const IDEOGRAPH_STRETCH = 36;
/**
 * How far the gap between two letters may grow or narrow, in the same unit. That is too little to
 * see, but over a whole line it halves how much the spaces between words must change.
 */
export const LETTER_FLEX = 12;

const SPACE = 0x20;
const NEWLINE = 0x0a;

/**
 * A piece is the smallest unit that the line breaker moves: a word or a bit of a word, and any
 * space after it. Lengths are in thousandths of a point.
 */
export interface Piece {
  /** The index of the piece's segment in the paragraph. */
  segment: number;
  word: Word;
  width: number;
  /** The width of the space after it, or 0. A space at the end of a line takes no room. */
  space: number;
  /** How far the gap after the piece may grow, and how far it may narrow. */
  stretch: number;
  shrink: number;
  /** The number of glyphs that may be spaced out, counting the space. */
  letters: number;
  /** The cost of ending a line after the piece. See `PENALTY`. */
  penalty: number;
  /** The width of the hyphen that is added if the line ends here, or 0. */
  hyphen: number;
  /** The word that the piece is a syllable of, if any. Its syllables all share this object. */
  wholeWord: { text: string } | undefined;
}

/**
 * Counts a word's glyphs that may be spaced out. Only alphabetic fonts, which have few glyphs, are
 * "compact". A word in any other font counts none, as the gaps between ideographs stretch instead.
 */
export function lettersIn({ styledFace, codes }: Word): number {
  return styledFace.face.isCompact ? codes.length : 0;
}

function makePiece(segment: number, word: Word, size: number): Piece {
  // A word's width is in thousandths of an em, so this gives thousandths of a point.
  const width = Math.round(word.width * size);
  return {
    segment,
    word,
    width,
    space: 0,
    stretch: 0,
    shrink: 0,
    letters: lettersIn(word),
    penalty: PENALTY.never,
    hyphen: 0,
    wholeWord: undefined,
  };
}

/** Lets a line end after a piece, with a hyphen added. */
export function allowHyphen(piece: Piece, { font, size }: Segment): void {
  piece.penalty = PENALTY.hyphen;
  piece.hyphen = Math.round(font.hyphen.width * size);
}

/** Cuts a paragraph at spaces, at changes of face (font file) and wherever a line may end. */
export function toPieces(segments: readonly Segment[]): Piece[] {
  const breaks = findBreaks(segments);
  const pieces: Piece[] = [];
  let offset = 0;
  for (let index = 0; index < segments.length; index++) {
    addSegment(pieces, segments, index, breaks, offset);
    offset += segments[index]!.text.length;
  }
  if (pieces.length > 0) pieces[pieces.length - 1]!.penalty = PENALTY.forced;
  return pieces;
}

/** Appends the pieces of `segments[index]`. `offset` is where that segment starts in `breaks`. */
function addSegment(
  pieces: Piece[],
  segments: readonly Segment[],
  index: number,
  breaks: Uint8Array,
  offset: number,
): void {
  const segment = segments[index]!;
  const { text, font, size } = segment;
  const following = segments[index + 1]?.text[0] ?? "";
  // Two full-width punctuation marks in a row, such as 。」, are moved closer together.
  const squeezes = font.isEastAsian && !font.monospaced && ADJACENT_MARKS.test(text + following);
  for (let start = 0; start < text.length;) {
    // Choose the next word's glyphs, which gives one piece for each face that the word needs.
    let end = wordEnd(text, start, breaks, offset);
    for (let word: Word | undefined = font.shape(text.slice(start, end)); word; word = word.rest) {
      // Quotation marks that the tool has curled are to be copied from the PDF as straight ones.
      let adjusted = segment.copiesStraight ? straightened(word, font.lang) : word;
      if (squeezes && isWide(word.text)) {
        adjusted = squeezed(adjusted, word.rest?.text ?? text[end] ?? following);
      }
      pieces.push(makePiece(index, adjusted, size));
    }
    // The word's last piece takes the gap and the break that follow the word.
    const piece = pieces[pieces.length - 1]!;
    if (segment.fixedWidth !== undefined) {
      piece.width = Math.round(segment.fixedWidth * UNITS_PER_POINT);
      piece.letters = 0;
    }
    const blank = end < text.length ? text.charCodeAt(end) : 0;
    if (blank === SPACE || blank === NEWLINE) end++;
    const kind = breaks[offset + end]!;
    piece.penalty = blank === NEWLINE ? PENALTY.forced : PENALTY_BY_BREAK[kind]!;
    if (blank === SPACE) {
      piece.space = Math.round(font.space.width * size);
      piece.letters += lettersIn(font.space);
      piece.stretch = Math.round((font.monospaced ? CODE_SPACE_STRETCH : SPACE_STRETCH) * size);
      piece.shrink = Math.round((font.monospaced ? CODE_SPACE_SHRINK : SPACE_SHRINK) * size);
    } else if (kind === BETWEEN_IDEOGRAPHS) {
      piece.stretch = Math.round(IDEOGRAPH_STRETCH * size);
    } else if (kind === AFTER_SOFT_HYPHEN) {
      allowHyphen(piece, segment);
    }
    start = end;
  }
}

/**
 * Returns where the word at `start` ends. In a run of spaces, the last is the gap and the others
 * count as a word, which is empty if there is only one space.
 */
function wordEnd(text: string, start: number, breaks: Uint8Array, offset: number): number {
  let end = start;
  if (text.charCodeAt(start) === SPACE) {
    while (end + 1 < text.length && text.charCodeAt(end + 1) === SPACE) end++;
    return end;
  }
  for (; end < text.length; end++) {
    const unit = text.charCodeAt(end);
    if (unit === SPACE || unit === NEWLINE || (end > start && breaks[offset + end] !== NONE)) break;
  }
  return end;
}

/** Returns a piece for each of `words`, to replace `piece`. No line may end between them yet. */
export function subdivide(piece: Piece, words: readonly Word[], size: number): Piece[] {
  const pieces = words.map((word) => makePiece(piece.segment, word, size));
  const { space, stretch, shrink, penalty, hyphen } = piece;
  Object.assign(pieces.at(-1)!, { space, stretch, shrink, penalty, hyphen });
  if (space > 0) pieces.at(-1)!.letters++;
  return pieces;
}

/** Returns the width of the widest run of pieces that has no break with a penalty below `limit`. */
export function widestRun(pieces: readonly Piece[], limit: number): number {
  let widest = 0;
  let runWidth = 0;
  for (const piece of pieces) {
    runWidth += piece.width;
    if (runWidth > widest) widest = runWidth;
    runWidth = piece.penalty < limit ? 0 : runWidth + piece.space;
  }
  return widest;
}

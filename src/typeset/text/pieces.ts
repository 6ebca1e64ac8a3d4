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

/** Line breaking counts in whole thousandths of a point: exact, and far cheaper to store. */
export const UNITS_PER_POINT = 1000;

/** The cost of ending a line after a piece, on the scale of TeX's penalties. */
export const PENALTY = {
  forced: -1,
  free: 0,
  dash: 40,
  hyphen: 80,
  identifier: 250,
  insideName: 600,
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

// In thousandths of an em. Between ideographs the most that is ever used stays under a tenth of
// an em, from where on readers would copy the gap as a space.
export const SPACE_STRETCH = 120;
const SPACE_SHRINK = 45;
const CODE_SPACE_STRETCH = 40;
const CODE_SPACE_SHRINK = 140;
const IDEOGRAPH_STRETCH = 30;
/** Between letters, either way. The eye does not see it, and it halves what the spaces must give. */
export const LETTER_FLEX = 12;

const SPACE = 0x20;
const NEWLINE = 0x0a;

/** The smallest thing that the line breaker moves: a word, and any space after it. */
export interface Piece {
  /** The index of its segment. */
  segment: number;
  word: Word;
  width: number;
  /** The width of the space after it, or 0. A space at the end of a line takes no room. */
  space: number;
  /** How far the gap after it may open and close. */
  stretch: number;
  shrink: number;
  /** How many glyphs it has that may be spaced out, with its space. */
  letters: number;
  penalty: number;
  /** The width of the hyphen that is added if the line ends here, or 0. */
  hyphen: number;
  /** The word that it is a syllable of. Its syllables share this very object. */
  wholeWord: { text: string } | undefined;
}

/** Ideographs have gaps of their own. */
export function lettersIn({ cut, codes }: Word): number {
  return cut.face.isCompact ? codes.length : 0;
}

function makePiece(segment: number, word: Word, size: number): Piece {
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

export function allowHyphen(piece: Piece, { font, size }: Segment): void {
  piece.penalty = PENALTY.hyphen;
  piece.hyphen = Math.round(font.hyphen.width * size);
}

/** Shapes a paragraph and cuts it at spaces, at changes of font and wherever a line may end. */
export function toPieces(segments: readonly Segment[]): Piece[] {
  const breaks = findBreaks(segments);
  const pieces: Piece[] = [];
  let offset = 0;
  for (let index = 0; index < segments.length; index++) {
    const segment = segments[index]!;
    addSegment(pieces, segments, index, breaks, offset);
    offset += segment.text.length;
  }
  if (pieces.length > 0) pieces[pieces.length - 1]!.penalty = PENALTY.forced;
  return pieces;
}

/** `offset` is where the segment starts in `breaks`. */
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
  const squeezes = font.isEastAsian && !font.monospaced && ADJACENT_MARKS.test(text + following);
  for (let start = 0; start < text.length;) {
    let end = wordEnd(text, start, breaks, offset);
    for (let word: Word | undefined = font.shape(text.slice(start, end)); word; word = word.rest) {
      let adjusted = segment.copiesStraight ? straightened(word, font.lang) : word;
      if (squeezes && isWide(word.text)) {
        adjusted = squeezed(adjusted, word.rest?.text ?? text[end] ?? following);
      }
      pieces.push(makePiece(index, adjusted, size));
    }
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

/** In a run of spaces, all but the last count as a word. So the word can be empty. */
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

/** Replaces a piece by parts, between which no line may end as yet. */
export function subdivide(piece: Piece, words: readonly Word[], size: number): Piece[] {
  const pieces = words.map((word) => makePiece(piece.segment, word, size));
  const { space, stretch, shrink, penalty, hyphen } = piece;
  Object.assign(pieces.at(-1)!, { space, stretch, shrink, penalty, hyphen });
  if (space > 0) pieces.at(-1)!.letters++;
  return pieces;
}

/** The widest run of pieces that has no break cheaper than `limit` in it. */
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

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
import type { Word } from "./word.js";

/** The cost of ending a line after a piece, on the scale of TeX's penalties. */
export const PENALTY = {
  forced: -1,
  free: 0,
  dash: 40,
  hyphen: 60,
  identifier: 250,
  insideName: 600,
  anywhere: 2000,
  never: Infinity,
};

const PENALTY_BY_BREAK: Record<number, number> = {
  [NONE]: PENALTY.never,
  [AFTER_SPACE]: PENALTY.free,
  [AFTER_DASH]: PENALTY.dash,
  [BETWEEN_IDEOGRAPHS]: PENALTY.free,
  [IN_IDENTIFIER]: PENALTY.identifier,
  [AFTER_SOFT_HYPHEN]: PENALTY.hyphen,
};

// In ems. Between ideographs the most that is ever used stays under a tenth of an em, from where
// on readers would copy the gap as a space.
const SPACE_STRETCH = 0.13;
const SPACE_SHRINK = 0.04;
const IDEOGRAPH_STRETCH = 0.03;

const SPACE = 0x20;
const NEWLINE = 0x0a;

/** The smallest thing that the line breaker moves. Lengths are in points. */
export interface Piece {
  /** The index of its segment. */
  segment: number;
  word: Word;
  width: number;
  isSpace: boolean;
  /** How far the gap after it may open and close. */
  stretch: number;
  shrink: number;
  penalty: number;
  /** Whether a hyphen is added if the line ends here. */
  hyphenated: boolean;
  /** The word that it is a syllable of. Its syllables share this very object. */
  whole: { text: string } | undefined;
}

export function makePiece(segment: number, word: Word, size: number): Piece {
  return {
    segment,
    word,
    width: word.width * size,
    isSpace: false,
    stretch: 0,
    shrink: 0,
    penalty: PENALTY.never,
    hyphenated: false,
    whole: undefined,
  };
}

/** Shapes a paragraph and cuts it at spaces, at changes of font and wherever a line may end. */
export function toPieces(segments: readonly Segment[]): Piece[] {
  const breaks = findBreaks(segments.map(({ text }) => text).join(""), segments);
  const pieces: Piece[] = [];
  let offset = 0;
  segments.forEach((segment, index) => {
    const { text } = segment;
    for (let start = 0; start < text.length;) {
      let end = start + 1;
      if (!isBlankAt(text, start)) {
        while (end < text.length && !isBlankAt(text, end) && breaks[offset + end] === NONE) end++;
      }
      addPieces(pieces, text.slice(start, end), segment, index, breaks[offset + end]!);
      start = end;
    }
    offset += text.length;
  });
  const last = pieces.at(-1);
  if (last) last.penalty = PENALTY.forced;
  return pieces;
}

function isBlankAt(text: string, index: number): boolean {
  const unit = text.charCodeAt(index);
  return unit === SPACE || unit === NEWLINE;
}

function addPieces(
  pieces: Piece[],
  text: string,
  { font, size }: Segment,
  index: number,
  breakAfter: number,
): void {
  if (text === " " || text === "\n")
    pieces.push(makePiece(index, text === " " ? font.space : font.empty, size));
  else for (const word of font.shape(text)) pieces.push(makePiece(index, word, size));

  const last = pieces.at(-1)!;
  last.penalty = text === "\n" ? PENALTY.forced : PENALTY_BY_BREAK[breakAfter]!;
  last.hyphenated = breakAfter === AFTER_SOFT_HYPHEN;
  if (text === " ") {
    last.isSpace = true;
    last.stretch = SPACE_STRETCH * size;
    last.shrink = SPACE_SHRINK * size;
  } else if (breakAfter === BETWEEN_IDEOGRAPHS) {
    last.stretch = IDEOGRAPH_STRETCH * size;
  }
}

/** Replaces a piece by its parts. `join` says how a line may end after each but the last. */
export function subdivide(
  piece: Piece,
  parts: Word[],
  size: number,
  join: (part: Piece, next: Word) => void,
): Piece[] {
  return parts.map((word, index) => {
    const next = parts[index + 1];
    if (!next) return { ...piece, word, width: word.width * size };
    const part = makePiece(piece.segment, word, size);
    part.whole = piece.whole;
    join(part, next);
    return part;
  });
}

/** The widest run of pieces that has no break cheaper than `limit` in it. */
export function widestRun(pieces: readonly Piece[], limit: number): number {
  let widest = 0;
  let run = 0;
  for (const piece of pieces) {
    const breaks = piece.penalty < limit;
    if (!(breaks && piece.isSpace)) run += piece.width;
    widest = Math.max(widest, run);
    if (breaks) run = 0;
  }
  return widest;
}

// Keeps names, paths and addresses on one line, and breaks them only if no line can hold them.
// A piece is a word or less, and its penalty is the cost of ending a line after it.
import type { Segment } from "./opportunities.js";
import { PENALTY, type Piece, subdivide } from "./pieces.js";

/** Forbids every break inside a name, such as `/usr/local/bin`, that fits in `width`. */
export function keepNamesWhole(pieces: readonly Piece[], width: number): void {
  let start = 0;
  let runWidth = 0;
  pieces.forEach((piece, index) => {
    runWidth += piece.width;
    if (piece.penalty >= PENALTY.identifier) {
      runWidth += piece.space;
      return;
    }
    if (runWidth <= width) {
      for (let at = start; at < index; at++) pieces[at]!.penalty = PENALTY.never;
    }
    start = index + 1;
    runWidth = 0;
  });
}

/** Matches any one character, together with its combining accents. */
const CHARACTER = /[^]\p{M}*/gu;

/** Splits each unbreakable run wider than `width` into characters, which break with no hyphen. */
export function breakLongRuns(
  pieces: readonly Piece[],
  segments: readonly Segment[],
  width: number,
): Piece[] {
  const result: Piece[] = [];
  let start = 0;
  let runWidth = 0;
  pieces.forEach((piece, index) => {
    runWidth += piece.width;
    if (piece.penalty === PENALTY.never) {
      runWidth += piece.space;
      return;
    }
    const isTooWide = runWidth + piece.hyphen > width;
    for (let at = start; at <= index; at++) {
      if (!isTooWide) result.push(pieces[at]!);
      else {
        for (const character of splitIntoCharacters(pieces[at]!, pieces[at + 1], segments)) {
          result.push(character);
        }
      }
    }
    start = index + 1;
    runWidth = 0;
  });
  return result;
}

/** Splits a piece into characters, and gives each break that was forbidden a high penalty. */
function splitIntoCharacters(
  piece: Piece,
  following: Piece | undefined,
  segments: readonly Segment[],
): Piece[] {
  const { font, size, attached, fixedWidth } = segments[piece.segment]!;
  // Each character is shaped alone, so that no kerning can make it overhang the end of a line.
  const characters = piece.word.text.match(CHARACTER)?.map((text) => font.shape(text));
  // A footnote mark or page reference (`attached`) stays whole, as does a picture (`fixedWidth`).
  const isIndivisible = attached || fixedWidth !== undefined || !characters;
  const characterPieces = isIndivisible ? [{ ...piece }] : subdivide(piece, characters, size);
  characterPieces.forEach((character, index) => {
    const next = characterPieces[index + 1] ?? following;
    character.wholeWord = piece.wholeWord;
    if (!next || character.penalty !== PENALTY.never) return;
    const nextStaysAttached = next.word.text === "" || segments[next.segment]!.attached;
    character.penalty = nextStaysAttached
      ? PENALTY.anywhere * 2
      : penaltyBetween(character.word.text, next.word.text);
  });
  return characterPieces;
}

/** Returns the penalty for a break in a name: lowest as in `mod_|ssl` or `Server|Name`. */
function penaltyBetween(before: string, after: string): number {
  if (before.endsWith("-")) return PENALTY.anywhere * 2;
  const isNaturalBreak = /[^\p{L}\d]\p{L}|\p{Ll}\p{Lu}/u.test(before.slice(-1) + after.slice(0, 1));
  return isNaturalBreak ? PENALTY.insideName : PENALTY.anywhere;
}

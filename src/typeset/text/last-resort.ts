import type { Segment } from "./opportunities.js";
import { PENALTY, type Piece, subdivide } from "./pieces.js";

/** Forbids every break inside a name, a path or an address that a line can hold whole. */
export function keepNamesWhole(pieces: readonly Piece[], width: number): void {
  let start = 0;
  let run = 0;
  pieces.forEach((piece, index) => {
    run += piece.width;
    if (piece.penalty >= PENALTY.identifier) {
      run += piece.space;
      return;
    }
    if (run <= width) for (; start < index; start++) pieces[start]!.penalty = PENALTY.never;
    start = index + 1;
    run = 0;
  });
}

const CHARACTER = /[^]\p{M}*/gu;

/** Lets every run that is wider than the line break between any two characters, with no hyphen. */
export function breakLongRuns(
  pieces: readonly Piece[],
  segments: readonly Segment[],
  width: number,
): Piece[] {
  const result: Piece[] = [];
  let start = 0;
  let run = 0;
  pieces.forEach((piece, index) => {
    run += piece.width;
    if (piece.penalty === PENALTY.never) {
      run += piece.space;
      return;
    }
    const isTooWide = run + piece.hyphen > width;
    for (; start <= index; start++) {
      if (!isTooWide) result.push(pieces[start]!);
      else {
        for (const part of shatter(pieces[start]!, pieces[start + 1], segments)) result.push(part);
      }
    }
    run = 0;
  });
  return result;
}

function shatter(
  piece: Piece,
  following: Piece | undefined,
  segments: readonly Segment[],
): Piece[] {
  const { font, size, attached, fixedWidth } = segments[piece.segment]!;
  // Shaped one by one, the characters have no kern that could hang over the end of a line.
  const characters = piece.word.text.match(CHARACTER)?.map((text) => font.shape(text));
  const isWhole = attached || fixedWidth !== undefined || !characters;
  const parts = isWhole ? [{ ...piece }] : subdivide(piece, characters, size);
  parts.forEach((part, index) => {
    const next = parts[index + 1] ?? following;
    part.whole = piece.whole;
    if (!next || part.penalty !== PENALTY.never) return;
    const clings = next.word.text === "" || segments[next.segment]!.attached;
    part.penalty = clings ? PENALTY.anywhere * 2 : penaltyBetween(part.word.text, next.word.text);
  });
  return parts;
}

/** A name breaks best after its punctuation or before a capital. */
function penaltyBetween(before: string, after: string): number {
  if (before.endsWith("-")) return PENALTY.anywhere * 2;
  const isSeam = /[^\p{L}\d]\p{L}|\p{Ll}\p{Lu}/u.test(before.slice(-1) + after.slice(0, 1));
  return isSeam ? PENALTY.insideName : PENALTY.anywhere;
}

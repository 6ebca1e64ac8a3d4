import type { Segment } from "./opportunities.js";
import { PENALTY, type Piece, subdivide } from "./pieces.js";
import { divide } from "./word.js";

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
    const ends = piece.penalty !== PENALTY.never;
    if (!(ends && piece.isSpace)) run += piece.width;
    if (!ends) return;
    const { font, size } = segments[piece.segment]!;
    const isTooWide = run + (piece.hyphenated ? font.hyphen.width * size : 0) > width;
    for (; start <= index; start++) {
      if (!isTooWide) result.push(pieces[start]!);
      else
        for (const part of shatter(pieces[start]!, pieces[start + 1], segments)) result.push(part);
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
  const { size, attached } = segments[piece.segment]!;
  const characters = attached ? [piece.word] : divide(piece.word, () => true);
  const parts = subdivide(piece, characters, size, (part, next) => {
    part.penalty = penaltyBetween(part.word.text, next.text);
  });
  const last = parts.at(-1)!;
  if (last.penalty === PENALTY.never && following) {
    const clings =
      following.isSpace || following.word.text === "" || segments[following.segment]!.attached;
    last.penalty = clings
      ? PENALTY.anywhere * 2
      : penaltyBetween(last.word.text, following.word.text);
  }
  return parts;
}

/** A name breaks best after its punctuation or before a capital. */
function penaltyBetween(before: string, after: string): number {
  const isSeam = /[^\p{L}\d]\p{L}|\p{Ll}\p{Lu}/u.test(before.slice(-1) + after.slice(0, 1));
  return isSeam ? PENALTY.insideName : PENALTY.anywhere;
}

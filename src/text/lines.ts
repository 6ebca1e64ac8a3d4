import type { Segment } from "./opportunities.js";
import { PENALTY, type Piece } from "./pieces.js";
import type { FittedLine } from "./total-fit.js";
import type { Cut, Word } from "./word.js";

/** Words of one segment in one face, side by side. Lengths are in points. */
export interface Run {
  segment: number;
  cut: Cut;
  size: number;
  x: number;
  width: number;
  /** Words, and the extra gaps between them. */
  parts: (Word | number)[];
  /** What is copied in place of the glyphs, where they alone would give other text. */
  actualText: string | undefined;
}

export interface Line {
  runs: Run[];
  width: number;
  /** Whether it carries on from the line above, rather than from a forced break. */
  continues: boolean;
  hyphenated: boolean;
}

export function buildLines(
  fitted: readonly FittedLine[],
  pieces: readonly Piece[],
  segments: readonly Segment[],
): Line[] {
  // A divided word is copied whole from its first line, and as nothing from the next.
  const divided = new Map<Piece["whole"], string>();
  for (const { end } of fitted) {
    const { whole } = pieces[end - 1]!;
    if (whole && pieces[end]?.whole === whole) divided.set(whole, whole.text);
  }

  return fitted.map(({ start, end, ratio }) => {
    const runs: Run[] = [];
    let x = 0;
    let run: Run | undefined;
    let runWhole: Piece["whole"];
    for (let index = start; index < end; index++) {
      const piece = pieces[index]!;
      const { segment, word } = piece;
      const { font, size } = segments[segment]!;
      const whole = piece.whole && divided.has(piece.whole) ? piece.whole : undefined;
      const isOwnRun = word.inexact || (run?.actualText !== undefined && !whole);
      if (
        !run ||
        run.segment !== segment ||
        run.cut !== word.cut ||
        whole !== runWhole ||
        isOwnRun
      ) {
        const actualText = word.inexact ? word.text : divided.get(whole);
        run = {
          segment,
          cut: word.cut,
          size: size * word.cut.scale,
          x,
          width: 0,
          parts: [],
          actualText,
        };
        runs.push(run);
        runWhole = whole;
        if (whole) divided.set(whole, "");
      }
      run.parts.push(word);

      if (index < end - 1) {
        const gap = ratio * (ratio > 0 ? piece.stretch : piece.shrink);
        if (gap !== 0) run.parts.push(gap);
        x += piece.width + gap;
      } else if (!piece.isSpace) {
        // The space that ends a line is written, so that copied words stay apart, but takes no room.
        x += piece.width;
      }
      run.width = x - run.x;

      if (index === end - 1 && piece.hyphenated) {
        const { hyphen } = font;
        if (hyphen.cut !== run.cut) {
          run = { ...run, cut: hyphen.cut, size, x, parts: [], actualText: "" };
          runs.push(run);
        }
        run.parts.push(hyphen);
        x += hyphen.width * size;
        run.width = x - run.x;
      }
    }
    const continues = start > 0 && pieces[start - 1]!.penalty !== PENALTY.forced;
    return { runs, width: x, continues, hyphenated: pieces[end - 1]!.hyphenated };
  });
}

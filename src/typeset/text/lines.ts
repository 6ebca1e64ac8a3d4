// Turns a paragraph's pieces (words or less) and its chosen breaks into lines of positioned text.
import { isWide } from "../../base/scripts.js";
import type { Font } from "./font.js";
import type { Segment } from "./opportunities.js";
import { lettersIn, PENALTY, type Piece, UNITS_PER_POINT } from "./pieces.js";
import { type FittedLine, MAX_RATIO } from "./total-fit.js";
import type { StyledFace, Word } from "./word.js";

/** A run is consecutive words in one style and one face (font file). Lengths are in points. */
export interface TextRun {
  /** The index of the run's segment (text in one font and size) in the paragraph. */
  segment: number;
  styledFace: StyledFace;
  size: number;
  x: number;
  width: number;
  /** The words, and the extra gaps between them in thousandths of an em. */
  wordsAndGaps: (Word | number)[];
  /** The extra space after each glyph. */
  tracking: number;
  /** The text that a PDF viewer should copy, if the glyphs alone would give other text. */
  actualText: string | undefined;
}

export interface Line {
  runs: TextRun[];
  width: number;
  /** If the line is justified, how much more it could be stretched without becoming too loose. */
  spare?: number;
  /** Whether the line wraps from the line above, rather than follows a forced break. */
  continues: boolean;
  /** Whether the line ends with an added hyphen. */
  hyphenated: boolean;
  /** Whether the line ends inside a name or a path that no line could hold. */
  dividesName: boolean;
}

/**
 * Builds the lines that the line breaker chose. A line's ratio widens its gaps, or narrows them.
 * `letterFlex` is the space added after each letter at a ratio of 1, in thousandths of a point.
 */
export function buildLines(
  fitted: readonly FittedLine[],
  pieces: readonly Piece[],
  segments: readonly Segment[],
  letterFlex = 0,
): Line[] {
  return fitted.map(({ start, end, ratio }) => {
    const last = pieces[end - 1]!;
    const before = start > 0 ? pieces[start - 1] : undefined;
    // "con-/figure" is copied as "configure" from its first line, and as a space from its second.
    // PDFium (Chrome's viewer) would ignore an empty text there, and so give "figure" twice.
    const wordFromAbove = before?.wholeWord;
    const wordToBelow =
      end < pieces.length && pieces[end]!.wholeWord === last.wholeWord ? last.wholeWord : undefined;
    const writer = new RunWriter(segments, Math.round(ratio * letterFlex));

    let stretch = 0;
    for (let index = start; index < end; index++) {
      const piece = pieces[index]!;
      const { segment, word, wholeWord } = piece;
      const { font } = segments[segment]!;
      let actualText: string | undefined;
      if (wholeWord && wholeWord === wordFromAbove) actualText = " ";
      else if (wholeWord && wholeWord === wordToBelow) actualText = wholeWord.text;

      const isLast = piece === last;
      if (!isLast) stretch += piece.stretch + piece.letters * letterFlex;
      writer.add(segment, word, piece.width, actualText);
      // A line's final space is written, so that copied words stay apart, but it takes no room.
      if (piece.space > 0) writer.add(segment, font.space, isLast ? 0 : piece.space, undefined);
      if (isLast && piece.hyphen > 0) writer.add(segment, font.hyphen, piece.hyphen, actualText);
      if (!isLast && ratio !== 0) writer.addGap(ratio * (ratio > 0 ? piece.stretch : piece.shrink));
    }
    const hyphenated = last.hyphen > 0;
    const dividesName =
      last.penalty >= PENALTY.identifier &&
      last.space === 0 &&
      !last.wholeWord &&
      !isWide(last.word.text);
    const continues = before !== undefined && before.penalty !== PENALTY.forced;
    const { runs } = writer;
    const width = writer.finish() - runs.at(-1)!.tracking;
    const spare =
      ratio === 0 ? undefined : (MAX_RATIO - Math.max(0, ratio)) * (stretch / UNITS_PER_POINT);
    return { runs, width, spare, continues, hyphenated, dividesName };
  });
}

export function textOfRun({ wordsAndGaps }: TextRun): string {
  let text = "";
  for (const wordOrGap of wordsAndGaps) if (typeof wordOrGap !== "number") text += wordOrGap.text;
  return text;
}

/** Typesets a short text, such as a page's header, on one line, however wide that gets. */
export function typesetLine(text: string, font: Font, size: number): Line {
  const writer = new RunWriter([{ text, font, size, verbatim: true, attached: false }]);
  for (let word: Word | undefined = font.shape(text); word; word = word.rest) {
    writer.add(0, word, Math.round(word.width * size), undefined);
  }
  const width = writer.finish();
  return { runs: writer.runs, width, continues: false, hyphenated: false, dividesName: false };
}

/** Gathers the words of one line into as few runs as possible. */
class RunWriter {
  readonly runs: TextRun[] = [];
  private run: TextRun | undefined;
  /** The width so far. Like the widths passed in, it is in thousandths of a point. */
  private x = 0;
  /** Whether the open run's `actualText` is for a single word, so that no other may join it. */
  private isSealed = false;

  constructor(
    private readonly segments: readonly Segment[],
    private readonly tracking = 0,
  ) {}

  /** Appends a word to the open run, or starts a new run if the word cannot join it. */
  add(segment: number, word: Word, width: number, actualText: string | undefined): void {
    let { run } = this;
    // An inexact word's glyphs would be copied as other text, so the word needs a run to itself.
    const { styledFace, inexact } = word;
    const letters = this.segments[segment]!.fixedWidth === undefined ? lettersIn(word) : 0;
    const canExtendRun =
      run?.segment === segment && run.actualText === actualText && !this.isSealed && !inexact;
    if (!run || !canExtendRun || run.styledFace !== styledFace) {
      this.finish();
      const size = this.segments[segment]!.size * styledFace.scale;
      // If only the face changes, as for a hyphen from another face, the previous run already gives
      // the whole word to be copied, so this run gives a space.
      const text = inexact ? word.text : actualText && (canExtendRun ? " " : actualText);
      run = {
        segment,
        styledFace,
        size,
        x: this.x / UNITS_PER_POINT,
        width: 0,
        wordsAndGaps: [],
        tracking: styledFace.face.isCompact ? this.tracking / UNITS_PER_POINT : 0,
        actualText: text,
      };
      this.runs.push(run);
      this.run = run;
      this.isSealed = inexact;
    }
    run.wordsAndGaps.push(word);
    if (width > 0) this.x += width + letters * this.tracking;
  }

  addGap(width: number): void {
    if (width === 0) return;
    const run = this.run!;
    run.wordsAndGaps.push(Math.round(width / run.size));
    this.x += Math.round(width);
  }

  /** Closes the open run, and returns the width of the line so far. */
  finish(): number {
    const width = this.x / UNITS_PER_POINT;
    if (this.run) this.run.width = width - this.run.x;
    return width;
  }
}

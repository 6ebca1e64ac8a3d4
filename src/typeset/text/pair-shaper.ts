import { type Cut, shapeWord, Word } from "./word.js";

const FIRST = 0x20;
const LAST = 0x7e;
const UNKNOWN = -0x8000;
/** The pair's glyphs are not the two that the letters have alone: a ligature, say. */
const IRREGULAR = 0x7fff;

/**
 * Shapes printable ASCII from what HarfBuzz made of each pair of letters, as a manual has far
 * fewer pairs than words. A word with anything but kerning in it is left to HarfBuzz whole.
 */
export class PairShaper {
  private readonly letters: (Word | undefined)[] = new Array<undefined>(LAST + 1).fill(undefined);
  /** The advance of the first letter of each pair. */
  private readonly pairs = new Int16Array((LAST + 1) ** 2).fill(UNKNOWN);

  constructor(
    private readonly cut: Cut,
    private readonly lang: string,
    /** Code has neither ligatures nor kerns. */
    private readonly monospaced: boolean,
  ) {}

  shape(text: string): Word | undefined {
    const codes = new Array<number>(text.length);
    const advances = new Array<number>(text.length);
    for (let index = 0; index < text.length; index++) {
      const unit = text.charCodeAt(index);
      if (unit < FIRST || unit > LAST) return undefined;
      const letter = this.letter(unit);
      if (letter.codes.length !== 1 || letter.codes[0] === 0 || letter.inexact) return undefined;

      const next = index + 1 < text.length ? text.charCodeAt(index + 1) : 0;
      const isKerned = !this.monospaced && next >= FIRST && next <= LAST;
      const advance = isKerned ? this.advanceBefore(unit, next) : letter.advances[0]!;
      if (advance === IRREGULAR) return undefined;
      codes[index] = letter.codes[0]!;
      advances[index] = advance;
    }
    return new Word(this.cut, text, codes, advances);
  }

  private letter(unit: number): Word {
    return (this.letters[unit] ??= this.ask(String.fromCharCode(unit)));
  }

  private advanceBefore(unit: number, next: number): number {
    const index = unit * (LAST + 1) + next;
    if (this.pairs[index] === UNKNOWN) {
      const { codes, advances } = this.ask(String.fromCharCode(unit, next));
      const second = this.letter(next);
      const areOwnGlyphs =
        codes.length === 2 &&
        codes[0] === this.letter(unit).codes[0] &&
        codes[1] === second.codes[0];
      this.pairs[index] =
        areOwnGlyphs && advances[1] === second.advances[0] ? advances[0]! : IRREGULAR;
    }
    return this.pairs[index]!;
  }

  private ask(text: string): Word {
    return shapeWord(this.cut, text, this.lang, !this.monospaced);
  }
}

import { type Cut, shapeWord, Word } from "./word.js";

/** Printable ASCII, the Latin letters of western and central Europe, and the marks in running heads. */
const LATIN_TEXT = /^[ -~\xb7\xc0-\u017f\u2013]*$/;
/** Catalan's "l·l" has a form of its own, which no pair shows. */
const DOTTED_L = /l\xb7/i;
/** The pair's glyphs are not the two that the letters have alone: a ligature, say. */
const IRREGULAR = 0x7fff;

/**
 * Shapes Latin text from what HarfBuzz made of each pair of letters, as a manual has far
 * fewer pairs than words. A word with anything but kerning in it is left to HarfBuzz whole.
 */
export class PairShaper {
  private readonly letters = new Map<number, Word>();
  /** The advance of the first letter of each pair. */
  private readonly pairs = new Map<number, number>();

  constructor(
    private readonly cut: Cut,
    private readonly lang: string,
    /** Code has neither ligatures nor kerns. */
    private readonly monospaced: boolean,
  ) {}

  shape(text: string): Word | undefined {
    if (!LATIN_TEXT.test(text) || DOTTED_L.test(text)) return undefined;
    const codes = new Array<number>(text.length);
    const advances = new Array<number>(text.length);
    for (let index = 0; index < text.length; index++) {
      const unit = text.charCodeAt(index);
      const letter = this.letter(unit);
      if (letter.codes.length !== 1 || letter.codes[0] === 0 || letter.inexact) return undefined;

      const isKerned = !this.monospaced && index + 1 < text.length;
      const advance = isKerned
        ? this.advanceBefore(unit, text.charCodeAt(index + 1))
        : letter.advances[0]!;
      if (advance === IRREGULAR) return undefined;
      codes[index] = letter.codes[0]!;
      advances[index] = advance;
    }
    return new Word(this.cut, text, codes, advances);
  }

  private letter(unit: number): Word {
    let letter = this.letters.get(unit);
    if (!letter) {
      letter = this.ask(String.fromCharCode(unit));
      this.letters.set(unit, letter);
    }
    return letter;
  }

  private advanceBefore(unit: number, next: number): number {
    const pair = unit * 0x10000 + next;
    let advance = this.pairs.get(pair);
    if (advance === undefined) {
      advance = this.askForPair(unit, next);
      this.pairs.set(pair, advance);
    }
    return advance;
  }

  private askForPair(unit: number, next: number): number {
    const { codes, advances } = this.ask(String.fromCharCode(unit, next));
    const second = this.letter(next);
    const areOwnGlyphs =
      codes.length === 2 && codes[0] === this.letter(unit).codes[0] && codes[1] === second.codes[0];
    return areOwnGlyphs && advances[1] === second.advances[0] ? advances[0]! : IRREGULAR;
  }

  private ask(text: string): Word {
    return shapeWord(this.cut, text, this.lang, !this.monospaced);
  }
}

import { isHangul, isWide, primaryLanguage } from "../base/scripts.js";
import { detached } from "../base/strings.js";
import { asSoftHyphen, type Cut, shapeWord, Word } from "./word.js";

/** A face that is loaded only when a character gets that far down the list. */
export type LazyCut = () => Cut;

export interface FontChain {
  /** The style's own face, then the other faces for alphabets. */
  alphabetic: LazyCut[];
  /** The CJK faces, with the language's own first. */
  ideographic: LazyCut[];
  korean: LazyCut;
}

const MISSING_GLYPH_BOX = "\u25a1";
const INVISIBLE = /\p{Default_Ignorable_Code_Point}|[\x7f-\x9f]/gu;
const ASCII = Array.from({ length: 0x7f - 0x20 }, (_, index) => 0x20 + index);
const PRINTABLE_ASCII = /^[ -~]+$/;
const COMBINING = /^\p{M}/u;
/** Punctuation that Japanese and Chinese share with Latin text, but set a whole em wide. */
const FULL_WIDTH = new Map([
  ["ja", /[―…‥]/],
  ["zh", /[—―…‘’“”]/],
]);

/** One style of type in one language: it finds a face for each character, and caches words. */
export class Font {
  readonly space: Word;
  readonly hyphen: Word;
  private readonly primary: Cut;
  private readonly coversAscii: boolean;
  private readonly words = new Map<string, Word[]>();
  private readonly cuts = new Map<string, Cut | undefined>();

  constructor(
    private readonly chain: FontChain,
    readonly lang: string,
    private readonly monospaced: boolean,
    private readonly onNewWord: () => void,
  ) {
    this.primary = chain.alphabetic[0]!();
    this.coversAscii = ASCII.every((codePoint) => this.primary.face.has(codePoint));
    this.space = this.shape(" ")[0]!;
    this.hyphen = asSoftHyphen(this.shape("-")[0]!);
  }

  get xHeight(): number {
    return this.primary.face.xHeight;
  }

  /** Shapes a word. It comes back in several pieces if it needs several faces. */
  shape(text: string): Word[] {
    let words = this.words.get(text);
    if (!words) {
      this.onNewWord();
      const key = detached(text);
      words =
        this.coversAscii && PRINTABLE_ASCII.test(key)
          ? [this.shapeAscii(key)]
          : this.shapeMixed(key.replace(INVISIBLE, ""));
      this.words.set(key, words);
    }
    return words;
  }

  forgetWords(): void {
    this.words.clear();
  }

  /** Code has neither ligatures nor kerns, so its characters are shaped once each. */
  private shapeAscii(text: string): Word {
    if (!this.monospaced || text.length === 1) return this.shapeRun(this.primary, text);
    const letters = text.split("").map((character) => this.shape(character)[0]!);
    return new Word(
      this.primary,
      text,
      letters.map(({ codes }) => codes[0]!),
      letters.map(({ width }) => width),
    );
  }

  private shapeMixed(text: string): Word[] {
    const runs: { cut: Cut | undefined; start: number }[] = [];
    let offset = 0;
    for (const character of text) {
      const last = runs.at(-1)?.cut;
      let cut = this.cutFor(character);
      if (last && cut !== last && COMBINING.test(character) && has(last, character)) cut = last;
      if (!cut || cut !== last) runs.push({ cut, start: offset });
      offset += character.length;
    }
    if (runs.length === 0) return [new Word(this.primary, "", [], [])];
    return runs.map(({ cut, start }, index) => {
      const run = text.slice(start, runs[index + 1]?.start);
      return cut ? this.shapeRun(cut, run) : this.box(run);
    });
  }

  private shapeRun(cut: Cut, text: string): Word {
    const word = shapeWord(cut, text, this.lang, !this.monospaced);
    if (!this.monospaced || !isWide(text)) return word;
    return word.withAdvance(Math.round((2 * this.space.width) / cut.scale));
  }

  private box(character: string): Word {
    const { cut, codes, advances } = this.shape(MISSING_GLYPH_BOX)[0]!;
    const box = new Word(cut, character, codes, advances, [MISSING_GLYPH_BOX]);
    box.missing = character.codePointAt(0);
    return box;
  }

  private cutFor(character: string): Cut | undefined {
    const known = this.cuts.get(character);
    if (known || this.cuts.has(character)) return known;
    const found = this.candidatesFor(character).find((cut) => has(cut(), character))?.();
    this.cuts.set(character, found);
    return found;
  }

  private candidatesFor(character: string): LazyCut[] {
    const { alphabetic, ideographic, korean } = this.chain;
    if (isHangul(character)) return [...alphabetic, korean, ...ideographic];
    const isFullWidth =
      !this.monospaced && FULL_WIDTH.get(primaryLanguage(this.lang))?.test(character);
    return isFullWidth ? [...ideographic, ...alphabetic] : [...alphabetic, ...ideographic];
  }
}

function has(cut: Cut, character: string): boolean {
  return cut.face.has(character.codePointAt(0)!);
}

import { isHangul, isWide, primaryLanguage } from "../base/scripts.js";
import { detached } from "../base/strings.js";
import { asSoftHyphen, type Cut, shapeWord, withAdvance, type Word } from "./word.js";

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
const COMBINING = /^\p{M}/u;
/** Punctuation that Japanese and Chinese share with Latin text, but set a whole em wide. */
const FULL_WIDTH = new Map([
  ["ja", /[―…‥]/],
  ["zh", /[—―…‘’“”]/],
]);

/** One style of type in one language: it finds a face for each character, and caches words. */
export class Font {
  readonly space: Word;
  readonly empty: Word;
  readonly hyphen: Word;
  private readonly words = new Map<string, Word[]>();
  private readonly cuts = new Map<string, Cut | undefined>();

  constructor(
    private readonly chain: FontChain,
    readonly lang: string,
    private readonly monospaced: boolean,
    private readonly onNewWord: () => void,
  ) {
    this.space = this.shape(" ")[0]!;
    this.empty = shapeWord(this.space.cut, "", lang, false);
    this.hyphen = asSoftHyphen(this.shape("-")[0]!);
  }

  get xHeight(): number {
    return this.chain.alphabetic[0]!().face.xHeight;
  }

  /** Shapes a word. It comes back in several pieces if it needs several faces. */
  shape(text: string): Word[] {
    let words = this.words.get(text);
    if (!words) {
      this.onNewWord();
      const key = detached(text);
      words = this.shapeAfresh(key.replace(INVISIBLE, ""));
      this.words.set(key, words);
    }
    return words;
  }

  forgetWords(): void {
    this.words.clear();
  }

  private shapeAfresh(text: string): Word[] {
    const runs: { cut: Cut | undefined; start: number }[] = [];
    let offset = 0;
    for (const character of text) {
      const last = runs.at(-1)?.cut;
      let cut = this.cutFor(character);
      if (last && cut !== last && COMBINING.test(character) && has(last, character)) cut = last;
      if (!cut || cut !== last) runs.push({ cut, start: offset });
      offset += character.length;
    }
    if (runs.length === 0) return [this.empty];
    return runs.map(({ cut, start }, index) => {
      const run = text.slice(start, runs[index + 1]?.start);
      return cut ? this.shapeRun(cut, run) : this.box(run);
    });
  }

  private shapeRun(cut: Cut, text: string): Word {
    const word = shapeWord(cut, text, this.lang, !this.monospaced);
    if (!this.monospaced || !isWide(text)) return word;
    return withAdvance(word, Math.round((2000 * this.space.width) / cut.scale));
  }

  private box(character: string): Word {
    const box = shapeWord(this.cutFor(MISSING_GLYPH_BOX)!, MISSING_GLYPH_BOX, this.lang, false);
    const missing = character.codePointAt(0);
    return { ...box, text: character, texts: [MISSING_GLYPH_BOX], inexact: true, missing };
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

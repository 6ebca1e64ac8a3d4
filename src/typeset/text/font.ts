import { isEastAsian, isHangul, isWide, primaryLanguage } from "../../base/scripts.js";
import { type StyledFace, shapeWord, Word } from "./word.js";

/** A face that is loaded only when a character gets that far down the list. */
export type LazyFace = () => StyledFace;

export interface FontChain {
  /** The style's own face, then the other faces for alphabets. */
  alphabetic: LazyFace[];
  /** The CJK faces, with the language's own first. */
  ideographic: LazyFace[];
  korean: LazyFace;
  symbols: LazyFace;
}

const MISSING_GLYPH_BOX = "\u25a1";
const INVISIBLE = /\p{Default_Ignorable_Code_Point}|[\x7f-\x9f]/gu;
/** The face for symbols also has scripts that we could only set wrongly, such as Arabic. */
const SYMBOL = /^(?=[\p{S}\p{P}\p{No}])\p{Script=Common}/u;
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
  readonly isEastAsian: boolean;
  private readonly primary: StyledFace;
  private readonly words = new Map<string, Word>();
  private readonly faceByCharacter = new Map<string, StyledFace | undefined>();

  constructor(
    private readonly chain: FontChain,
    readonly lang: string,
    readonly monospaced: boolean,
    private readonly onNewWord: () => void,
  ) {
    this.isEastAsian = isEastAsian(lang);
    this.primary = chain.alphabetic[0]!();
    this.space = this.shape(" ");
    this.hyphen = this.shape("-");
  }

  get xHeight(): number {
    return this.primary.face.xHeight;
  }

  /** Shapes a word. If it needs several faces, it comes back as a chain of several. */
  shape(text: string): Word {
    return this.words.get(text) ?? this.shapeAndCache(text);
  }

  forgetWords(): void {
    this.words.clear();
  }

  private shapeAndCache(text: string): Word {
    this.onNewWord();
    const word = this.shapeMixed(text.replace(INVISIBLE, ""));
    this.words.set(text, word);
    return word;
  }

  private shapeMixed(text: string): Word {
    const runs: { cut: StyledFace | undefined; start: number }[] = [];
    let offset = 0;
    for (const character of text) {
      const last = runs.at(-1)?.cut;
      let cut = this.faceFor(character);
      if (last && cut !== last && COMBINING.test(character) && hasGlyph(last, character))
        cut = last;
      if (!cut || cut !== last) runs.push({ cut, start: offset });
      offset += character.length;
    }
    const words = runs.map(({ cut, start }, index) => {
      const run = text.slice(start, runs[index + 1]?.start);
      return cut ? this.shapeRun(cut, run) : this.missingGlyphBox(run);
    });
    words.forEach((word, index) => (word.rest = words[index + 1]));
    return words[0] ?? new Word(this.primary, "", [], []);
  }

  private shapeRun(cut: StyledFace, text: string): Word {
    // A template's own CJK face has no italic either.
    const upright = cut.slanted && isWide(text) ? { ...cut, slanted: false } : cut;
    const word = shapeWord(upright, text, this.lang, !this.monospaced);
    if (!this.monospaced || !isWide(text)) return word;
    return word.withAdvance(Math.round((2 * this.space.width) / cut.scale));
  }

  private missingGlyphBox(character: string): Word {
    const { cut, codes, advances } = this.shape(MISSING_GLYPH_BOX);
    const missingGlyphBox = new Word(cut, character, codes, advances, [MISSING_GLYPH_BOX]);
    missingGlyphBox.missing = character.codePointAt(0);
    return missingGlyphBox;
  }

  private faceFor(character: string): StyledFace | undefined {
    const known = this.faceByCharacter.get(character);
    if (known || this.faceByCharacter.has(character)) return known;
    const match = this.candidatesFor(character).find((cut) => hasGlyph(cut(), character))?.();
    this.faceByCharacter.set(character, match);
    return match;
  }

  private candidatesFor(character: string): LazyFace[] {
    const { alphabetic, ideographic, korean, symbols } = this.chain;
    if (isHangul(character)) return [...alphabetic, korean, ...ideographic];
    const isFullWidth =
      !this.monospaced && FULL_WIDTH.get(primaryLanguage(this.lang))?.test(character);
    if (isFullWidth) return [...ideographic, ...alphabetic];
    if (!SYMBOL.test(character)) return [...alphabetic, ...ideographic];
    return this.isEastAsian || isWide(character)
      ? [...alphabetic, ...ideographic, symbols]
      : [...alphabetic, symbols, ...ideographic];
  }
}

function hasGlyph(cut: StyledFace, character: string): boolean {
  return cut.face.has(character.codePointAt(0)!);
}

// Turns text into shaped words (glyphs with positions), finding a face (font file) for each letter.
import { isEastAsian, isHangul, isWide, primaryLanguage } from "../../base/scripts.js";
import { type StyledFace, shapeWord, Word } from "./word.js";

/** Loads a face, which happens only for a character that every earlier face in the chain lacks. */
export type LazyFace = () => StyledFace;

/** The faces in which a font looks for a character. `candidatesFor` decides their order. */
export interface FontChain {
  /** The style's own face, then the other faces for alphabets. */
  alphabetic: LazyFace[];
  /** The Chinese, Japanese and Korean (CJK) faces, with that of the font's language first. */
  ideographic: LazyFace[];
  korean: LazyFace;
  symbols: LazyFace;
}

const MISSING_GLYPH_BOX = "\u25a1";
/** Matches characters that are not drawn, such as soft hyphens, joiners and control codes. */
const INVISIBLE = /\p{Default_Ignorable_Code_Point}|[\x7f-\x9f]/gu;
/**
 * Matches what may come from the symbol face: symbols, punctuation and numerals such as ½. That
 * face also has scripts such as Arabic, which are kept out because they would be typeset wrongly.
 */
const SYMBOL = /^(?=[\p{S}\p{P}\p{No}])\p{Script=Common}/u;
const LATIN = /\p{Script=Latin}/u;
const COMBINING = /^\p{M}/u;
/** Punctuation that Japanese and Chinese share with Latin text, but print a whole em wide. */
const FULL_WIDTH = new Map([
  ["ja", /[―…‥]/],
  ["zh", /[—―…‘’“”]/],
]);

/** A font is one style in one language. It finds a face for each character, and caches words. */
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

  /** Returns the glyphs for a word. A word in several faces is a list, linked by `rest`. */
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

  /** Splits text into runs that each use one face, shapes them, and links the results. */
  private shapeMixed(text: string): Word {
    const runs: { styledFace: StyledFace | undefined; start: number }[] = [];
    let offset = 0;
    for (const character of text) {
      const last = runs.at(-1)?.styledFace;
      const isApostrophe = character === "’" && isInLatinWord(text, offset);
      let styledFace = isApostrophe
        ? firstWith(character, this.chain.alphabetic)
        : this.faceFor(character);
      // A combining accent stays in the face of its letter, if that face has it.
      if (last && styledFace !== last && COMBINING.test(character) && hasGlyph(last, character)) {
        styledFace = last;
      }
      if (!styledFace || styledFace !== last) runs.push({ styledFace, start: offset });
      offset += character.length;
    }
    const words = runs.map(({ styledFace, start }, index) => {
      const run = text.slice(start, runs[index + 1]?.start);
      return styledFace ? this.shapeRun(styledFace, run) : this.missingGlyphBox(run);
    });
    words.forEach((word, index) => (word.rest = words[index + 1]));
    return words[0] ?? new Word(this.primary, "", [], []);
  }

  private shapeRun(styledFace: StyledFace, text: string): Word {
    // CJK text is never slanted, even in a face that the template supplies.
    const upright =
      styledFace.slanted && isWide(text) ? { ...styledFace, slanted: false } : styledFace;
    const word = shapeWord(upright, text, this.lang, !this.monospaced);
    if (!this.monospaced || !isWide(text)) return word;
    // In code, a wide character takes exactly two columns.
    return word.withAdvance(Math.round((2 * this.space.width) / styledFace.scale));
  }

  /** Returns the box that is printed for a character that no face has. */
  private missingGlyphBox(character: string): Word {
    const { styledFace, codes, advances } = this.shape(MISSING_GLYPH_BOX);
    const box = new Word(styledFace, character, codes, advances, [MISSING_GLYPH_BOX]);
    box.missingCharacter = character.codePointAt(0);
    return box;
  }

  /** Returns the first face that has a character, or `undefined` if no face has it. */
  private faceFor(character: string): StyledFace | undefined {
    const known = this.faceByCharacter.get(character);
    if (known || this.faceByCharacter.has(character)) return known;
    const match = firstWith(character, this.candidatesFor(character));
    this.faceByCharacter.set(character, match);
    return match;
  }

  /** Returns the faces to try for a character, in order. */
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

/**
 * Whether the mark at an offset is inside a Latin word, as in "Let’s". It is then an apostrophe,
 * and narrow, although the same character closes a quotation in Chinese and is a whole em wide.
 */
function isInLatinWord(text: string, offset: number): boolean {
  // The start of the word may be in another style, as in "<code>APR</code>’s".
  return (offset === 0 || LATIN.test(text[offset - 1]!)) && LATIN.test(text[offset + 1] ?? "");
}

function firstWith(character: string, faces: LazyFace[]): StyledFace | undefined {
  return faces.find((load) => hasGlyph(load(), character))?.();
}

function hasGlyph(styledFace: StyledFace, character: string): boolean {
  return styledFace.face.has(character.codePointAt(0)!);
}

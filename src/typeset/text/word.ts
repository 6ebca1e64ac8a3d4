// Shapes a word: chooses its glyphs in one font file, and measures them.
import { sum } from "../../base/collections.js";
import type { Face } from "./face.js";

/** A face (one font file), with the adjustments that make it suit a style of text. */
export interface StyledFace {
  face: Face;
  /** Whether the upright face is drawn slanted, because the family has no italic. */
  slanted: boolean;
  /** The size at which the face is drawn, as a multiple of the requested font size. */
  scale: number;
}

/** A word, syllable, character or space in one face, shaped: its glyphs are chosen and placed. */
export class Word {
  /** The width in thousandths of the requested font size. */
  readonly width: number;
  /** Whether a PDF viewer would copy the codes as something other than `text`. */
  readonly inexact: boolean;
  readonly hasSpace: boolean;
  readonly isSpace: boolean;
  /** The code point of a character that no font has, if this word is the box printed for it. */
  missingCharacter: number | undefined;
  /** The remainder of the shaped text, if that needed another face. */
  rest: Word | undefined;

  // Results that hyphenation, quotation marks and drawing cache on the word.
  syllables: Word[] | undefined;
  straightened: Word | undefined;
  encoded: string | undefined;
  /** The id of the last `GlyphLog` that recorded the word's glyphs, and so need not again. */
  lastLogId = 0;

  constructor(
    readonly styledFace: StyledFace,
    readonly text: string,
    /** The number by which each glyph is written in the PDF. See `Face`. */
    readonly codes: readonly number[],
    /** The distance from each glyph to the next, in thousandths of the size that is drawn. */
    readonly advances: readonly number[],
    /** The text that each code is copied as. The default is one UTF-16 unit of `text` each. */
    private readonly texts?: readonly string[],
  ) {
    this.width = Math.round(sum(advances) * styledFace.scale);
    this.hasSpace = text.includes(" ");
    this.isSpace = text === " ";
    this.inexact = texts !== undefined && texts.join("") !== text;
  }

  /** Returns the text that the glyph at an index is copied as. */
  textAt(glyph: number): string {
    return (this.texts ?? this.text)[glyph]!;
  }

  /** Returns a copy with the same advance for every glyph, except zero-width ones like accents. */
  withAdvance(advance: number): Word {
    const advances = this.advances.map((current) => (current === 0 ? 0 : advance));
    return new Word(this.styledFace, this.text, this.codes, advances, this.texts);
  }

  /** Returns a copy in which `change(index)` is added to the advance of each glyph. */
  adjusted(change: (glyph: number) => number): Word {
    const advances = this.advances.map((current, glyph) => current + change(glyph));
    return new Word(this.styledFace, this.text, this.codes, advances, this.texts);
  }

  /** Splits the word at the offsets in its text that `allows` picks, but never in a ligature. */
  divide(allows: (offset: number) => boolean): Word[] {
    if (this.inexact) return [this];
    const { styledFace, text, codes, advances, texts } = this;
    const words: Word[] = [];
    // `start` and `end` count glyphs, while the offsets count in `text`.
    let [start, startOffset, offset] = [0, 0, 0];
    for (let end = 1; end <= codes.length; end++) {
      offset += this.textAt(end - 1).length;
      // A glyph with no advance is an accent, which stays with its letter.
      if (end < codes.length && !(advances[end]! > 0 && allows(offset))) continue;
      const slice = <T>(values: readonly T[]): T[] => values.slice(start, end);
      const syllable = text.slice(startOffset, offset);
      words.push(
        new Word(styledFace, syllable, slice(codes), slice(advances), texts && slice(texts)),
      );
      start = end;
      startOffset = offset;
    }
    return words.length > 1 ? words : [this];
  }
}

/** Shapes text in one face, and works out what each glyph is to be copied as. */
export function shapeWord(
  styledFace: StyledFace,
  text: string,
  lang: string,
  ligatures: boolean,
): Word {
  const { face } = styledFace;
  const { glyphs, clusters, advances } = face.shape(text, lang, ligatures);
  const isPlain =
    glyphs.length === text.length &&
    glyphs.every((glyph, index) => face.standsFor(glyph, text.charCodeAt(index)));
  if (isPlain) return new Word(styledFace, text, glyphs, advances);

  // Glyphs and characters do not pair off, as with the ligature "fi". Find each glyph's text.
  const covered = glyphs.map((_, index) => text.slice(clusters[index], clusters[index + 1]));
  const codes = glyphs.map((glyph, index) => face.codeFor(glyph, covered[index]!));
  const texts = codes.map((code, index) => face.textOf(code) ?? covered[index]!);
  return new Word(styledFace, text, codes, advances, texts);
}

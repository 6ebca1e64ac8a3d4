import { sum } from "../../base/collections.js";
import type { Face } from "./face.js";

/** A face as a style uses it. */
export interface StyledFace {
  face: Face;
  /** Whether the upright face is slanted, for want of an italic. */
  slanted: boolean;
  /** Its size against the size asked for. */
  scale: number;
}

/** Shaped text in one face: a word, a part of one, or a space. */
export class Word {
  /** In thousandths of the em that was asked for. */
  readonly width: number;
  /** Whether the codes are copied as other characters than `text`. */
  readonly inexact: boolean;
  readonly hasSpace: boolean;
  readonly isSpace: boolean;
  /** A character that no font has, for which this is the box. */
  missing: number | undefined;
  /** The rest of the text that was shaped, if it needed another face. */
  rest: Word | undefined;

  // What later stages have worked out about the word.
  syllables: Word[] | undefined;
  straightened: Word | undefined;
  encoded: string | undefined;
  /** The number of the last log that has noted its glyphs. */
  lastLogId = 0;

  constructor(
    readonly cut: StyledFace,
    readonly text: string,
    readonly codes: readonly number[],
    /** From each glyph to the next, in thousandths of the cut's em. */
    readonly advances: readonly number[],
    /** What each code is copied as. Without it, each stands for one unit of the text. */
    private readonly texts?: readonly string[],
  ) {
    this.width = Math.round(sum(advances) * cut.scale);
    this.hasSpace = text.includes(" ");
    this.isSpace = text === " ";
    this.inexact = texts !== undefined && texts.join("") !== text;
  }

  textAt(glyph: number): string {
    return (this.texts ?? this.text)[glyph]!;
  }

  /** The same glyphs, each given a fixed advance. */
  withAdvance(advance: number): Word {
    const advances = this.advances.map((current) => (current === 0 ? 0 : advance));
    return new Word(this.cut, this.text, this.codes, advances, this.texts);
  }

  /** The same glyphs, with the advance of each changed by so much. */
  adjusted(change: (glyph: number) => number): Word {
    const advances = this.advances.map((current, glyph) => current + change(glyph));
    return new Word(this.cut, this.text, this.codes, advances, this.texts);
  }

  /** Cuts the word at those offsets in its text that `allows` picks. A ligature stays whole. */
  divide(allows: (offset: number) => boolean): Word[] {
    if (this.inexact) return [this];
    const { cut, text, codes, advances, texts } = this;
    const words: Word[] = [];
    let start = 0;
    let startOffset = 0;
    let offset = 0;
    for (let end = 1; end <= codes.length; end++) {
      offset += this.textAt(end - 1).length;
      if (end < codes.length && !(advances[end]! > 0 && allows(offset))) continue;
      const slice = <T>(values: readonly T[]): T[] => values.slice(start, end);
      const syllable = text.slice(startOffset, offset);
      words.push(new Word(cut, syllable, slice(codes), slice(advances), texts && slice(texts)));
      start = end;
      startOffset = offset;
    }
    return words.length > 1 ? words : [this];
  }
}

export function shapeWord(cut: StyledFace, text: string, lang: string, ligatures: boolean): Word {
  const { face } = cut;
  const { glyphs, clusters, advances } = face.shape(text, lang, ligatures);
  const isPlain =
    glyphs.length === text.length &&
    glyphs.every((glyph, index) => face.standsFor(glyph, text.charCodeAt(index)));
  if (isPlain) return new Word(cut, text, glyphs, advances);

  const covered = glyphs.map((_, index) => text.slice(clusters[index], clusters[index + 1]));
  const codes = glyphs.map((glyph, index) => face.codeFor(glyph, covered[index]!));
  const texts = codes.map((code, index) => face.textOf(code) ?? covered[index]!);
  return new Word(cut, text, codes, advances, texts);
}

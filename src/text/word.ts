import { sum } from "../base/collections.js";
import type { Face } from "./face.js";

/** A face as a style uses it. */
export interface Cut {
  face: Face;
  /** Whether the upright face is slanted, for want of an italic. */
  slanted: boolean;
  /** Its size against the size asked for. */
  scale: number;
}

/** Shaped text in one face: a word, a part of one, or a space. */
export interface Word {
  cut: Cut;
  text: string;
  /** One UTF-16 unit for each glyph's code. */
  codes: string;
  /** From each glyph to the next, in thousandths of the cut's em. */
  advances: number[];
  /** In ems of the size asked for. */
  width: number;
  /** What each code is copied as, where that is not simply the text's unit at the same index. */
  texts: string[] | undefined;
  /** Whether the codes are copied as other characters than `text`. */
  inexact: boolean;
  /** A character that no font has, for which this is the box. */
  missing: number | undefined;
}

export function shapeWord(cut: Cut, text: string, lang: string, ligatures: boolean): Word {
  const { face } = cut;
  const glyphs = text === "" ? [] : face.shape(text, lang, ligatures);
  const codes: number[] = [];
  const texts: string[] = [];
  const advances = glyphs.map(({ glyph, cluster, advance, offset }, index) => {
    const next = glyphs[index + 1];
    const covered = text.slice(cluster, next?.cluster);
    const code = face.codeFor(glyph, covered);
    codes.push(code);
    texts.push(face.textOf(code) ?? covered);
    return advance - offset + (next?.offset ?? 0);
  });
  return makeWord(
    cut,
    text,
    codes.map((code) => String.fromCharCode(code)).join(""),
    advances,
    texts,
  );
}

function makeWord(
  cut: Cut,
  text: string,
  codes: string,
  advances: number[],
  texts: string[],
): Word {
  const isOneToOne =
    texts.length === text.length && texts.every((unit, index) => unit === text[index]);
  return {
    cut,
    text,
    codes,
    advances,
    width: (sum(advances) / 1000) * cut.scale,
    texts: isOneToOne ? undefined : texts,
    inexact: !isOneToOne && texts.join("") !== text,
    missing: undefined,
  };
}

export function textsOf(word: Word): string[] {
  return word.texts ?? word.text.split("");
}

/** The same glyphs, each given a fixed advance. */
export function withAdvance(word: Word, advance: number): Word {
  const advances = word.advances.map((own) => (own === 0 ? 0 : advance));
  return makeWord(word.cut, word.text, word.codes, advances, textsOf(word));
}

/** The glyph of a hyphen, copied as the soft hyphen that says a word was only divided. */
export function asSoftHyphen(hyphen: Word): Word {
  const { face } = hyphen.cut;
  const code = face.codeFor(hyphen.codes.charCodeAt(0), "\u00ad");
  const text = face.textOf(code) ?? hyphen.text;
  return makeWord(hyphen.cut, text, String.fromCharCode(code), hyphen.advances, [text]);
}

/** Cuts a word at those offsets in its text that `allows` picks. A ligature stays whole. */
export function divide(word: Word, allows: (offset: number) => boolean): Word[] {
  if (word.inexact) return [word];
  const texts = textsOf(word);
  const parts: Word[] = [];
  let start = 0;
  let offset = 0;
  texts.forEach((text, index) => {
    offset += text.length;
    const end = index + 1;
    if (end < texts.length && !(word.advances[end]! > 0 && allows(offset))) return;
    const own = texts.slice(start, end);
    parts.push(
      makeWord(
        word.cut,
        own.join(""),
        word.codes.slice(start, end),
        word.advances.slice(start, end),
        own,
      ),
    );
    start = end;
  });
  return parts.length > 1 ? parts : [word];
}

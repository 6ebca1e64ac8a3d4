import { remember } from "../base/collections.js";
import { textsOf, type Word } from "../text/word.js";
import { escapeBytes } from "./syntax.js";

/** By the id of a face: each code that was used, and the text that it is copied as. */
export type GlyphTable = [face: number, codes: [code: number, text: string][]][];

/** Writes words as the inside of a TJ array, and notes which glyphs the subsets will need. */
export class GlyphLog {
  /** The characters that no font had. */
  readonly missing = new Set<number>();
  private readonly faces = new Map<number, Map<number, string>>();
  private readonly encoded = new WeakMap<Word, string>();

  /** The word's codes and kerns, without the parentheses that open and close the whole. */
  encode(word: Word): string {
    let encoded = this.encoded.get(word);
    if (encoded === undefined) {
      encoded = this.encodeAfresh(word);
      this.encoded.set(word, encoded);
    }
    return encoded;
  }

  add(table: GlyphTable): void {
    for (const [face, codes] of table) {
      const used = this.codesOf(face);
      for (const [code, text] of codes) if (!used.has(code)) used.set(code, text);
    }
  }

  table(): GlyphTable {
    const faces = [...this.faces].sort(([a], [b]) => a - b);
    return faces.map(([face, codes]) => [face, [...codes].sort(([a], [b]) => a - b)]);
  }

  private codesOf(face: number): Map<number, string> {
    return remember(this.faces, face, () => new Map());
  }

  private encodeAfresh(word: Word): string {
    const { face } = word.cut;
    const used = this.codesOf(face.id);
    if (word.missing !== undefined) this.missing.add(word.missing);
    let encoded = "";
    let bytes = "";
    for (let index = 0; index < word.codes.length; index++) {
      const code = word.codes.charCodeAt(index);
      if (!used.has(code)) used.set(code, textsOf(word)[index]!);
      bytes += String.fromCharCode(code >> 8, code & 0xff);
      const kern = face.advanceOf(code) - word.advances[index]!;
      if (kern === 0) continue;
      encoded += `${escapeBytes(bytes)})${kern}(`;
      bytes = "";
    }
    return encoded + escapeBytes(bytes);
  }
}

import { getOrInsert, sortedKeys } from "../../base/collections.js";
import type { GlyphTable } from "../../model/chapter-pdf.js";
import type { Word } from "../text/word.js";
import { escapeBytes } from "./syntax.js";

let logCount = 0;

/** Encodes words for a PDF, and records their glyphs so that only those need be embedded. */
export class GlyphLog {
  /** The code points of the characters that no font had. */
  readonly missingCharacters = new Set<number>();
  private readonly id = ++logCount;
  /** For the id of each face (font file), the glyph codes used and the text each is copied as. */
  private readonly faces = new Map<number, Map<number, string>>();

  /** Records a word, and returns it as the inside of a TJ array: `A)80(V` moves V closer to A. */
  encode(word: Word): string {
    this.record(word);
    return (word.encoded ??= encodeWord(word));
  }

  /** Adds the glyphs that another log has recorded. */
  add(table: GlyphTable): void {
    for (const [face, codes] of table) {
      const used = this.codesOf(face);
      for (const [code, text] of codes) if (!used.has(code)) used.set(code, text);
    }
  }

  /** Returns the recorded glyphs, sorted by face and by code. */
  table(): GlyphTable {
    const used = sortedKeys(this.faces).filter((face) => this.codesOf(face).size > 0);
    return used.map((face) => {
      const codes = this.codesOf(face);
      return [face, sortedKeys(codes).map((code) => [code, codes.get(code)!])];
    });
  }

  private codesOf(face: number): Map<number, string> {
    return getOrInsert(this.faces, face, () => new Map<number, string>());
  }

  record(word: Word): void {
    if (word.lastLogId === this.id) return;
    word.lastLogId = this.id;
    const used = this.codesOf(word.styledFace.face.id);
    for (let index = 0; index < word.codes.length; index++) {
      const code = word.codes[index]!;
      if (!used.has(code)) used.set(code, word.textAt(index));
    }
    if (word.missingCharacter !== undefined) this.missingCharacters.add(word.missingCharacter);
  }
}

function encodeWord({ styledFace, codes, advances }: Word): string {
  const glyphs = codes.map((code, index) => {
    const bytes = escapeBytes(styledFace.face.bytesOf(code));
    const kern = styledFace.face.advanceOf(code) - advances[index]!;
    return kern === 0 ? bytes : `${bytes})${kern}(`;
  });
  return glyphs.join("");
}

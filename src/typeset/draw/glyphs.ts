import { getOrInsert, sortedKeys } from "../../base/collections.js";
import type { GlyphTable } from "../../model/chapter-pdf.js";
import type { Word } from "../text/word.js";
import { escapeBytes } from "./syntax.js";

let logCount = 0;

/**
 * Encodes words for a PDF's text operators, and records which glyphs they use, so that the fonts
 * can later be cut down to subsets with only those glyphs.
 */
export class GlyphLog {
  /** The code points of the characters that no font had. */
  readonly missingCharacters = new Set<number>();
  private readonly id = ++logCount;
  /** For the id of each face, the codes used and the text that each is copied as. */
  private readonly faces = new Map<number, Map<number, string>>();

  /** Records a word, and returns it as the inside of a TJ array, such as `A)80(V` for a kern. */
  encode(word: Word): string {
    this.log(word);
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

  /** Records a word's glyphs without encoding it. */
  log(word: Word): void {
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

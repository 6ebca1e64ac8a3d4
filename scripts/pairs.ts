import { mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { ENGLISH } from "../src/read/manual/language.js";
import { loadDesign } from "../src/template/design.js";
import { FontLibrary } from "../src/typeset/text/font-library.js";
import { loadHarfBuzz } from "../src/typeset/text/harfbuzz.js";
import { pairsFile, PairShaper } from "../src/typeset/text/pair-shaper.js";

/** Shapes each pair of letters in the text and heading fonts, in the language that every book has. */
export async function writePairs(): Promise<void> {
  await loadHarfBuzz();
  const fonts = new FontLibrary(loadDesign({}).fonts);
  for (const family of ["text", "heading"] as const) {
    for (const bold of [false, true]) {
      for (const italic of [false, true]) {
        const { cut } = fonts.font({ family, bold, italic, lang: ENGLISH }).space;
        const file = pairsFile(cut.face.file, ENGLISH);
        mkdirSync(path.dirname(file), { recursive: true });
        writeFileSync(file, new PairShaper(cut, ENGLISH, false).allPairs());
      }
    }
  }
}

// Builds the tables that describe a font's codes (the numbers in which a PDF's text is written):
// their widths, the glyphs that they select, and the characters that they are copied as.
import { chunks, sortedKeys } from "../../base/collections.js";
import type { GlyphTable } from "../../model/chapter-pdf.js";
import { type Face, MAX_COMPACT_CODES, TWO_BYTE_OFFSET } from "../text/face.js";
import { dictionary, utf16Hex } from "./syntax.js";

/** The codes that were used in one face (font file), each with the text that it is copied as. */
export type Codes = GlyphTable[number][1];

/** The CIDSystemInfo dictionary of a font whose CIDs follow no standard character set. */
export const IDENTITY_SYSTEM_INFO = dictionary({
  Registry: "(Adobe)",
  Ordering: "(Identity)",
  Supplement: 0,
});

/** Groups consecutive codes for a /W array: [[1, 500], [2, 600]] gives [[1, [500, 600]]]. */
export function widthRuns(widths: [code: number, width: number][]): [first: number, number[]][] {
  const runs: [number, number[]][] = [];
  const byCode = new Map(widths);
  for (const code of sortedKeys(byCode)) {
    const width = byCode.get(code)!;
    const [first, run] = runs.at(-1) ?? [];
    if (run && first! + run.length === code) run.push(width);
    else runs.push([code, [width]]);
  }
  return runs;
}

/** Maps each ASCII byte to itself, for a compact face (which writes ASCII in single bytes). */
const ASCII_RANGE = ["1 beginbfrange", "<20> <7e> <0020>", "endbfrange"];

/** Returns a font's ToUnicode map. A code with no text is copied as a zero-width space. */
export function unicodeMap(face: Face, codes: Codes): string {
  const lines = codes
    .filter(([code]) => face.bytesOf(code).length > 1)
    .map(([code, text]) => `${hexCode(face, code)}<${utf16Hex(text || "\u200b")}>`);
  return characterMap("Adobe-Identity-UCS", "bfchar", lines, face.isCompact);
}

/** Returns the bytes of a code as a PDF hex string, such as `<41>` or `<8123>`. */
export function hexCode(face: Face, code: number): string {
  const digits = face.bytesOf(code).length * 2;
  return `<${cidOf(face, code).toString(16).padStart(digits, "0")}>`;
}

/** Returns the text of a CMap, which maps codes to Unicode ("bfchar") or else to CIDs. */
export function characterMap(
  name: string,
  kind: "bfchar" | "cidchar" | "cidrange",
  lines: string[],
  isCompact: boolean,
): string {
  const isUnicode = kind === "bfchar";
  return [
    "/CIDInit /ProcSet findresource begin 12 dict begin begincmap",
    `/CIDSystemInfo ${isUnicode ? IDENTITY_SYSTEM_INFO.replace("Identity", "UCS") : IDENTITY_SYSTEM_INFO} def`,
    `/CMapName /${name} def /CMapType ${isUnicode ? 2 : 1} def`,
    isCompact
      ? "2 begincodespacerange <00> <7f> <8000> <ffff> endcodespacerange"
      : "1 begincodespacerange <0000> <ffff> endcodespacerange",
    ...(isUnicode && isCompact ? ASCII_RANGE : []),
    // The format allows a hundred entries in a block.
    ...chunks(lines, 100).flatMap((rows) => [`${rows.length} begin${kind}`, ...rows, `end${kind}`]),
    "endcmap CMapName currentdict /CMap defineresource pop end end",
  ].join("\n");
}

/**
 * Returns the CID of a code, which is the number by which a PDF font knows a glyph. It is the
 * number that the code's bytes spell, because the viewers poppler and MuPDF misread any other CID.
 */
export function cidOf(face: Face, code: number): number {
  const bytes = face.bytesOf(code);
  return bytes.length === 1 ? bytes.charCodeAt(0) : bytes.charCodeAt(0) * 256 + bytes.charCodeAt(1);
}

/** The CMap of every compact face. It maps each one-byte or two-byte code to the same number. */
export const COMPACT_ENCODING = characterMap(
  "Compact",
  "cidrange",
  [
    "<00> <7f> 0",
    ...Array.from({ length: MAX_COMPACT_CODES / 256 }, (_, block) => {
      const first = TWO_BYTE_OFFSET + block * 256;
      return `<${first.toString(16)}> <${(first + 255).toString(16)}> ${first}`;
    }),
  ],
  true,
);

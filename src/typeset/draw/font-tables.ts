// What a PDF says of a font's codes: their widths, and the characters that they are copied as.
import { chunks, sortedKeys } from "../../base/collections.js";
import type { GlyphTable } from "../../model/chapter-pdf.js";
import { type Face, MAX_COMPACT_CODES, TWO_BYTE_OFFSET } from "../text/face.js";
import { dictionary, utf16Hex } from "./syntax.js";

export type Codes = GlyphTable[number][1];

export const IDENTITY = dictionary({ Registry: "(Adobe)", Ordering: "(Identity)", Supplement: 0 });

/** Consecutive codes share one list of widths. */
export function widthRuns(widths: [code: number, width: number][]): [first: number, number[]][] {
  const runs: [number, number[]][] = [];
  const byCode = new Map(widths);
  for (const code of sortedKeys(byCode)) {
    const width = byCode.get(code)!;
    const last = runs.at(-1);
    if (last && last[0] + last[1].length === code) last[1].push(width);
    else runs.push([code, [width]]);
  }
  return runs;
}

/** In a compact face, each byte of ASCII stands for itself. */
const ASCII_RANGE = ["1 beginbfrange", "<20> <7e> <0020>", "endbfrange"];

export function unicodeMap(face: Face, codes: Codes): string {
  const lines = codes
    .filter(([code]) => face.bytesOf(code).length > 1)
    .map(([code, text]) => `${hexCode(face, code)}<${utf16Hex(text || "\u200b")}>`);
  return characterMap("Adobe-Identity-UCS", "bfchar", lines, face.isCompact);
}

export function hexCode(face: Face, code: number): string {
  return `<${cidOf(face, code)
    .toString(16)
    .padStart(face.bytesOf(code).length * 2, "0")}>`;
}

export function characterMap(
  name: string,
  kind: "bfchar" | "cidchar" | "cidrange",
  lines: string[],
  isCompact: boolean,
): string {
  const isUnicode = kind === "bfchar";
  return [
    "/CIDInit /ProcSet findresource begin 12 dict begin begincmap",
    `/CIDSystemInfo ${isUnicode ? IDENTITY.replace("Identity", "UCS") : IDENTITY} def`,
    `/CMapName /${name} def /CMapType ${isUnicode ? 2 : 1} def`,
    isCompact
      ? "2 begincodespacerange <00> <7f> <8000> <ffff> endcodespacerange"
      : "1 begincodespacerange <0000> <ffff> endcodespacerange",
    ...(isUnicode && isCompact ? ASCII_RANGE : []),
    // The format allows a hundred entries in a block.
    ...chunks(lines, 100).flatMap((block) => [
      `${block.length} begin${kind}`,
      ...block,
      `end${kind}`,
    ]),
    "endcmap CMapName currentdict /CMap defineresource pop end end",
  ].join("\n");
}

/** The number that a code's bytes spell. poppler and MuPDF misread a CID that is any other. */
export function cidOf(face: Face, code: number): number {
  const bytes = face.bytesOf(code);
  return bytes.length === 1 ? bytes.charCodeAt(0) : bytes.charCodeAt(0) * 256 + bytes.charCodeAt(1);
}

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

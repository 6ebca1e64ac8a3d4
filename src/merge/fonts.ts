import { readFileSync } from "node:fs";
import { create, type Font, registerFormat } from "fontkit/core";
import { TTFFont } from "fontkit/formats/TTFFont";
import { chunks, remember } from "../base/collections.js";
import { causeOf, InputError } from "../base/diagnostic.js";
import { digestOf } from "../base/digest.js";
import { fontName } from "../typeset/draw/canvas.js";
import type { GlyphTable } from "../model/part.js";
import { dictionary, number, reference, references, utf16Hex } from "../typeset/draw/syntax.js";
import type { Face } from "../typeset/text/face.js";
import type { FontLibrary } from "../typeset/text/font-library.js";
import type { PdfFile } from "./writer/pdf-file.js";

type Codes = GlyphTable[number][1];

const IDENTITY = dictionary({ Registry: "(Adobe)", Ordering: "(Identity)", Supplement: 0 });
const SYMBOLIC = 4;
const ITALIC = 64;
const opened = new WeakMap<Face, Font>();

// Subsetting needs none of the shapers, which are half of the time that fontkit takes to load.
registerFormat(TTFFont);

/** Embeds one subset of each face that was used, and returns the font resources. */
export function embedFonts(file: PdfFile, table: GlyphTable, library: FontLibrary): string {
  const used = table.filter(([, codes]) => codes.length > 0);
  const fonts = used.map(([id, codes]): [string, string] => [
    fontName(id),
    reference(embedFont(file, library.face(id), codes)),
  ]);
  return dictionary(Object.fromEntries(fonts));
}

function embedFont(file: PdfFile, face: Face, codes: Codes): number {
  const { font, program, glyphs } = makeSubset(face, codes);
  const isCff = Buffer.from(program.subarray(0, 2)).toString("hex") === "0100";
  const tag = digestOf(codes)
    .slice(0, 6)
    .replace(/./g, (digit) => String.fromCharCode(65 + parseInt(digit, 16)));
  const name = `/${tag}+${(font.postscriptName ?? `Font${face.id}`).replace(/[^\w-]/g, "")}`;

  // TrueType maps our codes to the subset's glyphs itself. CFF cannot, so the encoding does it.
  const cids = isCff ? glyphs : codes.map(([code]) => code);
  const programEntries = isCff ? { Subtype: "/CIDFontType0C" } : { Length1: program.length };
  const descriptor = dictionary({
    ...descriptorEntries(font, name),
    [isCff ? "FontFile3" : "FontFile2"]: reference(file.putStream(programEntries, program)),
  });
  const descendant = dictionary({
    Type: "/Font",
    Subtype: isCff ? "/CIDFontType0" : "/CIDFontType2",
    BaseFont: name,
    CIDSystemInfo: IDENTITY,
    FontDescriptor: reference(file.put(descriptor)),
    W: widths(new Map(codes.map(([code], index) => [cids[index]!, face.advanceOf(code)]))),
    CIDToGIDMap: isCff ? undefined : reference(file.putStream({}, glyphMap(cids, glyphs))),
  });
  const unicode = codes.map(([code, text]) => `${hexCode(code)}<${utf16Hex(text || "\u200b")}>`);
  return file.put(
    dictionary({
      Type: "/Font",
      Subtype: "/Type0",
      BaseFont: name,
      Encoding: isCff ? reference(writeEncoding(file, `${tag}-H`, codes, glyphs)) : "/Identity-H",
      DescendantFonts: references([file.put(descendant)]),
      ToUnicode: reference(
        file.putStream({}, characterMap("Adobe-Identity-UCS", "bfchar", unicode)),
      ),
    }),
  );
}

/** `glyphs` has the id in the subset for each code. */
function makeSubset(
  face: Face,
  codes: Codes,
): { font: Font; program: Uint8Array; glyphs: number[] } {
  try {
    const font = remember(opened, face, () => create(readFileSync(face.file)) as Font);
    const subset = font.createSubset();
    const glyphs = codes.map(([code]) => subset.includeGlyph(face.glyphOf(code)));
    return { font, program: subset.encode(), glyphs };
  } catch (thrown) {
    throw new InputError("template", `the font is damaged: ${causeOf(thrown)}`, {
      file: face.file,
    });
  }
}

function descriptorEntries(font: Font, name: string): Record<string, string | number> {
  const scaled = (value: number): string => number((value * 1000) / font.unitsPerEm);
  const { minX, minY, maxX, maxY } = font.bbox;
  return {
    Type: "/FontDescriptor",
    FontName: name,
    Flags: SYMBOLIC + (font.italicAngle ? ITALIC : 0),
    FontBBox: `[${[minX, minY, maxX, maxY].map(scaled).join(" ")}]`,
    ItalicAngle: number(font.italicAngle || 0),
    Ascent: scaled(font.ascent),
    Descent: scaled(font.descent),
    CapHeight: scaled(font.capHeight || font.ascent),
    StemV: 80,
  };
}

/** Consecutive CIDs share one list of widths. */
function widths(byCid: Map<number, number>): string {
  const lists: { first: number; widths: number[] }[] = [];
  for (const [cid, width] of [...byCid].sort(([a], [b]) => a - b)) {
    const last = lists.at(-1);
    if (last && last.first + last.widths.length === cid) last.widths.push(width);
    else lists.push({ first: cid, widths: [width] });
  }
  return `[${lists.map((list) => `${list.first}[${list.widths.join(" ")}]`).join("")}]`;
}

function glyphMap(cids: number[], glyphs: number[]): Buffer {
  const map = Buffer.alloc((cids.at(-1)! + 1) * 2);
  cids.forEach((cid, index) => map.writeUInt16BE(glyphs[index]!, cid * 2));
  return map;
}

function writeEncoding(file: PdfFile, name: string, codes: Codes, glyphs: number[]): number {
  const lines = codes.map(([code], index) => `${hexCode(code)} ${glyphs[index]}`);
  const entries = { Type: "/CMap", CMapName: `/${name}`, CIDSystemInfo: IDENTITY };
  return file.putStream(entries, characterMap(name, "cidchar", lines));
}

function hexCode(code: number): string {
  return `<${code.toString(16).padStart(4, "0")}>`;
}

function characterMap(name: string, kind: "bfchar" | "cidchar", lines: string[]): string {
  const isUnicode = kind === "bfchar";
  return [
    "/CIDInit /ProcSet findresource begin 12 dict begin begincmap",
    `/CIDSystemInfo ${isUnicode ? IDENTITY.replace("Identity", "UCS") : IDENTITY} def`,
    `/CMapName /${name} def /CMapType ${isUnicode ? 2 : 1} def`,
    "1 begincodespacerange <0000> <ffff> endcodespacerange",
    // The format allows a hundred entries in a block.
    ...chunks(lines, 100).flatMap((block) => [
      `${block.length} begin${kind}`,
      ...block,
      `end${kind}`,
    ]),
    "endcmap CMapName currentdict /CMap defineresource pop end end",
  ].join("\n");
}

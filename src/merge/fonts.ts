import { readFileSync } from "node:fs";
import { create, type Font } from "fontkit";
import { largest, remember } from "../base/collections.js";
import { causeOf, InputError } from "../base/diagnostic.js";
import { digestOf } from "../base/digest.js";
import type { GlyphTable } from "../model/part.js";
import {
  characterMap,
  cidOf,
  type Codes,
  COMPACT_ENCODING,
  hexCode,
  IDENTITY,
  unicodeMap,
  widthRuns,
} from "../typeset/draw/font-tables.js";
import { dictionary, number, reference, references } from "../typeset/draw/syntax.js";
import type { Face } from "../typeset/text/face.js";
import { spellOutAccents } from "./cff-accents.js";
import type { MergeContext } from "./context.js";
import type { ObjectWriter } from "./writer/object-writer.js";

const SYMBOLIC = 4;
const ITALIC = 64;
const opened = new WeakMap<Face, Font>();

/** Writes one subset of each face. */
export function embedFonts(table: GlyphTable, { writer, ids, fonts }: MergeContext): void {
  for (const [face, codes] of table) embedFont(writer, fonts.face(face), codes, ids.fontId(face));
}

function embedFont(writer: ObjectWriter, face: Face, codes: Codes, id: number): number {
  const { font, program, glyphs } = makeSubset(face, codes);
  const isCff = Buffer.from(program.subarray(0, 2)).toString("hex") === "0100";
  const tag = digestOf([face.id, codes])
    .slice(0, 6)
    .replace(/./g, (digit) => String.fromCharCode(65 + parseInt(digit, 16)));
  const names = [face.postscriptName ?? `Font${face.id}`, ...Object.values(face.instance)];
  const name = `/${tag}+${names.join("-").replace(/[^\w-]/g, "")}`;

  // TrueType maps our codes to the subset's glyphs itself. CFF cannot, so the encoding does it.
  const cids = isCff ? glyphs : codes.map(([code]) => cidOf(face, code));
  const programEntries = isCff ? { Subtype: "/CIDFontType0C" } : { Length1: program.length };
  const descriptor = dictionary({
    ...descriptorEntries(font, face, name),
    [isCff ? "FontFile3" : "FontFile2"]: reference(writer.putStream(programEntries, program)),
  });
  const widths = widthRuns(codes.map(([code], index) => [cids[index]!, face.advanceOf(code)]));
  const encoding = isCff
    ? cffEncoding(`${tag}-H`, face, codes, cids)
    : face.isCompact && (["Compact", COMPACT_ENCODING] as const);
  const descendant = dictionary({
    Type: "/Font",
    Subtype: isCff ? "/CIDFontType0" : "/CIDFontType2",
    BaseFont: name,
    CIDSystemInfo: IDENTITY,
    FontDescriptor: reference(writer.put(descriptor)),
    W: `[${widths.map(([first, run]) => `${first}[${run.join(" ")}]`).join("")}]`,
    CIDToGIDMap: isCff ? undefined : reference(writer.putStream({}, glyphMap(cids, glyphs))),
  });
  return writer.put(
    dictionary({
      Type: "/Font",
      Subtype: "/Type0",
      BaseFont: name,
      Encoding: encoding ? reference(writeEncoding(writer, ...encoding)) : "/Identity-H",
      DescendantFonts: references([writer.put(descendant)]),
      ToUnicode: reference(writer.putStream({}, unicodeMap(face, codes))),
    }),
    id,
  );
}

/** `glyphs` has the id in the subset for each code. */
function makeSubset(
  face: Face,
  codes: Codes,
): { font: Font; program: Uint8Array; glyphs: number[] } {
  try {
    const font = remember(opened, face, () => openInstance(face));
    const subset = font.createSubset();
    const glyphs = codes.map(([code]) => subset.includeGlyph(face.glyphOf(code)));
    return { font, program: subset.encode(), glyphs };
  } catch (thrown) {
    throw new InputError("template", `the font is damaged: ${causeOf(thrown)}`, {
      file: face.file,
    });
  }
}

function openInstance(face: Face): Font {
  const { file, instance } = face;
  const font = create(readFileSync(file)) as Font;
  spellOutAccents(font, face);
  return Object.keys(instance).length > 0 ? font.getVariation(instance) : font;
}

function descriptorEntries(
  font: Font,
  { italicAngle }: Face,
  name: string,
): Record<string, string | number> {
  const scaled = (value: number): string => number((value * 1000) / font.unitsPerEm);

  const { minX, minY, maxX, maxY } = font.bbox;
  return {
    Type: "/FontDescriptor",
    FontName: name,
    Flags: SYMBOLIC + (italicAngle ? ITALIC : 0),
    FontBBox: `[${[minX, minY, maxX, maxY].map(scaled).join(" ")}]`,
    ItalicAngle: number(italicAngle),
    Ascent: scaled(font.ascent),
    Descent: scaled(font.descent),
    CapHeight: scaled(font.capHeight || font.ascent),
    StemV: 80,
  };
}

function glyphMap(cids: number[], glyphs: number[]): Buffer {
  const map = Buffer.alloc((largest(cids) + 1) * 2);
  cids.forEach((cid, index) => map.writeUInt16BE(glyphs[index]!, cid * 2));
  return map;
}

function cffEncoding(
  name: string,
  face: Face,
  codes: Codes,
  cids: number[],
): readonly [string, string] {
  const lines = codes.map(([code], index) => `${hexCode(face, code)} ${cids[index]}`);
  return [name, characterMap(name, "cidchar", lines, false)];
}

function writeEncoding(writer: ObjectWriter, name: string, program: string): number {
  return writer.putStream(
    { Type: "/CMap", CMapName: `/${name}`, CIDSystemInfo: IDENTITY },
    program,
  );
}

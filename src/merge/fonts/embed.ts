// merge/fonts/ embeds the fonts in the merged PDF: one subset of each face (such as a family's
// bold), with only the glyphs that the book uses. This file writes the PDF objects. Text in a page
// is a string of codes. A font's encoding maps each code to a CID, which selects a glyph.
import { constants, deflateSync } from "node:zlib";
import { largest } from "../../base/collections.js";
import { causeOf, InputError } from "../../base/diagnostic.js";
import { digestOf } from "../../base/digest.js";
import type { GlyphTable } from "../../model/chapter-pdf.js";
import {
  characterMap,
  cidOf,
  type Codes,
  COMPACT_ENCODING,
  hexCode,
  IDENTITY_SYSTEM_INFO,
  unicodeMap,
  widthRuns,
} from "../../typeset/draw/font-tables.js";
import { dictionary, number, reference, references } from "../../typeset/draw/syntax.js";
import type { Face } from "../../typeset/text/face.js";
import type { MergeContext } from "../context.js";
import type { ObjectWriter } from "../writer/object-writer.js";
import { cffSubset } from "./cff-subset.js";
import { trueTypeSubset } from "./truetype-subset.js";

/** Bits of a font descriptor's `Flags`. */
const SYMBOLIC = 4;
const ITALIC = 64;

/** Writes a subset of each face in the table, under the id that the pages use for that face. */
export function embedFonts(table: GlyphTable, { writer, ids, fonts }: MergeContext): void {
  // A compact face is a TrueType face with one-byte codes for ASCII. All share one encoding.
  const isAnyCompact = table.some(([face]) => fonts.face(face).isCompact);
  const compact = isAnyCompact ? writeEncoding(writer, "Compact", COMPACT_ENCODING) : undefined;
  for (const [id, codes] of table) {
    const face = fonts.face(id);
    const encoding = face.isCompact ? compact : undefined;
    writer.put(embedFont(writer, face, codes, encoding), ids.fontId(id));
  }
}

/** Writes all that a font's dictionary refers to, and returns the dictionary. */
function embedFont(
  writer: ObjectWriter,
  face: Face,
  codes: Codes,
  sharedEncoding: number | undefined,
): string {
  const { program, ids: glyphs } = makeSubset(face, codes);
  const isCff = !face.isTrueType; // The Compact Font Format, which is unrelated to `isCompact`.
  // A subset's name must start with six capital letters, as in "ABCDEF+Name".
  const tag = digestOf([face.id, codes])
    .slice(0, 6)
    .replace(/./g, (digit) => String.fromCharCode(65 + parseInt(digit, 16)));
  const names = [face.postscriptName ?? `Font${face.id}`, ...Object.values(face.instance)];
  const name = `/${tag}+${names.join("-").replace(/[^\w-]/g, "")}`;

  // A TrueType font has a table from CIDs to glyphs, so its CIDs can be our codes. A CFF font has
  // none, so its CIDs are the subset's glyph ids, and its encoding maps our codes to them.
  const cids = isCff ? glyphs : codes.map(([code]) => cidOf(face, code));
  const programEntries = isCff ? { Subtype: "/CIDFontType0C" } : { Length1: program.length };
  const descriptor = dictionary({
    ...descriptorEntries(face, name),
    [isCff ? "FontFile3" : "FontFile2"]: reference(writer.putStream(programEntries, program)),
  });
  const widths = widthRuns(codes.map(([code], index) => [cids[index]!, face.advanceOf(code)]));
  const encoding = isCff ? writeCffEncoding(writer, `${tag}-H`, face, codes, cids) : sharedEncoding;
  const descendant = dictionary({
    Type: "/Font",
    Subtype: isCff ? "/CIDFontType0" : "/CIDFontType2",
    BaseFont: name,
    CIDSystemInfo: IDENTITY_SYSTEM_INFO,
    FontDescriptor: reference(writer.put(descriptor)),
    W: `[${widths.map(([first, run]) => `${first}[${run.join(" ")}]`).join("")}]`,
    CIDToGIDMap: isCff ? undefined : reference(writeGlyphMap(writer, cids, glyphs)),
  });
  return dictionary({
    Type: "/Font",
    Subtype: "/Type0",
    BaseFont: name,
    Encoding: encoding ? reference(encoding) : "/Identity-H",
    DescendantFonts: references([writer.put(descendant)]),
    ToUnicode: reference(writer.putStream({}, unicodeMap(face, codes))),
  });
}

/** Returns the subset's font file, and the id that each code's glyph has in that file. */
function makeSubset(face: Face, codes: Codes): { program: Uint8Array; ids: number[] } {
  const glyphs = codes.map(([code]) => face.glyphOf(code));
  try {
    return face.isTrueType
      ? { program: trueTypeSubset(face, glyphs), ids: glyphs }
      : cffSubset(face, glyphs);
  } catch (thrown) {
    const { file } = face;
    throw new InputError("template", `the font is damaged: ${causeOf(thrown)}`, { file });
  }
}

function descriptorEntries(face: Face, name: string): Record<string, string | number> {
  const { box, ascent, descent, capHeight, italicAngle } = face.metrics();
  return {
    Type: "/FontDescriptor",
    FontName: name,
    Flags: SYMBOLIC + (italicAngle ? ITALIC : 0),
    FontBBox: `[${box.map(number).join(" ")}]`,
    ItalicAngle: number(italicAngle),
    Ascent: number(ascent),
    Descent: number(descent),
    CapHeight: number(capHeight),
    // The thickness of vertical strokes is a required entry. This value is not measured.
    StemV: 80,
  };
}

/** Writes a TrueType font's table from CIDs to glyph ids, and returns its object id. */
function writeGlyphMap(writer: ObjectWriter, cids: number[], glyphs: number[]): number {
  const map = Buffer.alloc((largest(cids) + 1) * 2);
  cids.forEach((cid, index) => map.writeUInt16BE(glyphs[index]!, cid * 2));
  // The table is nearly all zeros, so the compressor need only look for runs.
  const compressed = deflateSync(map, { strategy: constants.Z_RLE });
  return writer.putRawStream({ Filter: "/FlateDecode" }, compressed);
}

function writeCffEncoding(
  writer: ObjectWriter,
  name: string,
  face: Face,
  codes: Codes,
  cids: number[],
): number {
  const lines = codes.map(([code], index) => `${hexCode(face, code)} ${cids[index]}`);
  return writeEncoding(writer, name, characterMap(name, "cidchar", lines, /* isCompact */ false));
}

function writeEncoding(writer: ObjectWriter, name: string, cmap: string): number {
  const entries = { Type: "/CMap", CMapName: `/${name}`, CIDSystemInfo: IDENTITY_SYSTEM_INFO };
  return writer.putStream(entries, cmap);
}

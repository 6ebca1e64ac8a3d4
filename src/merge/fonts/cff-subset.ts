// Makes subsets of fonts whose outlines are in the Compact Font Format (CFF), with fontkit. A
// subset is CID-keyed: a PDF selects a glyph by a number, its CID, which here equals its id.
import { readFileSync } from "node:fs";
import type * as Fontkit from "fontkit";
import type { Font } from "fontkit/core";
import { getOrInsert } from "../../base/collections.js";
import { loadLibrary } from "../../base/package.js";
import { type Face, pathSteps } from "../../typeset/text/face.js";

/** The members of fontkit's CFF table that its published types leave out. */
interface Cff {
  isCIDFont: boolean;
  getCharString(glyph: number): Uint8Array;
  privateDictForGlyph(glyph: number): { nominalWidthX?: number } | null;
}

/** CFF's operators for the path commands move, line and curve. */
const OPERATORS: Record<string, number> = { M: 21, L: 5, C: 8 };
const END_CHAR = 14;
/** The byte that introduces a 16.16 fixed-point number. */
const FIXED_NUMBER = 255;

const openFonts = new WeakMap<Face, Font>();

/** Returns a font file with only these glyphs, and the id that each of them has in it. */
export function cffSubset(face: Face, glyphs: number[]): { program: Uint8Array; ids: number[] } {
  const subset = getOrInsert(openFonts, face, () => open(face)).createSubset();
  const ids = glyphs.map((glyph) => subset.includeGlyph(glyph));
  return { program: subset.encode(), ids };
}

function open(face: Face): Font {
  const font = loadLibrary<typeof Fontkit>("fontkit").create(readFileSync(face.file)) as Font;
  expandAccentedGlyphs(font, face);
  return font;
}

/**
 * Patches a font so that each accented letter has its whole outline. A CFF font may build "é" from
 * two other glyphs (`seac`, Adobe note 5177, appendix C), but a CID-keyed subset cannot.
 */
function expandAccentedGlyphs(font: Font, face: Face): void {
  const cff = (font as unknown as { "CFF "?: Cff })["CFF "];
  if (!cff || cff.isCIDFont) return;
  const originalCharString = cff.getCharString.bind(cff);
  cff.getCharString = (id) => {
    const glyph = font.getGlyph(id);
    // fontkit finds no outline in such a letter, but HarfBuzz does.
    const outline = glyph.path.commands.length === 0 ? face.outlineOf(id).path : "";
    if (outline === "") return originalCharString(id);
    const nominalWidth = cff.privateDictForGlyph(id)?.nominalWidthX ?? 0;
    return charString(outline, glyph.advanceWidth - nominalWidth);
  };
}

/** Encodes an SVG path as a CFF glyph program, in which each point is relative to the last. */
function charString(outline: string, width: number): Uint8Array {
  const bytes = [...fixedPoint(width)];
  const pen = [0, 0]; // x and y, which alternate in `values`.
  for (const { command, values } of pathSteps(outline)) {
    if (command === "Z") continue;
    values.forEach((value, index) => {
      bytes.push(...fixedPoint(value - pen[index % 2]!));
      pen[index % 2] = value;
    });
    bytes.push(OPERATORS[command]!);
  }
  return Uint8Array.from([...bytes, END_CHAR]);
}

function fixedPoint(value: number): Buffer {
  const bytes = Buffer.alloc(5, FIXED_NUMBER);
  bytes.writeInt32BE(Math.round(value * 0x10000), 1);
  return bytes;
}

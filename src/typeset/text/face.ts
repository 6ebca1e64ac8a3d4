// One font file: shapes text into its glyphs, and gives their metrics and outlines.
import { readFileSync } from "node:fs";
import path from "node:path";
import * as hb from "harfbuzzjs";
import { getOrInsert } from "../../base/collections.js";
import { readForShaping } from "./font-file.js";

const buffer = new hb.Buffer();
const NO_LIGATURES = ["liga", "clig", "calt"].map((tag) => new hb.Feature(tag, 0));

const LAST_CODE = 0xffff;
/** The most codes that a face can have and still use the compact encoding (see `isCompact`). */
export const MAX_COMPACT_CODES = 0x2000;
/** What the compact encoding adds to a two-byte code, so that its first byte is not ASCII. */
export const TWO_BYTE_OFFSET = 0x8000;
/**
 * The largest kern (a change to the gap between two glyphs) that is dropped. It is a tenth of a
 * point in body text, which cannot be seen but would take as much room in the PDF as a letter.
 */
const MAX_IGNORED_KERN = 10;
/** Maps each typographic quotation mark or dash to the plain character on the keyboard. */
export const STRAIGHT_FORMS = new Map([
  ...[..."‘’‚"].map((mark) => [mark, "'"] as const),
  ...[..."“”„«»"].map((mark) => [mark, '"'] as const),
  ...[..."–—"].map((mark) => [mark, "-"] as const),
]);

/** Ids in the `name` table: the typographic family, then the family of at most four styles. */
const FAMILY_NAME_IDS = [16, 1];
const POSTSCRIPT_NAME_IDS = [6];

/** The result of shaping, which chooses and positions the glyphs for some text. */
export interface ShapedText {
  glyphs: number[];
  /** For each glyph, the index in the text of the first character that it stands for. */
  clusters: number[];
  /** The distance from each glyph to the next. */
  advances: number[];
}

/** The measurements of a face that go into a PDF's font descriptor. */
interface Metrics {
  /** The left, bottom, right and top of a box that would hold any glyph. */
  box: number[];
  ascent: number;
  descent: number;
  capHeight: number;
  italicAngle: number;
}

/**
 * A face is one font file, or one instance of a variable font. It shapes text with HarfBuzz, and
 * encodes the glyphs for a PDF. Lengths are in thousandths of an em (an em is the font size).
 *
 * Text is written in codes that depend on the font alone, so that separately made chapter PDFs can
 * share one subset of the font. A code is normally the glyph's id. Where several characters share a
 * glyph, as space and no-break space do, all but one get an alias: a code beyond the last id. Each
 * character is then copied from the PDF as itself.
 */
export class Face {
  readonly xHeight: number;
  /** The value of each axis of a variable font, such as `{ wght: 700 }`. Empty if it is static. */
  readonly instance: Record<string, number>;
  readonly isTrueType: boolean;
  private readonly font: hb.Font;
  private fontWithOutlines: hb.Font | undefined;
  private readonly names = new Map<number[], string | undefined>();
  private readonly scale: number;
  private readonly glyphCount: number;
  /** For each code, its character, or 0 for a ligature or an alternate form. */
  private readonly characters: number[];
  /** The alias code of each code point that has one. */
  private readonly aliases = new Map<number, number>();
  /** The glyph of each alias, indexed by the code minus `glyphCount`. */
  private readonly aliasGlyphs: number[] = [];
  /** For the glyph of each of `STRAIGHT_FORMS`, the code that is copied as the plain one. */
  private readonly straightCodes = new Map<number, number>();
  private readonly advances: (number | undefined)[];

  constructor(
    /** The face's number in the `FontLibrary`. */
    readonly id: number,
    readonly file: string,
    /** With `italic`, this picks the instance of a variable font. A static font ignores both. */
    weight: number,
    italic: boolean,
  ) {
    const face = new hb.Face(new hb.Blob(readForShaping(file)));
    this.isTrueType = Boolean(face.referenceTable("loca")?.length);
    const axes = face.getAxisInfos();
    const axisValues = Object.entries({ wght: weight, ital: Number(italic) }).flatMap(
      ([tag, value]): [string, number][] => {
        const axis = axes[tag];
        return axis ? [[tag, Math.min(axis.max, Math.max(axis.min, value))]] : [];
      },
    );
    this.instance = Object.fromEntries(axisValues);
    this.font = this.instanceOf(face);
    this.scale = 1000 / face.upem;
    this.glyphCount = this.tableBytes("maxp", 4, 2).readUInt16BE();
    this.xHeight = this.font.getMetricPositionWithFallback(hb.MetricsTag.X_HEIGHT) * this.scale;
    this.characters = new Array<number>(this.glyphCount).fill(0);
    this.assignCodes([...face.collectUnicodes()]);
    this.advances = new Array<undefined>(this.characters.length);
  }

  /** The name of the family as a person would write it: "Source Serif 4". */
  get familyName(): string {
    return this.cachedName(FAMILY_NAME_IDS) ?? path.parse(this.file).name;
  }

  get postscriptName(): string | undefined {
    return this.cachedName(POSTSCRIPT_NAME_IDS);
  }

  metrics(): Metrics {
    const length = (table: string, at: number): number =>
      this.tableBytes(table, at, 2).readInt16BE() * this.scale;
    const ascent = length("hhea", 4);
    return {
      box: [36, 38, 40, 42].map((at) => length("head", at)),
      ascent,
      descent: length("hhea", 6),
      capHeight: length("OS/2", 88) || ascent,
      italicAngle: this.tableBytes("post", 4, 4).readInt32BE() / 0x10000,
    };
  }

  /**
   * Returns `size` bytes from an offset in a font table, or zeros if the table is missing. The
   * bytes are copied, because HarfBuzz's view of a table becomes invalid when its memory grows.
   */
  private tableBytes(table: string, at: number, size: number): Buffer {
    const bytes = Buffer.alloc(size);
    bytes.set(this.font.face.referenceTable(table)?.subarray(at, at + size) ?? []);
    return bytes;
  }

  private instanceOf(face: hb.Face): hb.Font {
    const font = new hb.Font(face);
    font.setVariations(
      Object.entries(this.instance).map(([tag, value]) => new hb.Variation(tag, value)),
    );
    return font;
  }

  private cachedName(ids: number[]): string | undefined {
    return getOrInsert(this.names, ids, () => this.readName(ids));
  }

  /** Returns the name for the first of `ids` that the font has, in English if possible. */
  private readName(ids: number[]): string | undefined {
    const { face } = this.font;
    const entries = face.listNames();
    for (const id of ids) {
      const named = entries.filter(({ nameId }) => nameId === id);
      const entry = named.find(({ language }) => language.startsWith("en")) ?? named[0];
      const name = entry && face.getName(id, entry.language).trim();
      if (name) return name;
    }
    return undefined;
  }

  has(codePoint: number): boolean {
    return Boolean(this.font.nominalGlyph(codePoint));
  }

  shape(text: string, lang: string, ligatures: boolean): ShapedText {
    buffer.clearContents();
    buffer.addText(text);
    buffer.setDirection(hb.Direction.LTR);
    buffer.setLanguage(lang);
    buffer.guessSegmentProperties();
    hb.shape(this.font, buffer, ligatures ? undefined : NO_LIGATURES);
    // After shaping, HarfBuzz's `codepoint` holds a glyph id.
    const infos = buffer.getGlyphInfos();
    const positions = buffer.getGlyphPositions();
    const advances = positions.map(({ xAdvance, xOffset }, index) => {
      // Only advances are kept, so each glyph's horizontal offset is folded into them.
      const nextOffset = index + 1 < positions.length ? positions[index + 1]!.xOffset : 0;
      const advance = Math.round((xAdvance - xOffset + nextOffset) * this.scale);
      const unkerned = this.advanceOf(infos[index]!.codepoint);
      return Math.abs(advance - unkerned) <= MAX_IGNORED_KERN ? unkerned : advance;
    });
    const glyphs = infos.map((info) => info.codepoint);
    return { glyphs, clusters: infos.map((info) => info.cluster), advances };
  }

  /** Whether a code is copied from the PDF as the given character. */
  standsFor(code: number, codePoint: number): boolean {
    return this.characters[code] === codePoint;
  }

  /** Returns the code to write for a glyph that stands for `text`: an alias, or the glyph's id. */
  codeFor(glyph: number, text: string): number {
    const alias = this.aliases.get(text.codePointAt(0)!);
    const fits =
      alias !== undefined && this.textOf(alias) === text && this.glyphOf(alias) === glyph;
    return fits ? alias : glyph;
  }

  /** Whether the face uses the compact encoding: one byte for ASCII, and two for the rest. */
  get isCompact(): boolean {
    // The other kind of font, CFF, needs another encoding, as a subset renumbers its glyphs.
    return this.isTrueType && this.characters.length <= MAX_COMPACT_CODES;
  }

  /** Returns the bytes of a code in a page's text, as a string with one byte per character. */
  bytesOf(code: number): string {
    const character = code < this.glyphCount ? this.characters[code]! : 0;
    if (this.isCompact && character >= 0x20 && character < 0x7f) {
      return String.fromCharCode(character);
    }
    const value = this.isCompact ? TWO_BYTE_OFFSET + code : code;
    return String.fromCharCode(value >> 8, value & 0xff);
  }

  /** Returns the code that draws the same quotation mark or dash but is copied plain, or `code`. */
  straightCodeFor(code: number): number {
    return this.straightCodes.get(this.glyphOf(code)) ?? code;
  }

  /** Returns the character that a code always stands for, or `undefined` if it has none. */
  textOf(code: number): string | undefined {
    const character = this.characters[code];
    return character ? String.fromCodePoint(character) : undefined;
  }

  glyphOf(code: number): number {
    if (code < this.glyphCount) return code;
    return this.aliasGlyphs[code - this.glyphCount]!;
  }

  /** Returns the glyph's width before kerning, which is how far a PDF viewer moves after it. */
  advanceOf(code: number): number {
    return (this.advances[code] ??= Math.round(
      this.font.glyphHAdvance(this.glyphOf(code)) * this.scale,
    ));
  }

  /** Returns the glyph's shape as an SVG path, and the size of the path's unit in ems. */
  outlineOf(code: number): { path: string; unit: number } {
    this.fontWithOutlines ??= this.instanceOf(new hb.Face(new hb.Blob(readFileSync(this.file))));
    return { path: this.fontWithOutlines.glyphToPath(this.glyphOf(code)), unit: this.scale / 1000 };
  }

  /** Gives each glyph to the first character that uses it, and aliases to the other characters. */
  private assignCodes(codePoints: number[]): void {
    const needAliases: number[] = [];
    for (const codePoint of codePoints) {
      if (codePoint < 0x20) continue;
      const glyph = this.font.nominalGlyph(codePoint) ?? 0;
      if (this.characters[glyph] === 0 && !isCompatibilityForm(codePoint)) {
        this.characters[glyph] = codePoint;
      } else needAliases.push(codePoint);
    }
    for (const [mark, straight] of STRAIGHT_FORMS) {
      const glyph = this.font.nominalGlyph(mark.codePointAt(0)!);
      const code = glyph && this.addAlias(glyph, straight.codePointAt(0)!);
      if (code) this.straightCodes.set(glyph, code);
    }
    for (const codePoint of needAliases) {
      const code = this.addAlias(this.font.nominalGlyph(codePoint) ?? 0, codePoint);
      if (code) this.aliases.set(codePoint, code);
    }
  }

  /** Adds a code for a glyph and returns it, or returns `undefined` if no codes are left. */
  private addAlias(glyph: number, codePoint: number): number | undefined {
    if (this.characters.length >= LAST_CODE) return undefined;
    this.aliasGlyphs.push(glyph);
    return this.characters.push(codePoint) - 1;
  }
}

/** Whether it is a CJK radical or a ligature, whose glyph mostly means an ideograph or letters. */
function isCompatibilityForm(codePoint: number): boolean {
  return (
    (codePoint >= 0x2e80 && codePoint <= 0x2fdf) || (codePoint >= 0xfb00 && codePoint <= 0xfb06)
  );
}

/** Splits an SVG path into its commands (M, L, Q, C or Z), each with absolute coordinates. */
export function pathSteps(outline: string): { command: string; values: number[] }[] {
  return [...outline.matchAll(/([MLQCZ])([^MLQCZ]*)/g)].map(([, command, values]) => ({
    command: command!,
    values: values!.split(/[ ,]+/).filter(Boolean).map(Number),
  }));
}

import { readFileSync } from "node:fs";
import path from "node:path";
import * as hb from "harfbuzzjs";
import { getOrInsert } from "../../base/collections.js";
import { readForShaping } from "./font-file.js";

const buffer = new hb.Buffer();
const NO_LIGATURES = ["liga", "clig", "calt"].map((tag) => new hb.Feature(tag, 0));

const LAST_CODE = 0xffff;
/** A face with no more codes than this writes ASCII in one byte, and the rest from `SECOND_RANGE`. */
export const MAX_COMPACT_CODES = 0x2000;
export const TWO_BYTE_OFFSET = 0x8000;
/** A tenth of a point in body text. It cannot be seen, and would cost as much as a letter. */
const MAX_IGNORED_KERN = 10;
/** Each typographic quotation mark, with the one on the keyboard. */
export const STRAIGHT_FORMS = new Map([
  ...[..."‘’‚"].map((mark) => [mark, "'"] as const),
  ...[..."“”„«»"].map((mark) => [mark, '"'] as const),
]);

/** In the `name` table: the typographic family, then the family of at most four styles. */
const FAMILY_NAME_IDS = [16, 1];
const POSTSCRIPT_NAME_IDS = [6];

export interface ShapedText {
  glyphs: number[];
  /** For each glyph, the index in the text of the first character that it stands for. */
  clusters: number[];
  /** From each glyph to the next. */
  advances: number[];
}

/** What a PDF's font descriptor says. */
interface Metrics {
  /** Left, bottom, right and top of all glyphs. */
  box: number[];
  ascent: number;
  descent: number;
  capHeight: number;
  italicAngle: number;
}

/**
 * One font file. Lengths are in thousandths of an em.
 *
 * Text is written in codes that depend on the font alone, so that parts made apart can share one
 * subset. A code is the glyph's id. Where several characters share a glyph, as space and no-break
 * space do, all but one get a code beyond the last id, so each is copied as itself.
 */
export class Face {
  readonly xHeight: number;
  /** The values of its axes. A static font has none. */
  readonly instance: Record<string, number>;
  readonly isTrueType: boolean;
  private readonly font: hb.Font;
  private fontWithOutlines: hb.Font | undefined;
  private readonly names = new Map<number[], string | undefined>();
  private readonly scale: number;
  private readonly glyphCount: number;
  /** By code: the character that it stands for, or 0 for a ligature or an alternate form. */
  private readonly characters: number[];
  private readonly aliases = new Map<number, number>();
  private readonly aliasGlyphs: number[] = [];
  /** By glyph: the code under which a quotation mark is copied as a straight one. */
  private readonly straightCodes = new Map<number, number>();
  private readonly advances: (number | undefined)[];

  constructor(
    /** Its number among the design's fonts. */
    readonly id: number,
    readonly file: string,
    /** The instance that is used, if the font is variable. */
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

  /** As a person would write it: "Source Serif 4". */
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

  /** A copy, as HarfBuzz's view of a table is void once its memory grows. Zeros if it is missing. */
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
    const infos = buffer.getGlyphInfos();
    const positions = buffer.getGlyphPositions();
    const advances = positions.map(({ xAdvance, xOffset }, index) => {
      const nextOffset = index + 1 < positions.length ? positions[index + 1]!.xOffset : 0;
      const advance = Math.round((xAdvance - xOffset + nextOffset) * this.scale);
      const unkerned = this.advanceOf(infos[index]!.codepoint);
      return Math.abs(advance - unkerned) <= MAX_IGNORED_KERN ? unkerned : advance;
    });
    return {
      glyphs: infos.map((info) => info.codepoint),
      clusters: infos.map((info) => info.cluster),
      advances,
    };
  }

  standsFor(code: number, codePoint: number): boolean {
    return this.characters[code] === codePoint;
  }

  /** The code under which a glyph is written when it stands for some text. */
  codeFor(glyph: number, text: string): number {
    const alias = this.aliases.get(text.codePointAt(0)!);
    const fits =
      alias !== undefined && this.textOf(alias) === text && this.glyphOf(alias) === glyph;
    return fits ? alias : glyph;
  }

  get isCompact(): boolean {
    // A CFF subset numbers its glyphs anew, so needs an encoding of its own.
    return this.isTrueType && this.characters.length <= MAX_COMPACT_CODES;
  }

  /** The bytes that stand for a code in a page's text, as a binary string. */
  bytesOf(code: number): string {
    const character = code < this.glyphCount ? this.characters[code]! : 0;
    if (this.isCompact && character >= 0x20 && character < 0x7f) {
      return String.fromCharCode(character);
    }
    const value = this.isCompact ? TWO_BYTE_OFFSET + code : code;
    return String.fromCharCode(value >> 8, value & 0xff);
  }

  straightCodeFor(code: number): number {
    return this.straightCodes.get(this.glyphOf(code)) ?? code;
  }

  /** The one character that a code always stands for, if it has one. */
  textOf(code: number): string | undefined {
    const character = this.characters[code];
    return character ? String.fromCodePoint(character) : undefined;
  }

  glyphOf(code: number): number {
    if (code < this.glyphCount) return code;
    return this.aliasGlyphs[code - this.glyphCount]!;
  }

  /** The advance that a PDF reader applies by itself, before any kerning. */
  advanceOf(code: number): number {
    return (this.advances[code] ??= Math.round(
      this.font.glyphHAdvance(this.glyphOf(code)) * this.scale,
    ));
  }

  /** The glyph's shape as an SVG path, with the size of one of its units in ems. */
  outlineOf(code: number): { path: string; unit: number } {
    this.fontWithOutlines ??= this.instanceOf(new hb.Face(new hb.Blob(readFileSync(this.file))));
    return { path: this.fontWithOutlines.glyphToPath(this.glyphOf(code)), unit: this.scale / 1000 };
  }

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

  private addAlias(glyph: number, codePoint: number): number | undefined {
    if (this.characters.length >= LAST_CODE) return undefined;
    this.aliasGlyphs.push(glyph);
    return this.characters.push(codePoint) - 1;
  }
}

/** Radicals and ligatures, whose glyphs far more often stand for an ideograph or for letters. */
function isCompatibilityForm(codePoint: number): boolean {
  return (
    (codePoint >= 0x2e80 && codePoint <= 0x2fdf) || (codePoint >= 0xfb00 && codePoint <= 0xfb06)
  );
}

/** The steps of an outline: M, L, Q, C or Z, each with its absolute coordinates. */
export function pathSteps(outline: string): { command: string; values: number[] }[] {
  return [...outline.matchAll(/([MLQCZ])([^MLQCZ]*)/g)].map(([, command, values]) => ({
    command: command!,
    values: values!.split(/[ ,]+/).filter(Boolean).map(Number),
  }));
}

import { getOrInsert } from "../../base/collections.js";
import type { Image } from "../../model/image.js";
import type { GlyphTable } from "../../model/chapter-pdf.js";
import type { FontLibrary } from "../text/font-library.js";
import { fontName, imageName } from "./canvas.js";
import { cidOf, type Codes, COMPACT_ENCODING, unicodeMap, widthRuns } from "./font-tables.js";
import type { GlyphLog } from "./glyphs.js";
import { embedPixels, type PdfObject } from "./images.js";
import { embedSvg } from "./svg.js";

/** Holds the faces (font files) and images of one document's PDF, in tables that pages share. */
export class ChapterResources {
  /** The id of each SVG figure that could not be drawn faithfully, with a message. */
  readonly flaws: [image: string, message: string][] = [];
  hasCmyk = false;
  private readonly fontTable: PdfObject;
  private readonly imageTable: PdfObject;
  private encoding: PdfObject | undefined;
  private readonly faces = new Map<number, PdfObject>();

  constructor(
    readonly pdf: PDFKit.PDFDocument,
    readonly fonts: FontLibrary,
    readonly glyphs: GlyphLog,
    readonly lang: string,
  ) {
    this.fontTable = pdf.ref({});
    this.imageTable = pdf.ref({});
  }

  /** Gives pdfkit's current page the shared tables, and embeds the page's images. */
  addToPage(images: Image[]): void {
    const { resources } = this.pdf.page as unknown as { resources: PdfObject };
    Object.assign(resources.data, {
      ProcSet: undefined, // This obsolete entry is pdfkit's default.
      Font: this.fontTable,
      XObject: this.imageTable,
    });
    for (const image of images) this.image(image);
  }

  /** Returns the object of an image, which is embedded on first use. */
  image(image: Image): PdfObject {
    if (image.format !== "svg" && image.colors.endsWith("cmyk")) this.hasCmyk = true;
    const table = this.imageTable.data as unknown as Record<string, PdfObject>;
    return (table[imageName(image.id)] ??=
      image.format === "svg" ? embedSvg(image, this) : embedPixels(this.pdf, image));
  }

  imageNames(): string[] {
    return Object.keys(this.imageTable.data);
  }

  /** Returns the font dictionary of a face. It stays empty until `finish` fills it in. */
  font(face: number): PdfObject {
    return getOrInsert(this.faces, face, () => this.pdf.ref({}));
  }

  /** Fills in each font's dictionary from the glyphs that were used, and ends the open objects. */
  finish(table: GlyphTable): void {
    for (const [face, codes] of table) {
      const font = this.font(face);
      Object.assign(font.data, this.fontDictionary(face, codes));
      Object.assign(this.fontTable.data, { [fontName(face)]: font });
    }
    for (const object of [...this.faces.values(), this.fontTable, this.imageTable]) object.end("");
  }

  private stream(entries: object, text: string): PdfObject {
    const stream = this.pdf.ref(entries);
    stream.end(Buffer.from(text));
    return stream;
  }

  /**
   * Returns a font's dictionary, with widths and characters but no font program. The real fonts are
   * embedded when the PDFs are merged into a book. Until then a viewer shows a substitute font.
   */
  private fontDictionary(id: number, codes: Codes): object {
    const face = this.fonts.face(id);
    const name = face.familyName.replace(/\W/g, "") + id;
    const toUnicode = this.stream({}, unicodeMap(face, codes));
    const widths = codes.map<[number, number]>(([code]) => [
      cidOf(face, code),
      face.advanceOf(code),
    ]);
    const [, defaultWidth] = widths[0]!;
    const descendant = {
      Type: "Font",
      Subtype: "CIDFontType2",
      BaseFont: name,
      // pdfkit writes a `String` object as a PDF string, and a plain string as a PDF name.
      CIDSystemInfo: {
        Registry: new String("Adobe"),
        Ordering: new String("Identity"),
        Supplement: 0,
      },
      FontDescriptor: { Type: "FontDescriptor", FontName: name, ...ROUGH_METRICS },
      DW: defaultWidth,
      W: widthRuns(widths.filter(([, width]) => width !== defaultWidth)).flat(),
    };
    return {
      Type: "Font",
      Subtype: "Type0",
      BaseFont: name,
      Encoding: face.isCompact
        ? (this.encoding ??= this.stream({ Type: "CMap", CMapName: "Compact" }, COMPACT_ENCODING))
        : "Identity-H",
      DescendantFonts: [descendant],
      ToUnicode: toUnicode,
    };
  }
}

/** Placeholder values for a font descriptor. The merge writes the real ones. */
const ROUGH_METRICS = {
  Flags: 32,
  FontBBox: [0, -250, 1000, 900],
  ItalicAngle: 0,
  Ascent: 900,
  Descent: -250,
  CapHeight: 700,
  StemV: 80,
};

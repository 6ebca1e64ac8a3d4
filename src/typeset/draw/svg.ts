// Embeds an SVG figure with the library svg-to-pdfkit, which draws on a pdfkit document. The
// library is given a view of the real document. The view's page is a form (a reusable drawing), its
// fonts are the book's, and its only images are those that were read with the figure.
import type DrawSvg from "svg-to-pdfkit";
import { causeOf } from "../../base/diagnostic.js";
import { loadLibrary } from "../../base/package.js";
import type { PixelImage, SvgImage } from "../../model/image.js";
import type { FamilyName } from "../../template/design.js";
import type { FontLibrary } from "../text/font-library.js";
import type { Font } from "../text/font.js";
import type { Word } from "../text/word.js";
import { fontName, imageName } from "./canvas.js";
import { hexCode } from "./font-tables.js";
import type { GlyphLog } from "./glyphs.js";
import type { PdfObject } from "./images.js";
import { withLabels } from "./svg-labels.js";
import { number } from "./syntax.js";

type ResourceTable = Record<string, PdfObject>;

/** The resources that a figure shares with the rest of its chapter PDF. */
interface Resources {
  pdf: PDFKit.PDFDocument;
  fonts: FontLibrary;
  glyphs: GlyphLog;
  lang: string;
  flaws: [image: string, message: string][];
  font(face: number): PdfObject;
  image(image: PixelImage): PdfObject;
}

/** The members of a pdfkit page that drawing uses. The library swaps the page for each group. */
interface Surface {
  width: number;
  height: number;
  write(operators: string): void;
  fonts: ResourceTable;
  xobjects: ResourceTable;
  ext_gstates: ResourceTable;
  patterns: ResourceTable;
}

/**
 * Matches the operator for one glyph, such as `<3 0.95 8123> Tj`. The library assumes one font for
 * a text, so `asPdfkitFont` puts the real font file's id and scale before each glyph's code.
 */
const GLYPH = /^<(\d+) ([\d.]+) (\w+)> Tj$/;
/** Matches the operator that selects a font, such as `/F3 12 Tf`, and captures the size. */
const FONT_CHOICE = /^\/F\d+ (\S+) Tf$/;

/** Matches a fill or stroke colour with equal red, green and blue, such as `0.5 0.5 0.5 scn`. */
const GREY = /^(\S+) \1 \1 (scn|SCN)$/;

/** Rewrites a match of `GREY` as a grey level, so that a press needs only black ink. */
function toGreyOperator(_: string, level: string, operator: string): string {
  return `${level} ${operator === "scn" ? "g" : "G"}`;
}

/**
 * Embeds a figure as a form that fills the unit square, as an image does. Problems are added to
 * `resources.flaws`, and a figure that cannot be drawn at all becomes a crossed box.
 */
export function embedSvg(image: SvgImage, resources: Resources): PdfObject {
  const { width, height } = image;
  let content = "";
  const page: Surface = {
    width,
    height,
    write: (operators) => (content += `${operators}\n`),
    fonts: {},
    xobjects: {},
    ext_gstates: {},
    patterns: {},
  };
  const openObjects = new Set<PdfObject>();
  const view = viewOf(page, image, resources, openObjects);
  view.transform(1, 0, 0, -1, 0, height); // SVG's y axis points down.
  const fontCallback = (family: string, bold: boolean, italic: boolean): Font =>
    resources.fonts.font({ family: familyFor(family), bold, italic, lang: resources.lang });
  const warnings = new Set<string>();
  const drawSvg = loadLibrary<typeof DrawSvg>("svg-to-pdfkit");
  try {
    const warningCallback = (message: string): unknown => warnings.add(message);
    const options = { width, height, assumePt: true, fontCallback, warningCallback };
    drawSvg(view, withLabels(image, fontCallback), 0, 0, options);
    const [first] = warnings;
    if (first) resources.flaws.push([image.id, `the figure is not drawn faithfully: ${first}`]);
  } catch (thrown) {
    // A TypeError is about the library's internals, so its message would not help a writer.
    const cause = thrown instanceof TypeError ? "" : `: ${causeOf(thrown)}`;
    const message = `the figure cannot be drawn, and a crossed box is printed${cause}`;
    resources.flaws.push([image.id, message]);
    content = `0.6 G 0 0 ${width} ${height} re 0 0 m ${width} ${height} l 0 ${height} m ${width} 0 l S`;
  }
  // pdfkit cannot finish the file while any object is still open.
  for (const object of openObjects) object.end("");
  const form = resources.pdf.ref({
    Type: "XObject",
    Subtype: "Form",
    BBox: [0, 0, width, height],
    // The matrix is raw text, because pdfkit would round its numbers to six decimal places.
    Matrix: {
      toString: () => `[${(1 / width).toFixed(12)} 0 0 ${(1 / height).toFixed(12)} 0 0]`,
      [Symbol.toStringTag]: "Raw",
    },
    Resources: {
      Font: page.fonts,
      XObject: page.xobjects,
      ExtGState: page.ext_gstates,
      Pattern: page.patterns,
    },
  });
  form.end(content);
  return form;
}

/**
 * Returns the document that the library draws on: the real one, with some methods overridden.
 * `openObjects` is kept up to date with the objects that the library has begun and not ended.
 */
function viewOf(
  page: Surface,
  { images }: SvgImage,
  resources: Resources,
  openObjects: Set<PdfObject>,
): PDFKit.PDFDocument {
  const { pdf } = resources;
  let size = 0;
  const view = {
    page,
    _font: {},
    ref(data: object) {
      const object = pdf.ref(data);
      const end = object.end.bind(object);
      openObjects.add(object);
      object.end = (chunk: unknown) => {
        openObjects.delete(object);
        end(chunk);
      };
      return object;
    },
    // pdfkit refuses a dash of length zero, which is how both SVG and PDF make a dot.
    dash: (lengths: number[], { phase }: { phase: number }) =>
      view.addContent(
        `[${lengths.map((length) => length.toFixed(4)).join(" ")}] ${number(phase)} d`,
      ),
    font: (font: Font) => (view._font = asPdfkitFont(font, resources)),
    openImage: (id: string) => images.find((image) => image.id === id),
    image(image: PixelImage) {
      view.page.xobjects[imageName(image.id)] = resources.image(image);
      const { width, height } = image;
      view.page.write(`q ${width} 0 0 ${-height} 0 ${height} cm /${imageName(image.id)} Do Q`);
    },
    // Every operator passes through here. Each glyph is written with its real face and size.
    addContent(operators: string) {
      const [, fontSize] = FONT_CHOICE.exec(operators) ?? [];
      const [, face, scale, code] = GLYPH.exec(operators) ?? [];
      if (fontSize) size = Number(fontSize);
      else if (!face) view.page.write(operators.replace(GREY, toGreyOperator));
      else {
        view.page.fonts[fontName(Number(face))] = resources.font(Number(face));
        view.page.write(`/F${face} ${number(size * Number(scale))} Tf <${code}> Tj`);
      }
      return view;
    },
  };
  const document = Object.setPrototypeOf(view, pdf) as PDFKit.PDFDocument &
    Record<"initColor" | "initVector", () => void>;
  // Give the view its own colours and transforms, so that it does not change those of `pdf`.
  document.initColor();
  document.initVector();
  return document;
}

/** Returns the design's family that is closest to a CSS font-family. Sans-serif is "heading". */
function familyFor(cssFamily: string): FamilyName {
  if (/mono|courier|consol|menlo/i.test(cssFamily)) return "code";
  return /serif|times|georgia/i.test(cssFamily) && !/sans/i.test(cssFamily) ? "text" : "heading";
}

/** Wraps a font as the pdfkit font that the library expects. Lengths are in 1/1000 of an em. */
function asPdfkitFont(font: Font, resources: Resources): object {
  const { id } = font.space.styledFace.face;
  resources.glyphs.record(font.space);
  const encode = (text: string): [string[], object[]] => {
    const glyphs: string[] = [];
    const positions: object[] = [];
    for (let word: Word | undefined = font.shape(text); word; word = word.rest) {
      const { styledFace, codes, advances } = word;
      resources.glyphs.record(word);
      codes.forEach((code, index) => {
        const advance = advances[index]! * styledFace.scale;
        const hex = hexCode(styledFace.face, code).slice(1, -1);
        glyphs.push(`${styledFace.face.id} ${styledFace.scale} ${hex}`);
        // The library leaves out a glyph with no width, such as an accent, so claim a width of 1.
        const advanceWidth = advance || 1;
        positions.push({ advanceWidth, xAdvance: advance, yAdvance: 0, xOffset: 0, yOffset: 0 });
      });
    }
    return [glyphs, positions];
  };
  const metrics = { ascender: 900, descender: -220, bbox: [0, -220, 1000, 900] };
  return {
    ...metrics,
    xHeight: font.xHeight,
    id: fontName(id),
    ref: () => resources.font(id),
    encode,
  };
}

// svg-to-pdfkit draws on a pdfkit document. It gets a view of ours whose page is a form, whose
// fonts are the book's, and whose only images are those that were read with the figure.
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

/** What a figure shares with the rest of its part. */
interface Resources {
  pdf: PDFKit.PDFDocument;
  fonts: FontLibrary;
  glyphs: GlyphLog;
  lang: string;
  flaws: [image: string, message: string][];
  font(face: number): PdfObject;
  image(image: PixelImage): PdfObject;
}

/** The piece of a pdfkit page that drawing uses. The library swaps it for each group. */
interface Surface {
  width: number;
  height: number;
  write(operators: string): void;
  fonts: ResourceTable;
  xobjects: ResourceTable;
  ext_gstates: ResourceTable;
  patterns: ResourceTable;
}

/** The library writes one glyph at a time, under one font. Ours say which face they are from. */
const GLYPH = /^<(\d+) ([\d.]+) (\w+)> Tj$/;
const FONT_CHOICE = /^\/F\d+ (\S+) Tf$/;

const GREY = /^(\S+) \1 \1 (scn|SCN)$/;

/** As in the text, so that a press needs only black ink. */
function toGreyOperator(_: string, level: string, operator: string): string {
  return `${level} ${operator === "scn" ? "g" : "G"}`;
}

/** A form that fills the unit square, as an image does. */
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
  view.transform(1, 0, 0, -1, 0, height);
  const fontCallback = (family: string, bold: boolean, italic: boolean): Font =>
    resources.fonts.font({ family: familyFor(family), bold, italic, lang: resources.lang });
  const warnings = new Set<string>();
  const drawSvg = loadLibrary<typeof DrawSvg>("svg-to-pdfkit");
  try {
    const warningCallback = (message: string): unknown => warnings.add(message);
    drawSvg(view, withLabels(image, fontCallback), 0, 0, {
      width,
      height,
      assumePt: true,
      fontCallback,
      warningCallback,
    });
    const [first] = warnings;
    if (first) resources.flaws.push([image.id, `the figure is not drawn faithfully: ${first}`]);
  } catch (thrown) {
    // A TypeError speaks of the library's insides, and tells a writer nothing.
    const cause = thrown instanceof TypeError ? "" : `: ${causeOf(thrown)}`;
    resources.flaws.push([
      image.id,
      `the figure cannot be drawn, and a crossed box is printed${cause}`,
    ]);
    content = `0.6 G 0 0 ${width} ${height} re 0 0 m ${width} ${height} l 0 ${height} m ${width} 0 l S`;
  }
  // pdfkit finishes no file while an object is open.
  for (const object of openObjects) object.end("");
  const form = resources.pdf.ref({
    Type: "XObject",
    Subtype: "Form",
    BBox: [0, 0, width, height],
    // pdfkit would round these to six places.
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

/** `opened` is kept up to date with the objects that the library has begun and not ended. */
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
    // pdfkit refuses a zero, which is how SVG and PDF both make a dot.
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
    addContent(operators: string) {
      const choice = FONT_CHOICE.exec(operators);
      const [, face, scale, code] = GLYPH.exec(operators) ?? [];
      if (choice) size = Number(choice[1]);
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
  document.initColor();
  document.initVector();
  return document;
}

function familyFor(cssFamily: string): FamilyName {
  if (/mono|courier|consol|menlo/i.test(cssFamily)) return "code";
  return /serif|times|georgia/i.test(cssFamily) && !/sans/i.test(cssFamily) ? "text" : "heading";
}

/** The piece of a pdfkit font that the library uses. Lengths are in thousandths of an em. */
function asPdfkitFont(font: Font, resources: Resources): object {
  const { id } = font.space.cut.face;
  resources.glyphs.log(font.space);
  const encode = (text: string): [string[], object[]] => {
    const glyphs: string[] = [];
    const positions: object[] = [];
    for (let word: Word | undefined = font.shape(text); word; word = word.rest) {
      const { cut, codes, advances } = word;
      resources.glyphs.log(word);
      codes.forEach((code, index) => {
        const advance = advances[index]! * cut.scale;
        glyphs.push(`${cut.face.id} ${cut.scale} ${hexCode(cut.face, code).slice(1, -1)}`);
        // The library leaves out a glyph that has no width, as an accent has not.
        positions.push({
          advanceWidth: advance || 1,
          xAdvance: advance,
          yAdvance: 0,
          xOffset: 0,
          yOffset: 0,
        });
      });
    }
    return [glyphs, positions];
  };
  const metrics = {
    ascender: 900,
    descender: -220,
    bbox: [0, -220, 1000, 900],
    xHeight: font.xHeight,
  };
  return { ...metrics, id: fontName(id), ref: () => resources.font(id), encode };
}

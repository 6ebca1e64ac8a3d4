import { buffer } from "node:stream/consumers";
import PDFDocument from "pdfkit";
import { remember } from "../base/collections.js";
import type { Page } from "../layout/page.js";
import type { Design } from "../model/design.js";
import type { Document, Image } from "../model/document.js";
import { imageName } from "./canvas.js";
import { drawPage, type PartLog } from "./draw-page.js";
import { GlyphLog } from "./glyphs.js";
import type { PageDetail, Part } from "./part.js";
import { StructureLog } from "./structure.js";

/** The piece of pdfkit's image API that its published types leave out. */
interface ImageOpener {
  openImage(bytes: Uint8Array): { obj: PDFKit.PDFKitReference; embed(pdf: unknown): void };
}

/** Writes pages as they come. `missing` has the characters that no font had. */
export async function writePart(
  { title, lang }: Document,
  pages: Iterable<Page>,
  { width, height }: Design["paper"],
): Promise<{ part: Part; missing: number[] }> {
  // No font, as text comes in ready-made operators, and no date, so equal parts have equal bytes.
  const pdf = new PDFDocument({
    autoFirstPage: false,
    font: "",
    info: { CreationDate: new Date(0) },
  });
  const log: PartLog = {
    pageHeight: height,
    glyphs: new GlyphLog(),
    structure: new StructureLog(),
    summary: { title, lang, pageCount: 0, anchors: [], bookmarks: [] },
  };
  const details: PageDetail[] = [];
  const embedded = new Map<string, PDFKit.PDFKitReference>();

  for (const page of pages) {
    const { content, detail, images } = drawPage(page, log);
    pdf.addPage({ size: [width, height], margin: 0 });
    pdf.transform(1, 0, 0, -1, 0, height); // Undoes the flip that pdfkit starts each page with.
    pdf.page.write(Buffer.from(content, "latin1"));
    const xobjects = pdf.page.xobjects as Record<string, PDFKit.PDFKitReference>;
    for (const image of images) {
      xobjects[imageName(image.id)] = remember(embedded, image.id, () => embedImage(pdf, image));
    }
    details.push(detail);
  }
  pdf.end();

  const detail = { pages: details, structure: log.structure.finish(), glyphs: log.glyphs.table() };
  return {
    part: { summary: log.summary, detail, pdf: await buffer(pdf) },
    missing: [...log.glyphs.missing],
  };
}

function embedImage(pdf: PDFKit.PDFDocument, image: Image): PDFKit.PDFKitReference {
  if (image.format === "jpeg") {
    const jpeg = (pdf as unknown as ImageOpener).openImage(image.data);
    jpeg.embed(pdf);
    return jpeg.obj;
  }
  const mask = image.alpha && embedSamples(pdf, image, image.alpha, 1);
  return embedSamples(pdf, image, image.data, 3, mask);
}

function embedSamples(
  pdf: PDFKit.PDFDocument,
  image: Image,
  data: Uint8Array,
  channels: 1 | 3,
  mask?: PDFKit.PDFKitReference,
): PDFKit.PDFKitReference {
  const asInPng = {
    Filter: "FlateDecode",
    DecodeParms: { Predictor: 15, Colors: channels, Columns: image.width },
  };
  const object = pdf.ref({
    Type: "XObject",
    Subtype: "Image",
    Width: image.width,
    Height: image.height,
    ColorSpace: channels === 1 ? "DeviceGray" : "DeviceRGB",
    BitsPerComponent: 8,
    SMask: mask,
    ...(image.format === "png" ? asInPng : {}),
  });
  object.end(data);
  return object;
}

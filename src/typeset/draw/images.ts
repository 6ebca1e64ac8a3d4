import { buffer } from "node:stream/consumers";
import PDFDocument from "pdfkit";
import type { Image } from "../../model/image.js";
import { imageName } from "./canvas.js";

/** The piece of pdfkit's image API that its published types leave out. */
interface ImageOpener {
  openImage(bytes: Uint8Array): { obj: PDFKit.PDFKitReference; embed(pdf: unknown): void };
}

/** Makes image objects, as the resources of the one page of a PDF. */
export function writeImages(images: Image[]): Promise<Uint8Array> {
  // No font, as there is no text, and no date, so that equal parts have equal bytes.
  const pdf = new PDFDocument({ font: "", info: { CreationDate: new Date(0) } });
  const xobjects = pdf.page.xobjects as Record<string, PDFKit.PDFKitReference>;
  for (const image of images) xobjects[imageName(image.id)] = embedImage(pdf, image);
  pdf.end();
  return buffer(pdf);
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

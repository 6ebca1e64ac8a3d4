// Embeds raster images in a PDF.
import { isSideways, type PixelImage } from "../../model/image.js";

/** An indirect object in a pdfkit document. */
export type PdfObject = PDFKit.PDFKitReference;

const COLOR_SPACES = {
  gray: "DeviceGray",
  rgb: "DeviceRGB",
  cmyk: "DeviceCMYK",
  "inverted-cmyk": "DeviceCMYK",
};

/** For each EXIF orientation, the matrix that shows the stored rows upright in the unit square. */
const UPRIGHT: Record<number, string> = {
  2: "-1 0 0 1 1 0",
  3: "-1 0 0 -1 1 1",
  4: "1 0 0 -1 0 1",
  5: "0 -1 -1 0 1 1",
  6: "0 -1 1 0 0 1",
  7: "0 1 1 0 0 0",
  8: "0 1 -1 0 1 0",
};

/** Embeds an image with its transparency, and returns an object that draws it upright. */
export function embedPixels(pdf: PDFKit.PDFDocument, image: PixelImage): PdfObject {
  const mask = image.alpha && embedSamples(pdf, { ...image, data: image.alpha, colors: "gray" });
  const samples = embedSamples(pdf, image, mask);
  const matrix = UPRIGHT[image.orientation ?? 1];
  if (!matrix) return samples;
  // The image is stored rotated or mirrored, so wrap it in a form (a drawing) that rights it.
  const Resources = { XObject: { Stored: samples } };
  const form = pdf.ref({ Type: "XObject", Subtype: "Form", BBox: [0, 0, 1, 1], Resources });
  form.end(`${matrix} cm /Stored Do`);
  return form;
}

/** Embeds the pixel data as it is stored, without decoding it. */
function embedSamples(pdf: PDFKit.PDFDocument, image: PixelImage, mask?: PdfObject): PdfObject {
  const { colors, palette, depth = 8 } = image;
  // `image` has its upright size, but the PDF needs the size of the stored rows.
  const [width, height] = isSideways(image)
    ? [image.height, image.width]
    : [image.width, image.height];
  const filters = {
    plain: {},
    jpeg: { Filter: "DCTDecode" },
    png: {
      Filter: "FlateDecode",
      DecodeParms: {
        Predictor: 15,
        Colors: colors === "gray" || palette ? 1 : 3,
        BitsPerComponent: depth,
        Columns: width,
      },
    },
  };
  const object = pdf.ref({
    Type: "XObject",
    Subtype: "Image",
    Width: width,
    Height: height,
    ColorSpace: palette
      ? ["Indexed", "DeviceRGB", palette.length / 3 - 1, Buffer.from(palette)]
      : COLOR_SPACES[colors],
    BitsPerComponent: depth,
    Decode: colors === "inverted-cmyk" ? [1, 0, 1, 0, 1, 0, 1, 0] : undefined,
    SMask: mask,
    ...filters[image.format],
  });
  object.end(image.data);
  return object;
}

// The types of images that have been read and are ready to draw: raster images and SVG.

interface ImageBase {
  /** An id that is equal for equal bytes, so that a book stores each image once. */
  id: string;
  /** The size in pixels, as the image is shown. */
  width: number;
  height: number;
}

/** The data of a raster image, and how it is encoded. */
export interface Pixels {
  /** Plain samples, a JPEG file, or rows that are filtered and deflated as in a PNG. */
  format: "plain" | "jpeg" | "png";
  data: Uint8Array;
  /** The colour space. Adobe's programs store CMYK inverted. */
  colors: "gray" | "rgb" | "cmyk" | "inverted-cmyk";
  /** The opacity of an image in the format `png`, filtered and deflated as `data` is. */
  alpha?: Uint8Array;
  /** The RGB colours of an indexed image, in which each sample is the number of a colour. */
  palette?: Uint8Array;
  /** The bits in a sample, if they are not 8. */
  depth?: number;
  /** EXIF's number, 1 to 8, for how the stored rows are turned and mirrored to be shown. */
  orientation?: number;
}

export type DecodedImage = Pixels & { width: number; height: number };

export type PixelImage = ImageBase & Pixels;

/** A label run is as much of an SVG label's text as has one style. */
export interface LabelRun {
  text: string;
  color: string;
  size: number;
  family: string;
  bold: boolean;
  italic: boolean;
  decoration: string;
}

/** An SVG label is a box of text in a figure. It is wrapped later, when the fonts are known. */
export interface SvgLabel {
  x: number;
  y: number;
  width: number;
  height: number;
  /** Where the text lies in the box, from 0 (left) to 1 (right). */
  alignX: number;
  /** Where the text lies in the box, from 0 (top) to 1 (bottom). */
  alignY: number;
  /** How each line is aligned within the text, from 0 (left) to 1 (right). */
  align: number;
  wraps: boolean;
  /** The height of a line, as a multiple of the font size. */
  lineHeight: number;
  background: string | undefined;
  lines: LabelRun[][];
}

/** Returns the marker that stands for `labels[index]` in an SVG's markup until it is wrapped. */
export function labelMarker(index: number): string {
  return `<label-${index}/>`;
}

export function replaceMarkers(markup: string, markupOf: (index: number) => string): string {
  return markup.replace(/<label-(\d+)\/>/g, (_, index: string) => markupOf(Number(index)));
}

export interface SvgImage extends ImageBase {
  format: "svg";
  /** The SVG text. It refers to nothing outside itself, except to `images` by their ids. */
  markup: string;
  labels: SvgLabel[];
  images: PixelImage[];
}

export type Image = PixelImage | SvgImage;

/** Whether the EXIF orientation includes a quarter turn, which swaps width and height. */
export function isSideways({ orientation = 1 }: Pick<Pixels, "orientation">): boolean {
  return orientation >= 5;
}

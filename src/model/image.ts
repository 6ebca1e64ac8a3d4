interface ImageBase {
  /** The same for the same bytes, so that a book stores each image once. */
  id: string;
  /** In pixels, as it is shown. */
  width: number;
  height: number;
}

export interface Pixels {
  /** Plain samples, a JPEG file, or rows that are filtered and deflated as in a PNG. */
  format: "plain" | "jpeg" | "png";
  data: Uint8Array;
  /** Adobe's programs store CMYK inverted. */
  colors: "gray" | "rgb" | "cmyk" | "inverted-cmyk";
  /** For the format `png`: the opacity, in rows of the same kind. */
  alpha?: Uint8Array;
  /** If each sample is the number of a colour: those colours, as RGB. */
  palette?: Uint8Array;
  /** The bits in a sample, if they are not 8. */
  depth?: number;
  /** EXIF's number, 1 to 8, for how the stored rows are turned and mirrored to be shown. */
  orientation?: number;
}

export type Decoded = Pixels & { width: number; height: number };

export type PixelImage = ImageBase & Pixels;

export interface LabelRun {
  text: string;
  color: string;
  size: number;
  family: string;
  bold: boolean;
  italic: boolean;
  decoration: string;
}

/** Words in a box of a figure. They are broken into lines when the fonts are known. */
export interface SvgLabel {
  x: number;
  y: number;
  width: number;
  height: number;
  /** Where the text lies in the box, and each line in the text: 0 at the start, 1 at the end. */
  across: number;
  down: number;
  align: number;
  wraps: boolean;
  /** As a multiple of the size. */
  lineHeight: number;
  background: string | undefined;
  lines: LabelRun[][];
}

/** What stands for a label in the markup. */
export function labelMarker(index: number): string {
  return `<label-${index}/>`;
}

/** Replaces each marker with the markup of its label. */
export function replaceMarkers(markup: string, markupOf: (index: number) => string): string {
  return markup.replace(/<label-(\d+)\/>/g, (_, index: string) => markupOf(Number(index)));
}

export interface SvgImage extends ImageBase {
  format: "svg";
  /** It refers to nothing outside itself, except to `images` by their ids. */
  markup: string;
  labels: SvgLabel[];
  images: PixelImage[];
}

export type Image = PixelImage | SvgImage;

export function isSideways({ orientation = 1 }: Pick<Pixels, "orientation">): boolean {
  return orientation >= 5;
}

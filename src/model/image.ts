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

export interface SvgImage extends ImageBase {
  format: "svg";
  /** It refers to nothing outside itself, except to `images` by their ids. */
  markup: string;
  images: PixelImage[];
}

export type Image = PixelImage | SvgImage;

export function isSideways({ orientation = 1 }: Pick<Pixels, "orientation">): boolean {
  return orientation >= 5;
}

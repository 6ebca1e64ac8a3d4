export interface Pixels {
  /** Plain RGB bytes, a JPEG file, or RGB rows that are filtered and deflated as in a PNG. */
  format: "rgb" | "jpeg" | "png";
  data: Uint8Array;
  /** For the format `png`: the opacity, in rows of the same kind. */
  alpha?: Uint8Array;
}

export interface Image extends Pixels {
  /** The same for the same bytes, so that a book stores each image once. */
  id: string;
  width: number;
  height: number;
}

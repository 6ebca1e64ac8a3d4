import type * as Omggif from "omggif";
import { loadLibrary } from "../../base/package.js";
import { flattenOnWhite } from "./flatten.js";
import type { DecodedImage } from "../../model/image.js";

const INTERLACED = 0x40;
/** The first row and the step of each pass of an interlaced GIF. */
const PASSES = [
  [0, 8],
  [4, 8],
  [2, 4],
  [1, 2],
] as const;

/** Decodes a GIF's first frame. Throws if it is damaged, or if `checkSize` refuses its size. */
export function decodeGif(
  original: Buffer,
  checkSize: (width: number, height: number) => void,
): DecodedImage {
  const { GifReader } = loadLibrary<typeof Omggif>("omggif");
  const frame = new GifReader(original).frameInfo(0);
  if (frame.data_offset + frame.data_length > original.length) throw new Error("cut short");
  // omggif misplaces the rows of a very short interlaced image. So clear the `INTERLACED` flag in
  // a copy of the file, and reorder the rows afterwards.
  const bytes = Buffer.from(original);
  const flagsOffset = (frame.has_local_palette ? frame.palette_offset! : frame.data_offset) - 1;
  bytes[flagsOffset] = bytes[flagsOffset]! & ~INTERLACED;
  const reader = new GifReader(bytes);
  const { width, height } = reader;
  checkSize(width, height);
  checkSize(frame.width, frame.height);
  const pixels = new Uint8Array(width * height * 4);
  reader.decodeAndBlitFrameRGBA(0, pixels);
  if (frame.interlaced) deinterlace(pixels.subarray(frame.y * width * 4), width * 4, frame.height);
  return { width, height, ...flattenOnWhite(pixels) };
}

function deinterlace(pixels: Uint8Array, rowLength: number, height: number): void {
  const stored = pixels.slice();
  let next = 0;
  for (const [first, step] of PASSES) {
    for (let row = first; row < height; row += step) {
      pixels.set(stored.subarray(next, next + rowLength), row * rowLength);
      next += rowLength;
    }
  }
}

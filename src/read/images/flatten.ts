// Removes transparency from pixels by blending them with white, the colour of the paper.
import type { Pixels } from "../../model/image.js";

/** The number of colours that an index of one byte can tell apart. */
const MAX_PALETTE_COLORS = 256;

/**
 * Blends RGBA pixels with white. If the colours are few, the result has a palette and takes a third
 * of the bytes. Otherwise it is RGB, written over the input.
 */
export function flattenOnWhite(rgba: Uint8Array): Pixels {
  const paletteIndexes = new Map<number, number>();
  const data = new Uint8Array(rgba.length / 4);
  for (let pixel = 0; pixel < data.length; pixel++) {
    const color = colorOnWhite(rgba, pixel * 4);
    if (!paletteIndexes.has(color)) paletteIndexes.set(color, paletteIndexes.size);
    if (paletteIndexes.size > MAX_PALETTE_COLORS) {
      return { format: "plain", colors: "rgb", data: toRgb(rgba) };
    }
    data[pixel] = paletteIndexes.get(color)!;
  }
  // A `Uint8Array` keeps only the low byte of each number, so the shifts need no mask.
  const palette = [...paletteIndexes.keys()].flatMap((color) => [color >> 16, color >> 8, color]);
  return { format: "plain", colors: "rgb", data, palette: Uint8Array.from(palette) };
}

/** Blends one colour channel with white. All values run from 0 to 255. */
export function onWhite(value: number, opacity: number): number {
  return opacity === 255 ? value : Math.floor(255 - ((255 - value) * opacity) / 255);
}

/** Blends the pixel at byte offset `at` with white, and returns it as 0xRRGGBB. */
function colorOnWhite(rgba: Uint8Array, at: number): number {
  const opacity = rgba[at + 3]!;
  const red = onWhite(rgba[at]!, opacity);
  const green = onWhite(rgba[at + 1]!, opacity);
  return (red << 16) | (green << 8) | onWhite(rgba[at + 2]!, opacity);
}

/** Converts RGBA pixels to RGB on white, in place. */
function toRgb(pixels: Uint8Array): Uint8Array {
  let writeOffset = 0;
  for (let at = 0; at < pixels.length; at += 4) {
    const color = colorOnWhite(pixels, at);
    pixels[writeOffset++] = color >> 16;
    pixels[writeOffset++] = color >> 8;
    pixels[writeOffset++] = color;
  }
  return pixels.subarray(0, writeOffset);
}

import type { Pixels } from "../../model/image.js";

const MAX_PALETTE_COLORS = 256;

/** RGBA pixels as they look on white paper, in a third of the bytes if they have few colours. */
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
  const palette = [...paletteIndexes.keys()].flatMap((color) => [color >> 16, color >> 8, color]);
  return { format: "plain", colors: "rgb", data, palette: Uint8Array.from(palette) };
}

/** How one channel looks on white paper. */
export function onWhite(value: number, opacity: number): number {
  return opacity === 255 ? value : Math.floor(255 - ((255 - value) * opacity) / 255);
}

/** As 0xRRGGBB. */
function colorOnWhite(rgba: Uint8Array, at: number): number {
  const opacity = rgba[at + 3]!;
  const red = onWhite(rgba[at]!, opacity);
  const green = onWhite(rgba[at + 1]!, opacity);
  return (red << 16) | (green << 8) | onWhite(rgba[at + 2]!, opacity);
}

/** In place. */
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

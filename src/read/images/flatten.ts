import type { Pixels } from "../../model/image.js";

const MOST_IN_PALETTE = 256;

/** RGBA pixels as they look on white paper, in a third of the bytes if they have few colours. */
export function flattened(rgba: Uint8Array): Pixels {
  const rgb = onWhite(rgba);
  const numbers = new Map<number, number>();
  const data = new Uint8Array(rgb.length / 3);
  let previous = -1;
  for (let pixel = 0; pixel < data.length; pixel++) {
    const color = (rgb[pixel * 3]! << 16) | (rgb[pixel * 3 + 1]! << 8) | rgb[pixel * 3 + 2]!;
    if (color === previous) {
      data[pixel] = data[pixel - 1]!;
      continue;
    }
    previous = color;
    if (!numbers.has(color)) numbers.set(color, numbers.size);
    if (numbers.size > MOST_IN_PALETTE) return { format: "plain", colors: "rgb", data: rgb };
    data[pixel] = numbers.get(color)!;
  }
  const palette = [...numbers.keys()].flatMap((color) => [color >> 16, color >> 8, color]);
  return { format: "plain", colors: "rgb", data, palette: Uint8Array.from(palette) };
}

/** Turns RGBA into RGB as it looks on white paper, in place. */
function onWhite(pixels: Uint8Array): Uint8Array {
  let written = 0;
  for (let at = 0; at < pixels.length; at += 4) {
    const opacity = pixels[at + 3]!;
    for (let channel = at; channel < at + 3; channel++) {
      const value = pixels[channel]!;
      pixels[written++] = opacity === 255 ? value : 255 - ((255 - value) * opacity) / 255;
    }
  }
  return pixels.subarray(0, written);
}

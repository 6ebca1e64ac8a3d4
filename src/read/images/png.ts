import { deflateSync, inflateSync } from "node:zlib";
import type * as Pngjs from "pngjs";
import { loadLibrary } from "../../base/package.js";
import type { Pixels } from "../../model/image.js";

const RGB = 2;
const RGBA = 6;
const LAST_FILTER = 4;

/** Throws if the file is damaged. The caller has checked the size in the header. */
export function decodePng(bytes: Buffer, width: number, height: number): Pixels {
  const chunks = readChunks(bytes);
  const [depth, colorType, , , interlaced] = bytes.subarray(24, 29);
  const compressed = Buffer.concat(
    chunks.flatMap(({ type, data }) => (type === "IDAT" ? data : [])),
  );
  // pngjs would inflate an interlaced image without a bound.
  const maxOutputLength = (width * (depth === 16 ? 8 : 4) + 8) * (height + 8);
  const rows = inflateSync(compressed, { maxOutputLength, chunkSize: maxOutputLength });

  const isTrueColor = depth === 8 && (colorType === RGB || colorType === RGBA);
  if (!isTrueColor || interlaced || chunks.some(({ type }) => type === "tRNS")) {
    const { PNG } = loadLibrary<typeof Pngjs>("pngjs");
    return { format: "rgb", data: onWhite(PNG.sync.read(bytes).data) };
  }
  // Screenshots are the large images, and PDF reads PNG's filtered rows as they are.
  const rowLength = 1 + width * (colorType === RGBA ? 4 : 3);
  if (rows.length !== rowLength * height) throw new Error("the wrong amount of data");
  for (let at = 0; at < rows.length; at += rowLength) {
    if (rows[at]! > LAST_FILTER) throw new Error("an unknown filter");
  }
  return colorType === RGB ? { format: "png", data: compressed } : splitAlpha(rows, width, height);
}

function readChunks(bytes: Buffer): { type: string; data: Buffer }[] {
  const chunks: { type: string; data: Buffer }[] = [];
  for (let at = 8; at + 12 <= bytes.length; at += 12 + bytes.readUInt32BE(at)) {
    const type = bytes.toString("latin1", at + 4, at + 8);
    if ((type === "IHDR") !== (at === 8)) throw new Error("the header is not first and alone");
    chunks.push({ type, data: bytes.subarray(at + 8, at + 8 + bytes.readUInt32BE(at)) });
  }
  return chunks;
}

/** A PNG filter works within each channel, so the channels can be parted without undoing it. */
function splitAlpha(rows: Buffer, width: number, height: number): Pixels {
  const color = rows.subarray(0, height * (1 + width * 3)); // Written behind the reading position.
  const alpha = new Uint8Array(height * (1 + width));
  let [read, inColor, inAlpha] = [0, 0, 0];
  for (let row = 0; row < height; row++) {
    color[inColor++] = alpha[inAlpha++] = rows[read++]!;
    for (let column = 0; column < width; column++) {
      color[inColor++] = rows[read++]!;
      color[inColor++] = rows[read++]!;
      color[inColor++] = rows[read++]!;
      alpha[inAlpha++] = rows[read++]!;
    }
  }
  return {
    format: "png",
    data: deflateSync(color, { level: 4 }),
    alpha: deflateSync(alpha, { level: 4 }),
  };
}

/** Turns RGBA into RGB as it looks on white paper, in place. */
export function onWhite(pixels: Uint8Array): Uint8Array {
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

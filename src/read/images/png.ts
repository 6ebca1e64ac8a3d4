// Reads PNG images. PDF understands PNG's compression, so the common kinds are not fully decoded.
import { crc32, deflateSync, inflateSync } from "node:zlib";
import type * as Pngjs from "pngjs";
import { loadLibrary } from "../../base/package.js";
import type { Pixels } from "../../model/image.js";
import { orientationIn } from "./exif.js";
import { flattenOnWhite, onWhite } from "./flatten.js";

/** PNG's numbers for its colour types. */
const RGB = 2;
const INDEXED = 3;
const RGBA = 6;
const CHANNELS: Record<number, number> = { [RGB]: 3, [INDEXED]: 1, [RGBA]: 4 };
/** Each row starts with the number of the filter that it was encoded with, from 0 to this. */
const LAST_FILTER = 4;

/** Returns a PNG's pixels. Throws if it is damaged. The caller must limit width and height. */
export function decodePng(bytes: Buffer, width: number, height: number): Pixels {
  const chunks = readChunks(bytes);
  const [depth = 0, colorType = 0, , , interlaced] = bytes.subarray(24, 29);
  const compressed = Buffer.concat(
    chunks.flatMap(({ type, data }) => (type === "IDAT" ? data : [])),
  );
  // Inflate with a bound first, because pngjs would inflate an interlaced image without limit.
  const maxOutputLength = (width * (depth === 16 ? 8 : 4) + 8) * (height + 8);
  const rows = inflateSync(compressed, { maxOutputLength, chunkSize: maxOutputLength });

  const dataOf = (name: string): Buffer | undefined =>
    chunks.find(({ type }) => type === name)?.data;
  const [palette, opacities, exif] = [dataOf("PLTE"), dataOf("tRNS"), dataOf("eXIf")];
  const orientation = exif && orientationIn(exif);
  const isTrueColor = depth === 8 && (colorType === RGB || colorType === RGBA) && !opacities;
  // A palette with fewer colours than indexes needs a full decode, to check each pixel's index.
  const isIndexed =
    colorType === INDEXED && [1, 2, 4, 8].includes(depth) && palette?.length === 3 * 2 ** depth;
  if (interlaced || !(isTrueColor || isIndexed)) {
    const { PNG } = loadLibrary<typeof Pngjs>("pngjs");
    const { data } = PNG.sync.read(bytes.subarray(0, chunks.at(-1)!.end));
    return { ...flattenOnWhite(data), orientation };
  }

  // PDF reads PNG's filtered rows as they are, so they only need checking.
  checkRows(rows, Math.ceil((width * depth * CHANNELS[colorType]!) / 8), height);
  const stored = { format: "png", colors: "rgb", orientation, data: compressed } as const;
  if (isIndexed) {
    const paletteOnWhite = Uint8Array.from(palette, (value, at) =>
      onWhite(value, opacities?.[Math.floor(at / 3)] ?? 255),
    );
    return { ...stored, palette: paletteOnWhite, depth };
  }
  return colorType === RGB ? stored : { ...stored, ...splitAlpha(rows, width, height) };
}

/**
 * Guesses whether a PNG has white lettering on a transparent background, which would be lost on
 * paper: under half of its pixels are opaque, and over a tenth of those are nearly white.
 */
export function hasWhiteLettering(bytes: Buffer): boolean {
  const { data } = loadLibrary<typeof Pngjs>("pngjs").PNG.sync.read(bytes);
  let [opaque, white] = [0, 0];
  for (let at = 0; at < data.length; at += 4) {
    if (data[at + 3]! < 128) continue;
    opaque++;
    if (Math.min(data[at]!, data[at + 1]!, data[at + 2]!) > 235) white++;
  }
  const pixelCount = data.length / 4;
  return opaque < pixelCount / 2 && white > opaque / 10;
}

function checkRows(rows: Buffer, bytesInRow: number, height: number): void {
  if (rows.length !== (1 + bytesInRow) * height) throw new Error("the wrong amount of data");
  for (let at = 0; at < rows.length; at += 1 + bytesInRow) {
    if (rows[at]! > LAST_FILTER) throw new Error("an unknown filter");
  }
}

interface Chunk {
  type: string;
  data: Buffer;
  /** The offset in the file just after the chunk. */
  end: number;
}

/** Splits a PNG into its chunks. As in a browser, whatever follows the end chunk is ignored. */
function readChunks(bytes: Buffer): Chunk[] {
  const chunks: Chunk[] = [];
  for (let at = 8; at + 12 <= bytes.length && chunks.at(-1)?.type !== "IEND";) {
    const type = bytes.toString("latin1", at + 4, at + 8);
    if ((type === "IHDR") !== (at === 8)) throw new Error("the header is not first and alone");
    const end = at + 12 + bytes.readUInt32BE(at);
    // Only the palette's CRC is checked: the compressed pixels have a separate zlib checksum.
    if (type === "PLTE" && crc32(bytes.subarray(at + 4, end - 4)) !== bytes.readUInt32BE(end - 4)) {
      throw new Error("the palette is damaged");
    }
    chunks.push({ type, data: bytes.subarray(at + 8, end - 4), end });
    at = end;
  }
  return chunks;
}

/**
 * Splits filtered RGBA rows into compressed colour rows and alpha rows, overwriting `rows`. A PNG
 * filter works within each channel, so the channels can be separated without undoing it.
 */
function splitAlpha(rows: Buffer, width: number, height: number): Pick<Pixels, "data" | "alpha"> {
  const color = rows.subarray(0, height * (1 + width * 3)); // Writing lags behind reading.
  const alpha = new Uint8Array(height * (1 + width));
  let [readOffset, colorOffset, alphaOffset] = [0, 0, 0];
  for (let row = 0; row < height; row++) {
    color[colorOffset++] = alpha[alphaOffset++] = rows[readOffset++]!; // The row's filter number.
    for (let column = 0; column < width; column++) {
      color[colorOffset++] = rows[readOffset++]!;
      color[colorOffset++] = rows[readOffset++]!;
      color[colorOffset++] = rows[readOffset++]!;
      alpha[alphaOffset++] = rows[readOffset++]!;
    }
  }
  return { data: deflateSync(color, { level: 4 }), alpha: deflateSync(alpha, { level: 4 }) };
}

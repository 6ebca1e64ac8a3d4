import { inflateSync } from "node:zlib";
import type * as Omggif from "omggif";
import type * as Pngjs from "pngjs";
import { sha256 } from "../base/digest.js";
import { LIMITS } from "../base/limits.js";
import { loadLibrary } from "../base/package.js";
import type { Image } from "../model/document.js";

type Decoded = Omit<Image, "id">;

/** Decodes a PNG or GIF and checks a JPEG, so that a damaged image is known before layout. */
export function readImage(bytes: Buffer): Image {
  return { id: sha256(bytes).slice(0, 16), ...decodeImage(bytes) };
}

function decodeImage(bytes: Buffer): Decoded {
  const signature = bytes.toString("latin1", 0, 4);
  if (signature === "\x89PNG") return decodePng(bytes);
  if (signature === "GIF8") return decodeGif(bytes);
  if (signature.startsWith("\xff\xd8")) return checkJpeg(bytes);
  throw new Error("it is not a PNG, GIF or JPEG file");
}

function checkSize(width: number, height: number): void {
  if (width * height === 0) throw new Error("it has no pixels");
  if (width * height > LIMITS.imagePixels) {
    throw new Error(`${width} x ${height} is more than the limit of ${LIMITS.imagePixels} pixels`);
  }
}

function orDamaged<T>(decode: () => T): T {
  try {
    return decode();
  } catch {
    throw new Error("the file is damaged");
  }
}

function decodePng(bytes: Buffer): Decoded {
  const [width, height] = orDamaged(() => [bytes.readUInt32BE(16), bytes.readUInt32BE(20)]);
  checkSize(width, height);
  const { PNG } = loadLibrary<typeof Pngjs>("pngjs");
  const { data } = orDamaged(() => {
    checkPngChunks(bytes, width, height);
    return PNG.sync.read(bytes);
  });
  return { width, height, format: "rgb", data: onWhite(data) };
}

/** pngjs obeys a second header, and inflates an interlaced image without a bound. */
function checkPngChunks(bytes: Buffer, width: number, height: number): void {
  const compressed: Buffer[] = [];
  for (let at = 8; at + 12 <= bytes.length; at += 12 + bytes.readUInt32BE(at)) {
    const type = bytes.toString("latin1", at + 4, at + 8);
    if (type === "IHDR" && at > 8) throw new Error("a second header");
    if (type === "IDAT") compressed.push(bytes.subarray(at + 8, at + 8 + bytes.readUInt32BE(at)));
  }
  const isInterlaced = bytes[28] === 1;
  const mostBytes = (width * 8 + 8) * (height + 8);
  if (isInterlaced) inflateSync(Buffer.concat(compressed), { maxOutputLength: mostBytes });
}

function decodeGif(bytes: Buffer): Decoded {
  const { GifReader } = loadLibrary<typeof Omggif>("omggif");
  const reader = orDamaged(() => new GifReader(bytes));
  const frame = orDamaged(() => reader.frameInfo(0));
  const { width, height } = reader;
  checkSize(width, height);
  checkSize(frame.width, frame.height);
  if (frame.data_offset + frame.data_length > bytes.length)
    throw new Error("the file is cut short");
  const pixels = new Uint8Array(width * height * 4);
  orDamaged(() => reader.decodeAndBlitFrameRGBA(0, pixels));
  return { width, height, format: "rgb", data: onWhite(pixels) };
}

const JPEG_FRAMES = [0xffc0, 0xffc1, 0xffc2];
const JPEG_END = Buffer.from([0xff, 0xd9]);

function checkJpeg(bytes: Buffer): Decoded {
  const { width, height } = orDamaged(() => {
    let at = 2;
    while (!JPEG_FRAMES.includes(bytes.readUInt16BE(at))) at += 2 + bytes.readUInt16BE(at + 2);
    if (!bytes.includes(JPEG_END, at)) throw new Error("no end marker");
    return { height: bytes.readUInt16BE(at + 5), width: bytes.readUInt16BE(at + 7) };
  });
  checkSize(width, height);
  return { width, height, format: "jpeg", data: bytes };
}

/** Turns RGBA into RGB as it looks on white paper, in place. */
function onWhite(pixels: Uint8Array): Uint8Array {
  let written = 0;
  for (let at = 0; at < pixels.length; at += 4) {
    const opacity = pixels[at + 3]! / 255;
    for (let channel = 0; channel < 3; channel++) {
      pixels[written++] = 255 - Math.round((255 - pixels[at + channel]!) * opacity);
    }
  }
  return pixels.subarray(0, written);
}

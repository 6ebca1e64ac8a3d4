import type * as Omggif from "omggif";
import { sha256 } from "../../base/digest.js";
import { LIMITS } from "../../base/limits.js";
import { loadLibrary } from "../../base/package.js";
import type { Image, Pixels } from "../../model/image.js";
import { decodePng, onWhite } from "./png.js";

type Decoded = Pixels & { width: number; height: number };

/** Decodes a PNG or GIF and checks a JPEG, so that a damaged image is known before layout. */
export function readImage(bytes: Buffer): Image {
  return { id: sha256(bytes).slice(0, 16), ...decodeImage(bytes) };
}

function decodeImage(bytes: Buffer): Decoded {
  const signature = bytes.toString("latin1", 0, 4);
  if (signature === "\x89PNG") return readPng(bytes);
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

function readPng(bytes: Buffer): Decoded {
  const [width, height] = orDamaged(() => [bytes.readUInt32BE(16), bytes.readUInt32BE(20)]);
  checkSize(width, height);
  return { width, height, ...orDamaged(() => decodePng(bytes, width, height)) };
}

function decodeGif(bytes: Buffer): Decoded {
  const { GifReader } = loadLibrary<typeof Omggif>("omggif");
  const reader = orDamaged(() => new GifReader(bytes));
  const frame = orDamaged(() => reader.frameInfo(0));
  const { width, height } = reader;
  checkSize(width, height);
  checkSize(frame.width, frame.height);
  if (frame.data_offset + frame.data_length > bytes.length) {
    throw new Error("the file is cut short");
  }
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

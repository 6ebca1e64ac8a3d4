// read/images/ turns the bytes of a PNG, GIF or JPEG into pixels in a form that a PDF can hold.
// This file tells the formats apart, and hands SVG on to read/svg/.
import { sha256 } from "../../base/digest.js";
import { LIMITS } from "../../base/limits.js";
import { loadOwn } from "../../base/package.js";
import { type DecodedImage, type Image, isSideways, type PixelImage } from "../../model/image.js";
import type { Sandbox } from "../source/sandbox.js";
import type * as Svg from "../svg/read.js";
import { decodeGif } from "./gif.js";
import { readJpeg } from "./jpeg.js";
import { decodePng } from "./png.js";
import { UnsupportedImageError } from "./unsupported.js";

/** Decodes a PNG or GIF, or checks a JPEG. A damaged image thus throws here, before layout. */
export function readPixels(bytes: Buffer): PixelImage {
  let decoded: DecodedImage;
  try {
    decoded = decode(bytes);
    checkSize(decoded.width, decoded.height);
  } catch (thrown) {
    throw thrown instanceof UnsupportedImageError ? thrown : new Error("the file is damaged");
  }
  const { width, height } = decoded;
  // EXIF data may turn the image by a quarter, which swaps its sides.
  const shown = isSideways(decoded) ? { width: height, height: width } : { width, height };
  return { ...decoded, ...shown, id: sha256(bytes).slice(0, 16) };
}

function decode(bytes: Buffer): DecodedImage {
  const signature = bytes.toString("latin1", 0, 4);
  if (signature === "GIF8") return decodeGif(bytes, checkSize);
  if (signature.startsWith("\xff\xd8")) return readJpeg(bytes);
  if (signature !== "\x89PNG") {
    throw new UnsupportedImageError("it is not a PNG, GIF, JPEG or SVG file");
  }
  const [width, height] = [bytes.readUInt32BE(16), bytes.readUInt32BE(20)];
  checkSize(width, height);
  return { width, height, ...decodePng(bytes, width, height) };
}

function checkSize(width: number, height: number): void {
  if (width * height === 0) throw new UnsupportedImageError("it has no pixels");
  if (width * height > LIMITS.imagePixels) {
    throw new UnsupportedImageError(
      `${width} x ${height} is more than the limit of ${LIMITS.imagePixels} pixels`,
    );
  }
}

/**
 * Reads an image of any format: the file `name`, or `bytes` that are embedded in that file. `warn`
 * is told what will not be drawn as a browser would draw it. `lang` is the language of the
 * document, by which an SVG may choose its text.
 */
export function readImage(
  files: Sandbox,
  name: string,
  warn: (message: string) => void,
  options: { bytes?: Buffer; lang?: string } = {},
): Image {
  const { bytes = files.read(name, LIMITS.imageBytes), lang = "en" } = options;
  // An SVG starts with "<", after any byte order mark, white space and zero bytes of UTF-16.
  const start = bytes.toString("latin1", 0, 256);
  if (!/^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)?[\s\0]*</.test(start)) return readPixels(bytes);
  const { readSvg } = loadOwn<typeof Svg>("read/svg/read.js");
  return readSvg(bytes, { files, name, lang, readPixels }, warn);
}

// Reads a JPEG's header. The pixels are not decoded, because a PDF can hold JPEG data as it is.
// The header is a run of segments: 0xff, a byte for the kind, two for the length, then the data.
import { orientationIn } from "./exif.js";
import type { DecodedImage } from "../../model/image.js";
import { UnsupportedImageError } from "./unsupported.js";

const MARKER = 0xff;
const START_OF_SCAN = 0xda;
const APP1 = 0xe1;
const APP14 = 0xee;
/** The kinds of frame segment that PDF supports: baseline, extended and progressive. */
const PDF_FRAMES = [0xc0, 0xc1, 0xc2];
/** The kinds that PDF does not support: lossless, hierarchical and arithmetic coding. */
const OTHER_FRAMES = [0xc3, 0xc5, 0xc6, 0xc7, 0xc9, 0xca, 0xcb, 0xcd, 0xce, 0xcf];
const END_OF_IMAGE = Buffer.from([MARKER, 0xd9]);

/** Checks a JPEG and returns it without fill bytes and EXIF. Throws if damaged or unsupported. */
export function readJpeg(bytes: Buffer): DecodedImage {
  const { segments, scans } = splitSegments(bytes);
  const findAppSegment = (kind: number, name: string): Buffer | undefined =>
    segments.find((segment) => segment[1] === kind && segment.indexOf(name) === 4);
  const exif = findAppSegment(APP1, "Exif\0");
  if (segments.some((segment) => OTHER_FRAMES.includes(segment[1]!))) {
    throw new UnsupportedImageError(
      "PDF cannot hold a lossless, hierarchical or arithmetic-coded JPEG",
    );
  }
  // A frame has the bits per sample at byte 4, height at 5, width at 7 and channel count at 9.
  const frame = segments.find((segment) => PDF_FRAMES.includes(segment[1]!));
  if (frame?.[4] === 12) {
    throw new UnsupportedImageError("PDF cannot hold a JPEG with 12 bits to a sample");
  }
  const cmyk = findAppSegment(APP14, "Adobe") ? "inverted-cmyk" : "cmyk";
  const colorsByChannelCount = [undefined, "gray", undefined, "rgb", cmyk] as const;
  const colors = colorsByChannelCount[frame?.[9] ?? 0];
  if (!frame || frame[4] !== 8 || !colors) throw new Error("no frame that makes sense");
  const kept = segments.filter((segment) => segment !== exif);
  return {
    format: "jpeg",
    data: Buffer.concat([bytes.subarray(0, 2), ...kept, scans]),
    colors,
    height: frame.readUInt16BE(5),
    width: frame.readUInt16BE(7),
    orientation: exif && orientationIn(exif.subarray(10)), // After the length and "Exif\0\0".
  };
}

/** Splits a JPEG into its header segments, each with its marker, and the image data after them. */
function splitSegments(bytes: Buffer): { segments: Buffer[]; scans: Buffer } {
  const segments: Buffer[] = [];
  for (let at = 2; ;) {
    // Skip stray bytes and fill bytes (repeated 0xff) before the marker, as decoders do.
    at = bytes.indexOf(MARKER, at);
    while (bytes[at + 1] === MARKER) at++;
    const kind = bytes[at + 1]!;
    if (at < 0 || (kind === START_OF_SCAN && !bytes.includes(END_OF_IMAGE, at))) {
      throw new Error("cut short");
    }
    if (kind === START_OF_SCAN) return { segments, scans: bytes.subarray(at) };
    const hasNoLength = kind <= 1 || (kind >= 0xd0 && kind <= 0xd8);
    const end = at + 2 + (hasNoLength ? 0 : bytes.readUInt16BE(at + 2));
    if (!hasNoLength) segments.push(bytes.subarray(at, end));
    at = end;
  }
}

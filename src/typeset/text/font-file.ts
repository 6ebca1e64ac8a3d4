import { readFileSync } from "node:fs";
import { isBundledFont } from "../../base/package.js";

const LARGE_FONT_BYTES = 2_000_000;
// The table directory: a header, then each table's tag, checksum, offset and length.
const HEADER_BYTES = 12;
const ENTRY_BYTES = 16;
const [OFFSET, LENGTH] = [8, 12];

/**
 * A font with all that shaping needs. Our CJK fonts come without their outlines, which are nine
 * tenths of them. Another font may need its outlines to place accents.
 */
export function readForShaping(file: string): Buffer {
  const bytes = readFileSync(file);
  if (!isBundledFont(file) || bytes.length <= LARGE_FONT_BYTES) return bytes;

  const entries = Array.from({ length: bytes.readUInt16BE(4) }, (_, index) =>
    bytes.subarray(HEADER_BYTES + index * ENTRY_BYTES),
  );
  const outlines = entries.find((entry) => entry.toString("latin1", 0, 4) === "glyf")!;
  const start = outlines.readUInt32BE(OFFSET);
  const length = outlines.readUInt32BE(LENGTH);
  outlines.writeUInt32BE(0, LENGTH);
  for (const entry of entries) {
    const offset = entry.readUInt32BE(OFFSET);
    if (offset > start) entry.writeUInt32BE(offset - length, OFFSET);
  }
  return Buffer.concat([bytes.subarray(0, start), bytes.subarray(start + length)]);
}

import { closeSync, fstatSync, openSync, readFileSync, statSync } from "node:fs";
import { isBundledFont } from "../../base/package.js";
import { readInto } from "../../base/read-into.js";

/** A bundled font above this size is read without its outlines. Only the CJK fonts are so large. */
const LARGE_FONT_BYTES = 2_000_000;
// A font starts with a directory: a header, then each table's tag, checksum, offset and length.
const HEADER_BYTES = 12;
const ENTRY_BYTES = 16;
const [OFFSET, LENGTH] = [8, 12];

/**
 * Reads as much of a font file as shaping (choosing and positioning glyphs) needs. The bundled CJK
 * fonts are read without their outlines, which are nine tenths of their size. Other fonts are read
 * whole, because they may need their outlines to position accents.
 */
export function readForShaping(file: string): Buffer {
  const isLarge = isBundledFont(file) && statSync(file).size > LARGE_FONT_BYTES;
  return isLarge ? withoutOutlines(file) : readFileSync(file);
}

/** Reads a TrueType font without its `glyf` table, which holds the outlines. */
function withoutOutlines(file: string): Buffer {
  const descriptor = openSync(file, "r");
  const read = (start: number, end: number): Buffer => {
    const bytes = Buffer.alloc(end - start);
    readInto(bytes, descriptor, start);
    return bytes;
  };
  try {
    const count = read(0, HEADER_BYTES).readUInt16BE(4);
    const directory = read(0, HEADER_BYTES + count * ENTRY_BYTES);
    const entries = Array.from({ length: count }, (_, index) =>
      directory.subarray(HEADER_BYTES + index * ENTRY_BYTES),
    );
    const outlines = entries.find((entry) => entry.toString("latin1", 0, 4) === "glyf")!;
    const start = outlines.readUInt32BE(OFFSET);
    const length = outlines.readUInt32BE(LENGTH);

    // Patch the directory: the table becomes empty, and the tables after it move up.
    outlines.writeUInt32BE(0, LENGTH);
    for (const entry of entries) {
      const offset = entry.readUInt32BE(OFFSET);
      if (offset > start) entry.writeUInt32BE(offset - length, OFFSET);
    }
    const rest = read(start + length, fstatSync(descriptor).size);
    return Buffer.concat([directory, read(directory.length, start), rest]);
  } finally {
    closeSync(descriptor);
  }
}

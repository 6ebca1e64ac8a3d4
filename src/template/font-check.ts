import { readFileSync } from "node:fs";
import { causeOf } from "../base/diagnostic.js";

/** The first four bytes of a TrueType, a CFF OpenType and an Apple TrueType file. */
const FONT_SIGNATURES = ["\0\x01\0\0", "OTTO", "true"];
const NEEDED_TABLES = ["cmap", "head", "hhea", "hmtx", "maxp"];

/**
 * Returns why a template's font file cannot be embedded, or `undefined` if it can. Only the table
 * directory and the licence flags are checked, which is enough to tell a whole font from the rest.
 */
export function fontProblem(file: string): string | undefined {
  let bytes: Buffer;
  try {
    bytes = readFileSync(file);
  } catch (thrown) {
    return `it cannot be read: ${causeOf(thrown)}`;
  }
  if (bytes.length < 12 || !FONT_SIGNATURES.includes(bytes.toString("latin1", 0, 4))) {
    return "it is not a TrueType or OpenType font";
  }
  // After a 12-byte header, each table has a 16-byte entry: tag, checksum, offset and length.
  const tables = new Map<string, number>();
  for (let index = 0; index < bytes.readUInt16BE(4); index++) {
    const at = 12 + 16 * index;
    const end =
      at + 16 > bytes.length ? Infinity : bytes.readUInt32BE(at + 8) + bytes.readUInt32BE(at + 12);
    if (end > bytes.length) return "the file is cut short";
    tables.set(bytes.toString("latin1", at, at + 4), bytes.readUInt32BE(at + 8));
  }
  if (!NEEDED_TABLES.every((table) => tables.has(table))) return "the file is damaged";
  if (!tables.has("glyf") && !tables.has("CFF ")) return "it has no TrueType or CFF outlines";
  // The licence flags are two bytes at offset 8 of the table "OS/2", which a font may lack.
  const flagsAt = (tables.get("OS/2") ?? Infinity) + 8;
  return flagsAt + 2 <= bytes.length ? licenceProblem(bytes.readUInt16BE(flagsAt)) : undefined;
}

/** Returns what OpenType's `fsType` flags forbid, or `undefined` if a subset may be embedded. */
function licenceProblem(fsType: number): string | undefined {
  const forbids = (what: string): string =>
    `its licence forbids ${what} (fsType 0x${fsType.toString(16)})`;
  // Bit 0x2 forbids embedding, unless the less restrictive 0x4 or 0x8 is set too.
  if ((fsType & 0xe) === 0x2) return forbids("embedding");
  if (fsType & 0x200) return forbids("embedding its outlines");
  return fsType & 0x100 ? forbids("embedding a subset") : undefined;
}

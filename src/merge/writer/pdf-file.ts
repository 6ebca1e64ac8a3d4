// merge/writer/ writes the bytes of the merged PDF. `ObjectWriter` serialises objects into
// fragments (runs of bytes). `PdfFile` appends the fragments to the file, and ends it with the
// cross-reference stream, the table that tells a reader where each object is.
import { createHash } from "node:crypto";
import { closeSync, fsyncSync, openSync, writeFileSync } from "node:fs";
import { dictionary, reference } from "../../typeset/draw/syntax.js";
import type { Fragment, ObjectWriter } from "./object-writer.js";

/** The version, and a comment of high bytes that marks the file as binary. */
const HEADER = Buffer.from("%PDF-1.7\n%\xe2\xe3\xcf\xd3\n", "latin1");

/**
 * The bytes in each field of a cross-reference row. The fields are the row's type, a file offset
 * (type 1) or an object stream's id (type 2), and the object's index in that stream.
 */
const ROW_WIDTHS = [1, 4, 2];
const ROW_BYTES = 7;
/** The row of an id that no object has (ISO 32000-1, 7.5.4). */
const FREE_ROW = Buffer.from([0, 0, 0, 0, 0, 0xff, 0xff]);

/**
 * Writes a PDF front to back, keeping only a cross-reference row in memory for each object. Writing
 * is synchronous, so a slow disk holds the merge up and nothing queues in memory.
 */
export class PdfFile {
  private readonly descriptor: number;
  private readonly hash = createHash("sha256");
  private rows = Buffer.alloc(0);
  private offset = 0;

  constructor(file: string) {
    this.descriptor = openSync(file, "w");
    this.append(HEADER);
  }

  /** Appends a fragment, and records where its objects are. */
  add({ chunks, streams }: Fragment): void {
    for (const [id, offset, members] of streams) {
      this.setRow(id, 1, this.offset + offset, 0);
      members?.forEach((member, index) => this.setRow(member, 2, id, index));
    }
    this.append(Buffer.concat(chunks));
  }

  /**
   * Writes what is left in `lastWriter`, which must have the highest ids, and then the
   * cross-reference stream. Returns the file's size and checksum.
   */
  finish(
    lastWriter: ObjectWriter,
    catalog: number,
    info: number,
  ): { bytes: number; sha256: string } {
    this.add(lastWriter.take());
    const fileId = `<${this.hash.copy().digest("hex").slice(0, 32)}>`;
    const id = lastWriter.reserve();
    const start = this.offset;
    this.setRow(id, 1, start, 0);
    const entries = {
      Type: "/XRef",
      Size: id + 1,
      W: `[${ROW_WIDTHS.join(" ")}]`,
      Root: reference(catalog),
      Info: reference(info),
      ID: `[${fileId}${fileId}]`,
      DecodeParms: dictionary({ Predictor: 12, Columns: ROW_BYTES }), // PNG's "Up" filter.
    };
    lastWriter.putStream(entries, this.rowDifferences(id + 1), id);
    this.add(lastWriter.take());
    this.append(Buffer.from(`startxref\n${start}\n%%EOF\n`));
    fsyncSync(this.descriptor);
    return { bytes: this.offset, sha256: this.hash.digest("hex") };
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private setRow(id: number, type: number, location: number, index: number): void {
    const at = id * ROW_BYTES;
    if (at >= this.rows.length) {
      const grown = Buffer.alloc(Math.ceil((id + 1) * 1.5) * ROW_BYTES, FREE_ROW);
      grown.set(this.rows);
      this.rows = grown;
    }
    this.rows.writeUInt8(type, at);
    this.rows.writeUInt32BE(location, at + 1);
    this.rows.writeUInt16BE(index, at + 5);
  }

  /**
   * Returns the rows under PNG's "Up" filter, which subtracts from each byte the byte above it.
   * Neighbouring rows differ by little, so the result compresses to almost nothing.
   */
  private rowDifferences(count: number): Uint8Array {
    const { rows } = this;
    const filtered = new Uint8Array(count * (ROW_BYTES + 1));
    let written = 0;
    for (let at = 0; at < count * ROW_BYTES; at++) {
      if (at % ROW_BYTES === 0) filtered[written++] = 2; // Each row starts with the code of "Up".
      filtered[written++] = rows[at]! - (at < ROW_BYTES ? 0 : rows[at - ROW_BYTES]!);
    }
    return filtered;
  }

  private append(bytes: Uint8Array): void {
    this.offset += bytes.length;
    this.hash.update(bytes);
    writeFileSync(this.descriptor, bytes);
  }
}

import { createHash } from "node:crypto";
import { closeSync, fsyncSync, openSync, writeFileSync } from "node:fs";
import { deflateSync } from "node:zlib";
import { dictionary, reference } from "../../typeset/draw/syntax.js";

type Entries = Record<string, string | number | undefined>;

const OBJECTS_PER_STREAM = 400;
const FLUSH_BYTES = 256 * 1024;
/** A row of the cross-reference stream: its type, an offset or a stream's id, and an index. */
const ROW_WIDTHS = [1, 4, 2];
const ROW_BYTES = 7;

/**
 * Writes a PDF front to back, keeping seven bytes for each object. Writes block, so a slow disk
 * holds the merge up and nothing queues in memory.
 */
export class PdfFile {
  private readonly descriptor: number;
  private readonly hash = createHash("sha256");
  private rows = Buffer.alloc(ROW_BYTES * 4096);
  private nextId = 1;
  private offset = 0;
  private pending: Uint8Array[] = [];
  private pendingBytes = 0;
  private batch: { id: number; body: string }[] = [];

  constructor(file: string) {
    this.descriptor = openSync(file, "w");
    this.append("%PDF-1.7\n%\xe2\xe3\xcf\xd3\n");
    this.setRow(0, 0, 0, 0xffff);
  }

  /** Reserves consecutive ids, and returns the first. */
  reserve(count = 1): number {
    this.nextId += count;
    return this.nextId - count;
  }

  /** Writes an object, given as a binary string, and returns its id. */
  put(body: string, id = this.reserve()): number {
    this.batch.push({ id, body });
    if (this.batch.length === OBJECTS_PER_STREAM) this.writeBatch();
    return id;
  }

  /** Writes a stream whose bytes are already as its entries describe them. */
  putRawStream(entries: Entries, bytes: Uint8Array, id = this.reserve()): number {
    this.setRow(id, 1, this.offset, 0);
    this.append(`${id} 0 obj\n${dictionary({ ...entries, Length: bytes.length })}\nstream\n`);
    this.append(bytes);
    this.append("\nendstream\nendobj\n");
    return id;
  }

  putStream(entries: Entries, content: string | Uint8Array, id = this.reserve()): number {
    return this.putRawStream(
      { ...entries, Filter: "/FlateDecode" },
      compress(toBytes(content)),
      id,
    );
  }

  finish(catalog: number, info: number): { bytes: number; sha256: string } {
    this.writeBatch();
    this.flush();
    const fileId = `<${this.hash.copy().digest("hex").slice(0, 32)}>`;
    const id = this.reserve();
    const start = this.offset;
    this.setRow(id, 1, start, 0);
    const entries = {
      Type: "/XRef",
      Size: this.nextId,
      W: `[${ROW_WIDTHS.join(" ")}]`,
      Root: reference(catalog),
      Info: reference(info),
      ID: `[${fileId}${fileId}]`,
      DecodeParms: dictionary({ Predictor: 12, Columns: ROW_BYTES }),
    };
    this.putStream(entries, this.rowDifferences(), id);
    this.append(`startxref\n${start}\n%%EOF\n`);
    this.flush();
    fsyncSync(this.descriptor);
    return { bytes: this.offset, sha256: this.hash.digest("hex") };
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private writeBatch(): void {
    const { batch } = this;
    if (batch.length === 0) return;
    this.batch = [];
    const id = this.reserve();
    let header = "";
    let bodies = "";
    batch.forEach((object, index) => {
      header += `${object.id} ${bodies.length} `;
      bodies += `${object.body}\n`;
      this.setRow(object.id, 2, id, index);
    });
    this.putStream({ Type: "/ObjStm", N: batch.length, First: header.length }, header + bodies, id);
  }

  private setRow(id: number, type: number, place: number, index: number): void {
    const at = id * ROW_BYTES;
    if (at + ROW_BYTES > this.rows.length) {
      this.rows = Buffer.concat([this.rows], Math.ceil(id * 1.5) * ROW_BYTES);
    }
    this.rows.writeUInt8(type, at);
    this.rows.writeUInt32BE(place, at + 1);
    this.rows.writeUInt16BE(index, at + 5);
  }

  /** PNG's "Up" filter: neighbouring rows differ by little, so this compresses to almost nothing. */
  private rowDifferences(): Uint8Array {
    const filtered = new Uint8Array(this.nextId * (ROW_BYTES + 1));
    let written = 0;
    for (let at = 0; at < this.nextId * ROW_BYTES; at++) {
      if (at % ROW_BYTES === 0) filtered[written++] = 2;
      filtered[written++] = this.rows[at]! - (at < ROW_BYTES ? 0 : this.rows[at - ROW_BYTES]!);
    }
    return filtered;
  }

  private append(data: string | Uint8Array): void {
    const bytes = toBytes(data);
    this.pending.push(bytes);
    this.pendingBytes += bytes.length;
    this.offset += bytes.length;
    if (this.pendingBytes >= FLUSH_BYTES) this.flush();
  }

  private flush(): void {
    const bytes = Buffer.concat(this.pending);
    this.pending = [];
    this.pendingBytes = 0;
    this.hash.update(bytes);
    writeFileSync(this.descriptor, bytes);
  }
}

/** Setting up zlib's full tables would take longer than a running head does to compress. */
function compress(bytes: Uint8Array): Buffer {
  const isShort = bytes.length < 2048;
  return deflateSync(
    bytes,
    isShort ? { windowBits: 11, memLevel: 4, chunkSize: 2048 } : { level: 5 },
  );
}

function toBytes(data: string | Uint8Array): Uint8Array {
  return typeof data === "string" ? Buffer.from(data, "latin1") : data;
}

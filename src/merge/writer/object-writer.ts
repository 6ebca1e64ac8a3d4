// Serialises PDF objects into fragments. Objects that are not streams are collected in batches, and
// each batch is compressed as one "object stream".
import { deflateSync } from "node:zlib";
import { dictionary } from "../../typeset/draw/syntax.js";

/** The entries of a PDF dictionary, with values in PDF syntax. `undefined` omits an entry. */
export type DictionaryEntries = Record<string, string | number | undefined>;

/** A fragment is the bytes of some finished objects, which may be put anywhere in a file. */
export interface Fragment {
  chunks: Uint8Array[];
  /** Each stream's id and offset in the fragment, and for an object stream the ids inside it. */
  streams: [id: number, offset: number, members?: number[]][];
}

/** The ids from `first` up to but not including `end`. */
export interface IdRange {
  first: number;
  end: number;
}

/** The size of a batch. A viewer must inflate a whole batch to read one of its objects. */
export const OBJECTS_PER_STREAM = 1000;

export class ObjectWriter {
  private nextId: number;
  private fragment: Fragment = { chunks: [], streams: [] };
  private offset = 0;
  private batch = emptyBatch();

  constructor(private readonly range: IdRange) {
    this.nextId = range.first;
  }

  /** Reserves consecutive ids, and returns the first. */
  reserve(count = 1): number {
    this.nextId += count;
    if (this.nextId > this.range.end) throw new Error("more objects than were counted");
    return this.nextId - count;
  }

  /** Writes an object, given in PDF syntax with one character for each byte, and returns its id. */
  put(body: string, id = this.reserve()): number {
    const { batch } = this;
    batch.header += `${id} ${batch.bodies.length} `;
    batch.bodies += `${body}\n`;
    batch.ids.push(id);
    if (batch.ids.length === OBJECTS_PER_STREAM) this.writeBatch();
    return id;
  }

  /** Writes a stream whose bytes are already encoded as `entries` say, and returns its id. */
  putRawStream(entries: DictionaryEntries, bytes: Uint8Array, id = this.reserve()): number {
    this.fragment.streams.push([id, this.offset]);
    const head = `${id} 0 obj\n${dictionary({ ...entries, Length: bytes.length })}stream\n`;
    this.append(toBytes(head));
    this.append(bytes);
    this.append(STREAM_END);
    return id;
  }

  /** Compresses and writes a stream, and returns its id. */
  putStream(entries: DictionaryEntries, content: string | Uint8Array, id = this.reserve()): number {
    const bytes = deflateSync(toBytes(content), { level: 5 });
    return this.putRawStream({ ...entries, Filter: "/FlateDecode" }, bytes, id);
  }

  /** Returns all that was written since the last call, as one fragment. */
  take(): Fragment {
    this.writeBatch();
    const { fragment } = this;
    this.fragment = { chunks: [], streams: [] };
    this.offset = 0;
    return fragment;
  }

  private writeBatch(): void {
    const { ids, header, bodies } = this.batch;
    if (ids.length === 0) return;
    this.batch = emptyBatch();
    this.putStream({ Type: "/ObjStm", N: ids.length, First: header.length }, header + bodies);
    const [id, offset] = this.fragment.streams.pop()!;
    this.fragment.streams.push([id, offset, ids]);
  }

  private append(bytes: Uint8Array): void {
    this.fragment.chunks.push(bytes);
    this.offset += bytes.length;
  }
}

const STREAM_END = Buffer.from("\nendstream\nendobj\n");

function emptyBatch(): { ids: number[]; header: string; bodies: string } {
  return { ids: [], header: "", bodies: "" };
}

function toBytes(data: string | Uint8Array): Uint8Array {
  return typeof data === "string" ? Buffer.from(data, "latin1") : data;
}

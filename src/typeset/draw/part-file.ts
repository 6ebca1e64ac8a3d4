// A part on disk: a checksum, then sections that each start with their length.
import { closeSync, openSync, readSync } from "node:fs";
import { sha256 } from "../../base/digest.js";
import type { Part, PartDetail, PartSummary } from "../../model/part.js";

const CHECKSUM_LENGTH = 64;

/** `notes` is whatever else the maker of the part wants to keep with it. */
export function encodePart(part: Part, notes: unknown): Buffer {
  const texts = [notes, part.summary, part.detail].map((value) =>
    Buffer.from(JSON.stringify(value)),
  );
  const sections = [...texts, part.images, ...part.contents].flatMap((section) => {
    const length = Buffer.alloc(4);
    length.writeUInt32BE(section.length);
    return [length, section];
  });
  const body = Buffer.concat(sections);
  return Buffer.concat([Buffer.from(sha256(body)), body]);
}

/** Reads each section only when it is asked for. */
export class PartFile<Notes = unknown> {
  private parsedNotes: Notes | undefined;

  constructor(readonly bytes: Buffer) {}

  /** Reads only the notes and the summary, for a pass over all the parts of a book. */
  static head<Notes>(file: string): Pick<PartFile<Notes>, "notes" | "summary"> {
    const descriptor = openSync(file, "r");
    const read = (length: number, position: number): Buffer => {
      const bytes = Buffer.allocUnsafe(length);
      readSync(descriptor, bytes, 0, length, position);
      return bytes;
    };
    try {
      let end = CHECKSUM_LENGTH;
      for (let section = 0; section < 2; section++) end += 4 + read(4, end).readUInt32BE();
      return new PartFile<Notes>(read(end, 0));
    } finally {
      closeSync(descriptor);
    }
  }

  isIntact(): boolean {
    return (
      this.bytes.toString("latin1", 0, CHECKSUM_LENGTH) ===
      sha256(this.bytes.subarray(CHECKSUM_LENGTH))
    );
  }

  notes(): Notes {
    return (this.parsedNotes ??= JSON.parse(this.section(0).toString()) as Notes);
  }

  summary(): PartSummary {
    return JSON.parse(this.section(1).toString()) as PartSummary;
  }

  detail(): PartDetail {
    return JSON.parse(this.section(2).toString()) as PartDetail;
  }

  images(): Buffer {
    return this.section(3);
  }

  contents(): Buffer[] {
    const contents: Buffer[] = [];
    for (let at = this.offsetOf(4); at < this.bytes.length; at += 4 + this.bytes.readUInt32BE(at)) {
      contents.push(this.bytes.subarray(at + 4, at + 4 + this.bytes.readUInt32BE(at)));
    }
    return contents;
  }

  /** A digest of all that is printed, which an edit to a comment does not change. */
  printDigest(): string {
    return sha256(this.bytes.subarray(this.offsetOf(1)));
  }

  private offsetOf(index: number): number {
    let offset = CHECKSUM_LENGTH;
    for (let skipped = 0; skipped < index; skipped++) offset += 4 + this.bytes.readUInt32BE(offset);
    return offset;
  }

  private section(index: number): Buffer {
    return this.bytes.subarray(this.offsetOf(index) + 4, this.offsetOf(index + 1));
  }
}

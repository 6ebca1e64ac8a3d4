// A part as one file: lines of JSON, so that each is parsed only if wanted, and then the PDF.
import { readFileSync } from "node:fs";
import { sha256 } from "../../base/digest.js";
import type {
  Mention,
  ChapterPdf,
  ChapterDetail,
  ChapterSummary,
} from "../../model/chapter-pdf.js";

const LINES = ["notes", "digest", "summary", "mentions", "detail", "pdf"] as const;
const NEWLINE = 0x0a;

type LineName = (typeof LINES)[number];

export class ChapterFile<Notes = unknown> {
  constructor(private readonly bytes: Buffer) {}

  /** `notes` is whatever else the maker of the part wants to keep with it. */
  static pack({ summary, mentions, detail, pdf }: ChapterPdf, notes: unknown): Buffer {
    const line = (value: unknown): Buffer => Buffer.from(`${JSON.stringify(value)}\n`);
    const printed = Buffer.concat([line(summary), line(mentions), line(detail), pdf]);
    return Buffer.concat([line(notes), line(sha256(printed)), printed]);
  }

  static read<Notes>(file: string): ChapterFile<Notes> {
    return new ChapterFile(readFileSync(file));
  }

  notes(): Notes {
    return this.parse("notes");
  }

  /** Of all that is printed, which an edit to a comment does not change. */
  digest(): string {
    return this.parse("digest");
  }

  summary(): ChapterSummary {
    return this.parse("summary");
  }

  mentions(): Mention[] {
    return this.parse("mentions");
  }

  detail(): ChapterDetail {
    return this.parse("detail");
  }

  pdf(): Buffer {
    return this.bytes.subarray(this.startOf("pdf"));
  }

  private parse<T>(name: LineName): T {
    const start = this.startOf(name);
    return JSON.parse(this.bytes.toString("utf8", start, this.bytes.indexOf(NEWLINE, start))) as T;
  }

  private startOf(name: LineName): number {
    let start = 0;
    for (let skipped = 0; skipped < LINES.indexOf(name); skipped++) {
      start = this.bytes.indexOf(NEWLINE, start) + 1;
    }
    return start;
  }
}

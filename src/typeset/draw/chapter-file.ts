// Stores a chapter PDF (the intermediate PDF of one document) and its data in one file: some lines
// of JSON, and then the PDF. The lines are separate so that each is parsed only if it is needed.
import { readFileSync } from "node:fs";
import { sha256 } from "../../base/digest.js";
import type {
  Mention,
  ChapterPdf,
  ChapterDetail,
  ChapterSummary,
} from "../../model/chapter-pdf.js";

/** The contents of the file, in order. */
const LINES = ["notes", "digest", "summary", "mentions", "detail", "pdf"] as const;
const NEWLINE = 0x0a;

type LineName = (typeof LINES)[number];

export class ChapterFile<Notes = unknown> {
  constructor(private readonly bytes: Buffer) {}

  /** Returns the file's bytes. `notes` is the caller's own JSON data, such as diagnostics. */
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

  /** Returns a hash of all but the notes, so an edit to a comment in the XML does not change it. */
  digest(): string {
    return this.parse("digest");
  }

  summary(): ChapterSummary {
    return this.parse("summary");
  }

  /** Returns the pages on which each term of the book's index occurs. */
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

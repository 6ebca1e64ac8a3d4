// The file beside a part's PDF. It has five lines of JSON, so that each is parsed only if wanted:
// a seal, the maker's notes, the summary, the mentions and the detail.
import { readFileSync } from "node:fs";
import { digestOf, sha256 } from "../../base/digest.js";
import type { Mention, Part, PartDetail, PartSummary } from "../../model/part.js";

const LINES = ["seal", "notes", "summary", "mentions", "detail"] as const;
const NEWLINE = 0x0a;

/** Ties the two files to each other and to what they were made from. */
interface Seal {
  key: string;
  notes: string;
  /** Of all that is printed, which an edit to a comment does not change. */
  digest: string;
  mentionsDigest: string;
}

export function summaryName(pdfFile: string): string {
  return pdfFile.replace(/\.pdf$/, ".jsonl");
}

export class SummaryFile<Notes = unknown> {
  constructor(readonly bytes: Buffer) {}

  /** `notes` is whatever else the maker of the part wants to keep with it. */
  static of<Notes>(part: Part, notes: Notes, key: string): SummaryFile<Notes> {
    const [own, ...printed] = [notes, part.summary, part.mentions, part.detail].map((value) =>
      Buffer.from(`${JSON.stringify(value)}\n`),
    );
    const seal = JSON.stringify(sealOf(key, own!, [...printed, part.pdf]));
    return new SummaryFile(Buffer.concat([Buffer.from(`${seal}\n`), own!, ...printed]));
  }

  static beside<Notes>(pdfFile: string): SummaryFile<Notes> {
    return new SummaryFile(readFileSync(summaryName(pdfFile)));
  }

  /** Whether it and the PDF are whole, and were made together under this key. */
  belongsTo(key: string, pdf: Uint8Array): boolean {
    const seal = sealOf(key, this.line("notes"), [
      ...LINES.slice(2).map((name) => this.line(name)),
      pdf,
    ]);
    return this.line("seal").toString() === `${JSON.stringify(seal)}\n`;
  }

  digests(): Pick<Seal, "digest" | "mentionsDigest"> {
    const { digest, mentionsDigest } = this.parse<Seal>("seal");
    return { digest, mentionsDigest };
  }

  notes(): Notes {
    return this.parse("notes");
  }

  summary(): PartSummary {
    return this.parse("summary");
  }

  mentions(): Mention[] {
    return this.parse("mentions");
  }

  detail(): PartDetail {
    return this.parse("detail");
  }

  private parse<T>(name: (typeof LINES)[number]): T {
    return JSON.parse(this.line(name).toString()) as T;
  }

  private line(name: (typeof LINES)[number]): Buffer {
    let start = 0;
    for (let skipped = 0; skipped < LINES.indexOf(name); skipped++) {
      start = this.bytes.indexOf(NEWLINE, start) + 1;
    }
    return this.bytes.subarray(start, this.bytes.indexOf(NEWLINE, start) + 1);
  }
}

/** `printed` has the summary, the mentions, the detail and the PDF. */
function sealOf(key: string, notes: Uint8Array, printed: Uint8Array[]): Seal {
  const digests = printed.map(sha256);
  return { key, notes: sha256(notes), digest: digestOf(digests), mentionsDigest: digests[1]! };
}

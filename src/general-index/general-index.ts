import { groupBy } from "../base/collections.js";
import { type Block, type Document, paragraph, span, type Term } from "../model/document.js";
import type { Mention } from "../model/chapter-pdf.js";
import type { Messages } from "../read/manual/messages.js";
import type { Entry, IndexedChapter, Occurrence } from "./entries.js";
import { formatEntry } from "./format-entry.js";
import { namedEntries } from "./names.js";
import { byLetter } from "./order.js";
import { subjectEntries } from "./subjects.js";
import { Wording } from "./wording.js";

/** After so many entries, the next letter begins a new part. No real manual has half as many. */
const ENTRIES_PER_PDF = 6000;

/** Gathers the terms of a book's chapters, and lists them under letters. */
export class GeneralIndex {
  private readonly occurrences: Occurrence[] = [];
  private readonly documents = new Set<string>();
  private cachedPdfs: Block[][] | undefined;
  private readonly wordingOf = (lang: string): Wording => Wording.of(this.messagesOf(lang));

  /** `messagesOf` gives the labels of a chapter that is in another language than the book. */
  constructor(
    private readonly messages: Messages,
    private readonly messagesOf: (lang: string) => Messages,
    private readonly edit: (entries: Entry[]) => Entry[] = (entries) => entries,
  ) {}

  add(chapter: IndexedChapter, mentions: Mention[]): void {
    this.documents.add(chapter.document);
    let section: string | undefined;
    for (const [term, page] of mentions) {
      if (term.kind === "title" && !term.defines) section = term.label;
      if (term.kind === "directive" && term.defines) section = term.label;
      this.occurrences.push({ term, chapter, page, section });
    }
  }

  isEmpty(): boolean {
    return !this.occurrences.some(({ term }) => isWorthAnIndex(term));
  }

  /** All the chapters must have been added. */
  get partCount(): number {
    return this.blocksByPdf().length;
  }

  /** The text of one part, counted from 0. */
  document(pdfIndex: number): Document {
    const { messages } = this;
    const { lang } = messages;
    const title = messages.text("generalindex");
    const opening: Block[] = [
      { kind: "heading", level: 1, spans: [span(title, { lang })] },
      paragraph([span(messages.text("indexnote"), { lang })], "small"),
    ];
    return {
      title,
      lang,
      blocks: pdfIndex === 0 ? opening : [],
      inColumns: this.blocksByPdf()[pdfIndex]!,
    };
  }

  /** The letters and the entries of each part. */
  private blocksByPdf(): Block[][] {
    if (this.cachedPdfs) return this.cachedPdfs;
    const { messages, wordingOf } = this;
    const entries = this.entries();
    const namesakes = groupBy(entries, ({ label }) => label.toLowerCase());
    const blocksByPdf: Block[][] = [[]];
    for (const [letter, letterEntries] of byLetter(entries, messages)) {
      if (blocksByPdf.at(-1)!.length > ENTRIES_PER_PDF) blocksByPdf.push([]);
      const blocks = blocksByPdf.at(-1)!;
      blocks.push({
        kind: "heading",
        level: 2,
        variant: "entry",
        spans: [span(letter, { lang: messages.lang })],
      });
      for (const entry of letterEntries) {
        const hasNamesake = namesakes.get(entry.label.toLowerCase())!.length > 1;
        blocks.push(formatEntry(entry, hasNamesake, messages, wordingOf));
      }
    }
    return (this.cachedPdfs = blocksByPdf);
  }

  private entries(): Entry[] {
    const occurrences = this.occurrences.splice(0);
    const named = namedEntries(occurrences, this.documents);
    const entries = this.edit([...named, ...subjectEntries(occurrences, named, this.wordingOf)]);
    const printed = new Set(entries.flatMap(({ pages, label }) => (pages.size > 0 ? label : [])));
    return entries.filter(({ pages, see }) =>
      see === undefined ? pages.size > 0 : printed.has(see),
    );
  }
}

/** Much code only looks like the name of a variable, and titles alone make a poor index. */
function isWorthAnIndex({ kind, defines }: Term): boolean {
  if (["title", "description", "subject", "status"].includes(kind)) return false;
  return kind !== "variable" || defines === true;
}

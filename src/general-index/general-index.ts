// general-index/ builds the index at the back of a book. A term is something in the text that the
// index may list. The markup gives some terms, find-subjects.ts adds more, and typesetting records
// their pages. This file turns them into entries (names.ts, subjects.ts), sorted and formatted.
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

/**
 * After this many entries, the next letter starts a new chapter PDF (one of the files that are
 * merged into the book), which keeps memory flat. No real manual has half as many.
 */
const ENTRIES_PER_PDF = 6000;

export class GeneralIndex {
  private readonly occurrences: Occurrence[] = [];
  private readonly documents = new Set<string>();
  private cachedPdfs: Block[][] | undefined;
  private readonly wordingOf = (lang: string): Wording => Wording.of(this.messagesOf(lang));

  /**
   * `messages` has the labels and word lists of the book's language, and `messagesOf` gives those
   * of a chapter's language. `edit` may change the entries before they are sorted.
   */
  constructor(
    private readonly messages: Messages,
    private readonly messagesOf: (lang: string) => Messages,
    private readonly edit: (entries: Entry[]) => Entry[] = (entries) => entries,
  ) {}

  /** Records a chapter's terms, which must be in reading order, each with its page index. */
  add(chapter: IndexedChapter, mentions: Mention[]): void {
    this.documents.add(chapter.document);
    let section: string | undefined;
    for (const [term, page] of mentions) {
      // A section starts at a title, unless it is the chapter's (`defines`), or at a directive.
      if (term.kind === "title" && !term.defines) section = term.label;
      if (term.kind === "directive" && term.defines) section = term.label;
      this.occurrences.push({ term, chapter, page, section });
    }
  }

  /** Checks whether the chapters have no term that would justify an index. */
  isEmpty(): boolean {
    return !this.occurrences.some(({ term }) => isWorthAnIndex(term));
  }

  /** The number of chapter PDFs that the index takes. All chapters must have been added. */
  get pdfCount(): number {
    return this.blocksByPdf().length;
  }

  /** Returns the content of one of the index's chapter PDFs, counted from 0. */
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

  /** Returns the letter headings and the entries of each chapter PDF. */
  private blocksByPdf(): Block[][] {
    if (this.cachedPdfs) return this.cachedPdfs;
    const { messages, wordingOf } = this;
    const entries = this.entries();
    const namesakes = groupBy(entries, ({ label }) => label.toLowerCase());
    const pdfs: Block[][] = [[]];
    for (const [letter, letterEntries] of byLetter(entries, messages)) {
      if (pdfs.at(-1)!.length > ENTRIES_PER_PDF) pdfs.push([]);
      const blocks = pdfs.at(-1)!;
      const spans = [span(letter, { lang: messages.lang })];
      blocks.push({ kind: "heading", level: 2, variant: "entry", spans });
      for (const entry of letterEntries) {
        const hasNamesake = namesakes.get(entry.label.toLowerCase())!.length > 1;
        blocks.push(formatEntry(entry, hasNamesake, messages, wordingOf));
      }
    }
    return (this.cachedPdfs = pdfs);
  }

  /** Builds the entries, using up the occurrences. Drops the entries that lead to no page. */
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

/**
 * Checks whether a term is reason enough to print an index. Titles and subjects alone make a poor
 * index. A variable counts only where it is defined, as much other code looks like a variable.
 */
function isWorthAnIndex({ kind, defines }: Term): boolean {
  if (["title", "description", "subject", "status"].includes(kind)) return false;
  return kind !== "variable" || defines === true;
}

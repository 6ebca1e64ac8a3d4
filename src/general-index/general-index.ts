// general-index/ builds the index at the back of a book. A term is something in the text that the
// index may list, and typesetting records its page. This file turns the terms into entries
// (names.ts, concepts.ts), adds the subjects of httpd's manual (subject-list.ts) and the user's
// edits (edits.ts), and has the result sorted and formatted.
import { groupBy } from "../base/collections.js";
import type { Report } from "../base/diagnostic.js";
import { type Block, type Document, paragraph, span, type Term } from "../model/document.js";
import type { Mention } from "../model/chapter-pdf.js";
import type { Messages } from "../read/manual/messages.js";
import type { IndexEdit } from "../template/design.js";
import { conceptEntries } from "./concepts.js";
import { applyEdits, type EditedBook } from "./edits.js";
import {
  followSee,
  type Entry,
  hasPages,
  type IndexedChapter,
  type Occurrence,
} from "./entries.js";
import { EntryTable } from "./entry-table.js";
import { formatEntry } from "./format-entry.js";
import { namedEntries } from "./names.js";
import { byLetter } from "./order.js";
import { applySubjectList, type SubjectList } from "./subject-list.js";
import { Wording } from "./wording.js";

/** What changes the entries that the text gives: first the lists, and then the user's edits. */
interface Editing {
  book: EditedBook;
  lists: SubjectList[];
  edits: IndexEdit[];
  report: Report;
}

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
   * of a chapter's language.
   */
  constructor(
    private readonly messages: Messages,
    private readonly messagesOf: (lang: string) => Messages,
    private readonly editing: Editing,
  ) {}

  /** Records a chapter's terms, each with its page index. */
  add(chapter: IndexedChapter, mentions: Mention[]): void {
    this.documents.add(chapter.document);
    for (const [term, page] of mentions) this.occurrences.push({ term, chapter, page });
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
    const { messages } = this;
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
        blocks.push(formatEntry(entry, hasNamesake, messages));
      }
    }
    return (this.cachedPdfs = pdfs);
  }

  /** Builds the entries, using up the occurrences. Drops the entries that lead to no page. */
  private entries(): Entry[] {
    const { wordingOf } = this;
    const { book, lists, edits, report } = this.editing;
    const occurrences = this.occurrences.splice(0);
    const listedDocuments = new Set(
      lists.flatMap(({ lang, edits }) =>
        edits.flatMap(({ places = [] }) => places.map((place) => `${lang} ${place.split(":")[0]}`)),
      ),
    );
    const hasList = ({ term, chapter }: Occurrence): boolean =>
      listedDocuments.has(`${term.key} ${chapter.document}`);
    const named = namedEntries(occurrences, this.documents);
    const table = new EntryTable([
      ...named,
      ...conceptEntries(occurrences, named, hasList, wordingOf),
    ]);
    for (const list of lists) applySubjectList(table, list, book, wordingOf(list.lang));
    const titles = occurrences.filter(({ term }) => ["title", "description"].includes(term.kind));
    applyEdits(table, edits, book, titles, report);

    const isPrinted = (entry: Entry): boolean => table.entries.has(entry) && hasPages(entry);
    for (const entry of table.entries) {
      entry.see &&= followSee(entry);
      entry.seeAlso &&= [...new Set(entry.seeAlso.map(followSee))].filter(
        (other) => other !== entry && isPrinted(other),
      );
    }
    return [...table.entries].filter(
      (entry) => isPrinted(entry.see ?? entry) || entry.seeAlso?.length,
    );
  }
}

/**
 * Checks whether a term is reason enough to print an index. Titles alone make a poor
 * index. A variable counts only where it is defined, as much other code looks like a variable.
 */
function isWorthAnIndex({ kind, defines }: Term): boolean {
  if (["title", "description", "status"].includes(kind)) return false;
  return kind !== "variable" || defines === true;
}

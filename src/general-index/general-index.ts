import { groupBy } from "../base/collections.js";
import { type Block, type Document, paragraph, span, type Term } from "../model/document.js";
import type { Mention } from "../model/chapter-pdf.js";
import type { Messages } from "../read/manual/messages.js";
import type { Entry, IndexedChapter, Occurrence } from "./entries.js";
import { indexEntry } from "./entry.js";
import { namedEntries } from "./names.js";
import { byLetter } from "./order.js";
import { subjectEntries } from "./subjects.js";
import { Wording } from "./wording.js";

/** After so many entries, the next letter begins a new part. No real manual has half as many. */
const ENTRIES_PER_PDF = 6000;

/** Gathers the terms of a book's chapters, and lists them under letters. */
export class GeneralIndex {
  private readonly places: Occurrence[] = [];
  private readonly documents = new Set<string>();
  private divided: Block[][] | undefined;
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
      this.places.push({ term, chapter, page, section });
    }
  }

  isEmpty(): boolean {
    return !this.places.some(({ term }) => isWorthAnIndex(term));
  }

  /** All the chapters must have been added. */
  get partCount(): number {
    return this.parts().length;
  }

  /** The text of one part, counted from 0. */
  document(number: number): Document {
    const { messages } = this;
    const { lang } = messages;
    const title = messages.text("generalindex");
    const opening: Block[] = [
      { kind: "heading", level: 1, spans: [span(title, { lang })] },
      paragraph([span(messages.text("indexnote"), { lang })], "small"),
    ];
    return { title, lang, blocks: number === 0 ? opening : [], inColumns: this.parts()[number]! };
  }

  /** The letters and the entries of each part. */
  private parts(): Block[][] {
    if (this.divided) return this.divided;
    const { messages, wordingOf } = this;
    const entries = this.entries();
    const namesakes = groupBy(entries, ({ label }) => label.toLowerCase());
    const parts: Block[][] = [[]];
    for (const [letter, own] of byLetter(entries, messages)) {
      if (parts.at(-1)!.length > ENTRIES_PER_PDF) parts.push([]);
      const part = parts.at(-1)!;
      part.push({
        kind: "heading",
        level: 2,
        variant: "entry",
        spans: [span(letter, { lang: messages.lang })],
      });
      for (const entry of own) {
        const hasNamesake = namesakes.get(entry.label.toLowerCase())!.length > 1;
        part.push(indexEntry(entry, hasNamesake, messages, wordingOf));
      }
    }
    return (this.divided = parts);
  }

  private entries(): Entry[] {
    const places = this.places.splice(0);
    const named = namedEntries(places, this.documents);
    const entries = this.edit([...named, ...subjectEntries(places, named, this.wordingOf)]);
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

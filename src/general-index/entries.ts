// The entries of the index, and the occurrences that they are gathered from. A term is something
// in the text that the index may list, such as a directive's name or a section's title.
import { getOrInsert } from "../base/collections.js";
import type { Term } from "../model/document.js";

export interface IndexedChapter {
  document: string;
  /** The module's name, or else the chapter's title. */
  name: string;
  lang: string;
  firstPageNumber: number;
}

/** A page of the book that an entry can lead to. */
export interface IndexPosition {
  chapter: IndexedChapter;
  /** The page index within the chapter, from 0. */
  page: number;
  /** The directive or the section title, or `undefined` before the chapter's first section. */
  section?: string;
}

export interface Occurrence extends IndexPosition {
  term: Term;
}

export interface EntryPage extends IndexPosition {
  /** Whether the page has the definition, or opens a chapter on the subject. It prints in bold. */
  isMain: boolean;
  /** How much the page says about the entry. One mention counts as 1. */
  weight: number;
}

/** An entry of the index: a label, with its pages or a reference to another entry. */
export interface Entry {
  kind: Exclude<Term["kind"], "title" | "description">;
  label: string;
  /** What the entry belongs to, such as a parameter's directive, if its label does not say. */
  owner?: string;
  /** The label of the entry that this one refers to, as in "Regex, see Regular Expression". */
  see?: string;
  /** The entry's pages, by their page numbers in the book. */
  pages: Map<number, EntryPage>;
}

/** A title that names an entry counts as this many mentions. */
export const TITLE_WEIGHT = 4;

/** A set of entries, by keys that the caller chooses. */
export class Entries {
  private readonly byKey = new Map<string, Entry>();

  all(): Entry[] {
    return [...this.byKey.values()];
  }

  get(key: string): Entry | undefined {
    return this.byKey.get(key);
  }

  /** Returns the entry with this key, creating it from `facts` if there is none. */
  getOrCreate(key: string, facts: Omit<Entry, "pages">): Entry {
    return getOrInsert(this.byKey, key, (): Entry => ({ ...facts, pages: new Map() }));
  }
}

/** Adds an occurrence's page to an entry. By default, a definition makes it a main page. */
export function addMention(
  entry: Entry,
  { term, ...position }: Occurrence,
  isMain = term.defines === true,
): void {
  const weight = term.kind === "title" ? TITLE_WEIGHT : (term.count ?? 1);
  addPage(entry, { ...position, isMain, weight });
}

/** Adds a page to an entry. A repeated page sums the weights, and keeps the heavier's section. */
export function addPage({ pages }: Entry, added: EntryPage): void {
  const pageNumber = added.chapter.firstPageNumber + added.page;
  const existing = pages.get(pageNumber);
  const heavier = existing && existing.weight >= added.weight ? existing : added;
  const isMain = added.isMain || existing?.isMain === true;
  pages.set(pageNumber, { ...heavier, isMain, weight: added.weight + (existing?.weight ?? 0) });
}

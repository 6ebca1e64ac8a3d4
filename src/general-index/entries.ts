// The entries of the index, and the places that they are gathered from.
import { getOrInsert } from "../base/collections.js";
import type { Term } from "../model/document.js";

export interface IndexedChapter {
  document: string;
  /** A module's name, or else its title. */
  name: string;
  lang: string;
  firstPageNumber: number;
}

export interface IndexPosition {
  chapter: IndexedChapter;
  /** Counted from the chapter's first. */
  page: number;
  /** The directive, or the title of the section. Nothing before the chapter's first. */
  section?: string;
}

export interface Occurrence extends IndexPosition {
  term: Term;
}

export interface EntryPage extends IndexPosition {
  /** Whether it has the definition, or opens a chapter on the subject. */
  isMain: boolean;
  /** How much it has to say of the entry. One mention counts as 1. */
  weight: number;
}

export interface Entry {
  kind: Exclude<Term["kind"], "title" | "description">;
  label: string;
  /** What it belongs to, if its name alone does not say. */
  owner?: string;
  /** The label of the entry that it is another name for. */
  see?: string;
  /** By their numbers. */
  pages: Map<number, EntryPage>;
}

/** A title that names an entry counts as so many mentions. */
export const TITLE_WEIGHT = 4;

export class Entries {
  private readonly byKey = new Map<string, Entry>();

  all(): Entry[] {
    return [...this.byKey.values()];
  }

  get(key: string): Entry | undefined {
    return this.byKey.get(key);
  }

  /** The entry that has this key, made if need be. */
  getOrCreate(key: string, facts: Omit<Entry, "pages">): Entry {
    return getOrInsert(this.byKey, key, (): Entry => ({ ...facts, pages: new Map() }));
  }
}

export function addMention(
  entry: Entry,
  { term, ...position }: Occurrence,
  isMain = term.defines === true,
): void {
  addPage(entry, {
    ...position,
    isMain,
    weight: term.kind === "title" ? TITLE_WEIGHT : (term.count ?? 1),
  });
}

export function addPage({ pages }: Entry, added: EntryPage): void {
  const pageNumber = added.chapter.firstPageNumber + added.page;
  const existing = pages.get(pageNumber);
  const heavier = existing && existing.weight >= added.weight ? existing : added;
  const isMain = added.isMain || existing?.isMain === true;
  pages.set(pageNumber, { ...heavier, isMain, weight: added.weight + (existing?.weight ?? 0) });
}

// The entries of the index, and the places that they are gathered from.
import { remember } from "../base/collections.js";
import type { Term } from "../model/document.js";

export interface IndexedChapter {
  document: string;
  /** A module's name, or else its title. */
  name: string;
  lang: string;
  firstFolio: number;
}

export interface Occurrence {
  term: Term;
  chapter: IndexedChapter;
  /** Counted from the chapter's first. */
  page: number;
}

export interface Entry {
  kind: Exclude<Term["kind"], "title" | "description"> | "subject";
  label: string;
  /** What it belongs to, if its name alone does not say. */
  owner?: string;
  /** The label of the entry that it is another name for. */
  see?: string;
  /** By their numbers. */
  pages: Map<number, { place: Occurrence; isMain: boolean }>;
}

export class Entries {
  private readonly byKey = new Map<string, Entry>();

  all(): Entry[] {
    return [...this.byKey.values()];
  }

  get(key: string): Entry | undefined {
    return this.byKey.get(key);
  }

  /** The entry that has this key, made if need be. */
  open(key: string, facts: Omit<Entry, "pages">): Entry {
    return remember(this.byKey, key, (): Entry => ({ ...facts, pages: new Map() }));
  }
}

export function addPage(
  { pages }: Entry,
  place: Occurrence,
  isMain = place.term.defines === true,
): void {
  const folio = place.chapter.firstFolio + place.page;
  pages.set(folio, { place, isMain: isMain || pages.get(folio)?.isMain === true });
}

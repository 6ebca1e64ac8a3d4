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
  /** The anchor on that page, if an edit named one. */
  anchor?: string;
}

export interface Occurrence extends IndexPosition {
  term: Term;
}

export interface EntryPage extends IndexPosition {
  /** Whether the page has the definition or the main passage on the subject. It prints in bold. */
  isMain: boolean;
  /** How much the page says about the entry. One mention counts as 1. */
  weight: number;
}

/** A line of the index: an entry's own, or an indented subentry. */
export interface IndexLine {
  label: string;
  /** The language of the label, if it is ordinary words and not a name. */
  lang?: string;
  /** The pages, by their page numbers in the book. */
  pages: Map<number, EntryPage>;
}

/** An entry of the index: a label, with its pages or a reference to another entry. */
export interface Entry extends IndexLine {
  kind: Exclude<Term["kind"], "title" | "description"> | "subject";
  /** What the entry belongs to, such as a parameter's directive, if its label does not say. */
  owner?: string;
  /** The entry that this one refers to, as in "Regex, see Regular Expression". */
  see?: Entry;
  seeAlso?: Entry[];
  /** The subentries, by their labels in lower case. */
  subentries?: Map<string, IndexLine>;
}

/** A title that names an entry counts as this many mentions. */
const TITLE_WEIGHT = 4;
/** The weight of a page that an edit names. Such a page is printed however long the entry is. */
export const CHOSEN_WEIGHT = Infinity;

/** A set of entries, by keys that the caller chooses. */
export class Entries extends Map<string, Entry> {
  /** Returns the entry with this key, creating it from `facts` if there is none. */
  getOrCreate(key: string, facts: Omit<Entry, "pages">): Entry {
    return getOrInsert(this, key, (): Entry => ({ ...facts, pages: new Map() }));
  }
}

/** Checks whether an entry is ordinary words, as opposed to a name such as a directive's. */
export function isConcept({ kind }: Entry): boolean {
  return kind === "glossary" || kind === "subject" || kind === "status";
}

/** Checks whether an entry has pages of its own, or a subentry, which always has some. */
export function hasPages({ pages, subentries }: Entry): boolean {
  return pages.size > 0 || (subentries?.size ?? 0) > 0;
}

/** Adds an occurrence's page to an entry. By default, a definition makes it a main page. */
export function addMention(
  entry: Entry,
  { term, ...position }: Occurrence,
  isMain = term.defines === true,
): void {
  addPage(entry, { ...position, isMain, weight: term.kind === "title" ? TITLE_WEIGHT : 1 });
}

/** Adds a page to a line. A repeated page sums the weights, and keeps the heavier's anchor. */
function addPage({ pages }: IndexLine, added: EntryPage): void {
  const pageNumber = added.chapter.firstPageNumber + added.page;
  const existing = pages.get(pageNumber);
  const heavier = existing && existing.weight >= added.weight ? existing : added;
  const isMain = added.isMain || existing?.isMain === true;
  pages.set(pageNumber, { ...heavier, isMain, weight: added.weight + (existing?.weight ?? 0) });
}

/** Adds a page that a list or a template names. */
export function addChosenPage(line: IndexLine, position: IndexPosition, isMain: boolean): void {
  addPage(line, { ...position, isMain, weight: CHOSEN_WEIGHT });
}

/** Returns an entry's subentry, which is created if need be. With no label, it is the entry. */
export function lineOf(entry: Entry, label: string | undefined, lang: string): IndexLine {
  if (label === undefined) return entry;
  entry.subentries ??= new Map<string, IndexLine>();
  const create = (): IndexLine => ({ label, lang, pages: new Map() });
  return getOrInsert(entry.subentries, label.toLowerCase(), create);
}

/** Turns an entry into a "see" reference. Its pages and subentries move to the target. */
export function redirect(entry: Entry, target: Entry): void {
  for (const line of [entry, ...(entry.subentries?.values() ?? [])]) {
    const into = line === entry ? target : lineOf(target, line.label, line.lang!);
    for (const page of line.pages.values()) addPage(into, page);
  }
  Object.assign(entry, { see: target, pages: new Map(), subentries: undefined });
}

/** Follows "see" references to the last entry. Only such an entry is ever made a target. */
export function followSee(entry: Entry): Entry {
  return entry.see ? followSee(entry.see) : entry;
}

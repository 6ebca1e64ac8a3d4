// Applies the lists of subjects in data/index/, which are written for httpd's manual. A list has
// the form of a template's edits, but serves every version of the manual. So it passes over a place
// that this book lacks, or prints in another language than the list's.
import { readFileSync } from "node:fs";
import { packageFile } from "../base/package.js";
import { HTTPD } from "../read/files/httpd.js";
import type { IndexEdit } from "../template/design.js";
import type { EditedBook } from "./edits.js";
import {
  addChosenPage,
  CHOSEN_WEIGHT,
  followSee,
  type Entry,
  isConcept,
  lineOf,
  redirect,
} from "./entries.js";
import type { EntryTable } from "./entry-table.js";
import type { Wording } from "./wording.js";

const LIST_LANGUAGES = ["en", "fr"];

export interface SubjectList {
  lang: string;
  edits: Omit<IndexEdit, "at" | "placesAt">[];
}

/** Reads the lists of those of the languages that have one. */
export function readSubjectLists(langs: string[]): SubjectList[] {
  return [...new Set(langs)].flatMap((lang) => {
    if (!LIST_LANGUAGES.includes(lang)) return [];
    const text = readFileSync(packageFile("data", "index", `${lang}.json`), "utf8");
    return { lang, edits: (JSON.parse(text) as { index: SubjectList["edits"] }).index };
  });
}

/** Adds a list's subjects to the table. The first place of each is the main one. */
export function applySubjectList(
  table: EntryTable,
  { lang, edits }: SubjectList,
  book: EditedBook,
  wording: Wording,
): void {
  const own = [...table.entries].filter((entry) => entry.lang === lang && !entry.see);
  const byStem = new Map(own.map((entry) => [wording.keyOf(entry.label), entry]));
  const listed = new Map<string, Entry>();
  const taken = new Set<Entry>();
  // A subject takes over the glossary's entry of the same meaning, as "virtual hosts" does "Virtual
  // Hosting". Of that entry's pages, only the definition stays beside the chosen ones.
  const entryFor = (subject: string): Entry => {
    const same = table.named(subject).find(isConcept) ?? byStem.get(wording.keyOf(subject));
    const entry = same && !taken.has(same) ? same : table.create(subject, lang);
    taken.add(entry);
    if (entry.lang === lang) {
      table.rename(entry, subject);
      for (const [number, { chapter, isMain, weight }] of entry.pages) {
        const stays = weight === CHOSEN_WEIGHT || (isMain && chapter.document === HTTPD.glossary);
        if (!stays && entry.kind !== "subject") entry.pages.delete(number);
      }
    }
    listed.set(subject, entry);
    return Object.assign(entry, { see: undefined });
  };

  for (const { subject, subentry, places = [] } of edits) {
    for (const [index, place] of places.entries()) {
      const position = book.locate(place);
      if (typeof position !== "object") continue;
      // In a translated book, the lesser places alone would mislead if the main one is translated.
      if (index === 0 && position.lang !== lang && lang !== book.lang) break;
      if (position.lang !== lang) continue;
      const line = lineOf(listed.get(subject) ?? entryFor(subject), subentry, lang);
      addChosenPage(line, position, index === 0);
    }
  }
  for (const { subject, see, seeAlso = [] } of edits) {
    const target = listed.get(see ?? "");
    // An entry of this name in another language keeps its pages.
    const isForeignEntry = table
      .named(subject)
      .some((entry) => isConcept(entry) && entry.lang !== lang);
    if (target && !isForeignEntry) redirect(entryFor(subject), followSee(target));
    const neighbours = seeAlso.flatMap((name) => listed.get(name) ?? []);
    const entry = listed.get(subject);
    if (entry) entry.seeAlso = [...(entry.seeAlso ?? []), ...neighbours];
  }
}

// Applies the edits that the user's template lists, which have the last word on the index.
import { InputError, type Report, warning } from "../base/diagnostic.js";
import { ENGLISH } from "../read/files/language.js";
import type { IndexEdit } from "../template/design.js";
import {
  addChosenPage,
  addMention,
  followSee,
  type Entry,
  hasPages,
  type IndexPosition,
  isConcept,
  lineOf,
  type Occurrence,
  redirect,
} from "./entries.js";
import { comparable, type EntryTable } from "./entry-table.js";

export interface EditedBook {
  lang: string;
  /** Whether the book has the whole manual. A smaller book may lack what an edit names. */
  isWhole: boolean;
  /**
   * Finds the page of a place such as `mod/core:documentroot`, and the language that it is printed
   * in. A translation that lacks the anchor gives its first page, with no language. The result is
   * "unprinted" if only this book lacks the place, and `undefined` if the manual does.
   */
  locate(place: string): (IndexPosition & { lang?: string }) | "unprinted" | undefined;
  /** Checks whether the sources use a name, such as an acronym. */
  usesName(name: string): boolean;
}

/**
 * Applies the edits for the book's language: first those that drop, then those that add pages, then
 * those that refer to other entries. `titles` are those of the book's chapters and sections.
 */
export function applyEdits(
  table: EntryTable,
  edits: IndexEdit[],
  book: EditedBook,
  titles: Occurrence[],
  report: Report,
): void {
  const applicable = edits.filter(({ lang = book.lang }) => lang.toLowerCase() === book.lang);
  // Whether an edit that matches no entry is a fault. An edit for all languages is written for
  // English, and may match no entry in a translation.
  const mustApply = ({ lang = ENGLISH }: IndexEdit): boolean =>
    book.isWhole && lang.toLowerCase() === book.lang;
  // A bare "timeout" does not pick "timeout (ProxyPass)", but makes a new entry beside it.
  const entryFor = ({ subject }: IndexEdit): Entry => {
    const matches = table
      .named(subject)
      .filter(({ owner, label }) => !owner || comparable(label) !== comparable(subject));
    return matches.find(isConcept) ?? matches[0] ?? table.create(subject, book.lang);
  };
  // Earlier releases made entries of more titles and names, and stored templates may use those.
  const titlesWith = (name: string): Occurrence[] =>
    titles.filter(({ term }) => comparable(term.label).includes(comparable(name)));
  const targetOf = (name: string, edit: IndexEdit): Entry | undefined => {
    const target = table
      .named(name)
      .map(followSee)
      .find((entry) => table.entries.has(entry) && hasPages(entry));
    if (target || !mustApply(edit)) return target;
    const message = `the index has no "${name}" to see`;
    if (titlesWith(name).length > 0) {
      const entry = table.create(name, book.lang);
      for (const title of titlesWith(name)) addMention(entry, title);
      return entry;
    }
    if (!book.usesName(name)) throw new InputError("template", message, edit.at);
    report(warning("template", `${message}; give it "places"`, edit.at));
    return undefined;
  };

  for (const edit of applicable.filter(({ drop }) => drop)) {
    const { subject, subentry } = edit;
    const dropped = table
      .named(subject)
      .filter((entry) =>
        subentry === undefined
          ? table.entries.delete(entry)
          : entry.subentries?.delete(subentry.toLowerCase()),
      );
    if (dropped.length > 0 || !mustApply(edit)) continue;
    if (!subentry && (titlesWith(subject).length > 0 || book.usesName(subject))) continue;
    report(warning("template", `the index has no "${subentry ?? subject}" to drop`, edit.at));
  }
  for (const edit of applicable) {
    edit.places?.forEach((place, index) => {
      const position = book.locate(place);
      if (position === "unprinted") return;
      if (!position) {
        const message = `the manual has no place "${place}" for the index`;
        throw new InputError("template", message, edit.placesAt[index]);
      }
      const entry = Object.assign(entryFor(edit), { see: undefined });
      addChosenPage(lineOf(entry, edit.subentry, book.lang), position, true);
    });
  }
  for (const edit of applicable) {
    const target = edit.see === undefined ? undefined : targetOf(edit.see, edit);
    if (target) makeReference(edit.subject, target, table, book.lang);
    for (const neighbour of (edit.seeAlso ?? []).flatMap((name) => targetOf(name, edit) ?? [])) {
      (followSee(entryFor(edit)).seeAlso ??= []).push(neighbour);
    }
  }
}

/** Replaces the entries of a name by one "see" reference, unless the target has that name. */
function makeReference(name: string, target: Entry, table: EntryTable, lang: string): void {
  for (const entry of table.named(name).filter((other) => other !== target)) {
    redirect(entry, target);
    table.entries.delete(entry);
  }
  if (comparable(target.label) !== comparable(name)) table.create(name, lang).see = target;
}

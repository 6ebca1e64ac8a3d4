// Applies the edits that the user's template lists, which override the automatic index.
import { InputError, type Position, type Report, warning } from "../base/diagnostic.js";
import type { IndexEdit } from "../template/design.js";
import { addPage, type Entry, type IndexPosition, TITLE_WEIGHT } from "./entries.js";

export interface EditedBook {
  lang: string;
  /** Whether the book has the whole manual. A smaller book may lack what an edit names. */
  isWhole: boolean;
  /**
   * Finds the page of a document or an anchor. Returns "unprinted" if it is in the manual but not
   * in this book, and `undefined` if it is in neither.
   */
  locate(document: string, anchor: string | undefined): IndexPosition | "unprinted" | undefined;
}

/**
 * Returns the entries after the edits for the book's language: first those that drop an entry, then
 * those that add pages, then those that make a "see" reference. Mutates the given entries.
 */
export function applyEdits(
  entries: Entry[],
  edits: IndexEdit[],
  book: EditedBook,
  report: Report,
): Entry[] {
  const applicable = edits.filter(({ lang = book.lang }) => lang.toLowerCase() === book.lang);
  // Whether an edit that matches no entry is a fault. An edit for all languages is written for
  // English, and may match no entry in a translation.
  const mustApply = ({ lang = "en" }: IndexEdit): boolean =>
    book.isWhole && lang.toLowerCase() === book.lang;
  const result = new Set(entries);
  // "timeout (ProxyPass)" picks one of several entries that have the same label.
  const entriesNamed = (label: string): Entry[] =>
    [...result].filter((entry) =>
      [entry.label, `${entry.label} (${entry.owner})`].some((spelling) =>
        equalsIgnoringCase(spelling, label),
      ),
    );
  const createEntry = (label: string): Entry => {
    const entry: Entry = { kind: "subject", label, pages: new Map() };
    result.add(entry);
    return entry;
  };

  for (const edit of applicable.filter(({ drop }) => drop)) {
    const dropped = entriesNamed(edit.subject);
    if (dropped.length === 0 && mustApply(edit)) {
      report(warning("template", `the index has no "${edit.subject}" to drop`, edit.at));
    }
    for (const entry of dropped) result.delete(entry);
  }
  for (const edit of applicable.filter(({ places }) => places)) {
    // A bare "timeout" does not pick "timeout (ProxyPass)", but makes a new entry beside it.
    const entry =
      entriesNamed(edit.subject).find(
        ({ owner, label }) => !owner || !equalsIgnoringCase(label, edit.subject),
      ) ?? createEntry(edit.subject);
    edit.places!.forEach((address, index) => {
      const position = resolveAddress(address, edit.placesAt[index]!, book);
      // A long entry prints only its heaviest pages, so a large weight keeps this page in.
      if (position) addPage(entry, { ...position, isMain: true, weight: TITLE_WEIGHT * 100 });
    });
    if (entry.pages.size > 0) entry.see = undefined;
  }
  for (const edit of applicable.filter(({ see }) => see !== undefined)) {
    const [target] = entriesNamed(edit.see!).filter(({ pages }) => pages.size > 0);
    const old = entriesNamed(edit.subject).filter((entry) => entry !== target);
    if (!target) {
      if (mustApply(edit)) {
        throw new InputError("template", `the index has no "${edit.see}" to see`, edit.at);
      }
      continue;
    }
    // The pages of the old entry move to the entry that it now refers to.
    for (const entry of old) {
      for (const page of entry.pages.values()) addPage(target, page);
      result.delete(entry);
    }
    createEntry(edit.subject).see = target.label;
  }
  return [...result];
}

/**
 * Finds the page of `mod/core:documentroot`, or of the website's `mod/core.html#documentroot`.
 * Returns `undefined` if this book does not print it, and throws if the manual lacks it.
 */
function resolveAddress(
  address: string,
  at: Position,
  book: EditedBook,
): IndexPosition | undefined {
  const [, document = "", anchor] = /^(.*?)(?:\.html|\.xml)?(?:[:#](.*))?$/.exec(address.trim())!;
  const position = book.locate(document, anchor);
  if (!position) {
    throw new InputError("template", `the manual has no place "${address}" for the index`, at);
  }
  return position === "unprinted" ? undefined : position;
}

function equalsIgnoringCase(a: string, b: string): boolean {
  return a.toLowerCase() === b.toLowerCase();
}

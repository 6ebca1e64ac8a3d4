// What a template changes in the index. An editor has the last word over the rules.
import { InputError, type Position, type Report, warning } from "../base/diagnostic.js";
import type { IndexEdit } from "../template/design.js";
import { addPage, type Entry, type IndexPosition, TITLE_WEIGHT } from "./entries.js";

/** The book whose index is edited. */
export interface EditedBook {
  lang: string;
  /** Whether it has the whole manual. A smaller book may lack what an edit names. */
  isWhole: boolean;
  /** "unprinted" if the manual has the place and the book has not, and nothing if neither has. */
  locate(document: string, anchor: string | undefined): IndexPosition | "unprinted" | undefined;
}

export function withEdits(
  entries: Entry[],
  edits: IndexEdit[],
  book: EditedBook,
  report: Report,
): Entry[] {
  const own = edits.filter(({ lang = book.lang }) => lang.toLowerCase() === book.lang);
  // An edit for all languages is written for English, and may name nothing in a translation.
  const mustApply = ({ lang = "en" }: IndexEdit): boolean =>
    book.isWhole && lang.toLowerCase() === book.lang;
  const edited = new Set(entries);
  const named = (label: string): Entry[] =>
    [...edited].filter((entry) =>
      [entry.label, `${entry.label} (${entry.owner})`].some((each) => isSame(each, label)),
    );
  const open = (label: string): Entry => {
    const entry: Entry = { kind: "subject", label, pages: new Map() };
    edited.add(entry);
    return entry;
  };

  for (const edit of own.filter(({ drop }) => drop)) {
    const found = named(edit.subject);
    if (found.length === 0 && mustApply(edit)) {
      report(warning("template", `the index has no "${edit.subject}" to drop`, edit.at));
    }
    for (const entry of found) edited.delete(entry);
  }
  for (const edit of own.filter(({ places }) => places)) {
    const entry =
      named(edit.subject).find(({ owner, label }) => !owner || !isSame(label, edit.subject)) ??
      open(edit.subject);
    edit.places!.forEach((written, index) => {
      const place = placeOf(written, edit.placesAt[index]!, book);
      if (place) addPage(entry, { ...place, isMain: true, weight: TITLE_WEIGHT * 100 });
    });
    if (entry.pages.size > 0) entry.see = undefined;
  }
  for (const edit of own.filter(({ see }) => see !== undefined)) {
    const [target] = named(edit.see!).filter(({ pages }) => pages.size > 0);
    const old = named(edit.subject).filter((entry) => entry !== target);
    if (!target) {
      if (mustApply(edit)) {
        throw new InputError("template", `the index has no "${edit.see}" to see`, edit.at);
      }
      continue;
    }
    // The pages of the old entry go to the one that it now leads to.
    for (const entry of old) {
      for (const page of entry.pages.values()) addPage(target, page);
      edited.delete(entry);
    }
    open(edit.subject).see = target.label;
  }
  return [...edited];
}

/** `mod/core:documentroot`, or as the website has it: `mod/core.html#documentroot`. */
function placeOf(written: string, at: Position, book: EditedBook): IndexPosition | undefined {
  const [, document = "", anchor] = /^(.*?)(?:\.html|\.xml)?(?:[:#](.*))?$/.exec(written.trim())!;
  const place = book.locate(document, anchor);
  if (!place) {
    throw new InputError("template", `the manual has no place "${written}" for the index`, at);
  }
  return place === "unprinted" ? undefined : place;
}

function isSame(a: string, b: string): boolean {
  return a.toLowerCase() === b.toLowerCase();
}

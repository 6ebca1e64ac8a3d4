// Shortens a long entry: keeps the pages that say most about it, and groups them into subentries
// that are named after a section or a chapter. A page's weight is roughly its number of mentions
// of the entry. A main page defines the entry, or opens a chapter on it.
import { groupBy, sum } from "../base/collections.js";
import { columnsOf } from "../base/scripts.js";
import { HTTPD } from "../read/files/httpd.js";
import type { Entry, EntryPage } from "./entries.js";
import type { Wording } from "./wording.js";

/** An entry with more pages than this is divided, and shows at most this many main pages. */
const MAX_PAGES = 6;
const MAX_SUBENTRIES = 6;
const MAX_SUBENTRY_PAGES = 3;
/** A chapter or section whose pages weigh less than this mentions the entry only in passing. */
const MIN_WEIGHT = 2;
/** The widest section title that may label a subentry. An East Asian character counts as 2. */
const MAX_LABEL_COLUMNS = 36;

/** An indented line under an entry, with the pages of one section or chapter. */
export interface Subentry {
  label: string;
  lang: string;
  pageNumbers: number[];
}

/**
 * Chooses the pages that an entry shows, and divides them between its own line (`pageNumbers`, with
 * the main pages first) and its subentries.
 */
export function divideEntry(
  { pages, label }: Entry,
  wordingOf: (lang: string) => Wording,
): { pageNumbers: number[]; subentries: Subentry[] } {
  const all = [...pages.keys()].sort((a, b) => a - b);
  const pageAt = (pageNumber: number): EntryPage => pages.get(pageNumber)!;
  const main = all.filter((pageNumber) => pageAt(pageNumber).isMain);
  const others = all.filter((pageNumber) => !pageAt(pageNumber).isMain);
  if (all.length <= MAX_PAGES) return { pageNumbers: [...main, ...others], subentries: [] };

  const weightOf = (pageNumbers: number[]): number =>
    sum(pageNumbers.map((pageNumber) => pageAt(pageNumber).weight));
  const heaviest = (pageNumbers: number[], count: number): number[] =>
    pageNumbers
      .toSorted((a, b) => pageAt(b).weight - pageAt(a).weight)
      .slice(0, count)
      .sort((a, b) => a - b);
  // Group the other pages by chapter, but by section in a chapter that has a main page. Then keep
  // the heaviest groups.
  const mainChapters = new Set(main.map((pageNumber) => pageAt(pageNumber).chapter));
  const groups = groupBy(others, (pageNumber) => {
    const { chapter, section } = pageAt(pageNumber);
    return mainChapters.has(chapter) ? `${chapter.document} ${section}` : chapter.document;
  });
  const kept = [...groups.values()]
    .filter((pageNumbers) => weightOf(pageNumbers) >= MIN_WEIGHT)
    .sort((a, b) => weightOf(b) - weightOf(a))
    .slice(0, MAX_SUBENTRIES);
  const shownMain = heaviest(main, MAX_PAGES);
  if (kept.length < 2) {
    const shownOthers = heaviest(kept[0] ?? others, MAX_SUBENTRY_PAGES);
    return { pageNumbers: [...shownMain, ...shownOthers], subentries: [] };
  }

  // Label each group. An empty label leaves its pages on the entry's own line.
  const labelled = kept.map((pageNumbers): Subentry => {
    // A section with more than half of the group's weight stands for the whole group.
    const sections = [...groupBy(pageNumbers, (pageNumber) => pageAt(pageNumber).section).values()];
    const dominant = sections.find((numbers) => weightOf(numbers) > weightOf(pageNumbers) / 2);
    const { chapter, section } = pageAt((dominant ?? pageNumbers)[0]!);
    const wording = wordingOf(chapter.lang);
    const isBySection = dominant && section !== undefined && isUsefulLabel(section, label, wording);
    const title = isBySection ? section : shortTitle(chapter.name, wording);
    const staysOnEntryLine =
      !isBySection &&
      (mainChapters.has(chapter) || !isUsefulLabel(title, label, wording, Infinity));
    const shown = heaviest(isBySection ? dominant : pageNumbers, MAX_SUBENTRY_PAGES);
    return { label: staysOnEntryLine ? "" : title, lang: chapter.lang, pageNumbers: shown };
  });
  // Merge the groups that have the same label.
  const byLabel = groupBy(labelled, (subentry) => subentry.label.toLowerCase());
  const merged = [...byLabel.values()].map((group) => {
    const numbers = group.flatMap(({ pageNumbers }) => pageNumbers);
    return { ...group[0]!, pageNumbers: heaviest(numbers, MAX_SUBENTRY_PAGES) };
  });
  const unlabelled = merged.find((subentry) => subentry.label === "")?.pageNumbers ?? [];
  return {
    pageNumbers: [...shownMain, ...unlabelled],
    subentries: merged.filter((subentry) => subentry.label !== ""),
  };
}

/** Checks that a title is short, and has a meaningful word that the entry's label lacks. */
function isUsefulLabel(
  title: string,
  entryLabel: string,
  wording: Wording,
  maxColumns = MAX_LABEL_COLUMNS,
): boolean {
  const entryKeys = wording.wordsOf(entryLabel).map((word) => wording.keyOf(word));
  const otherWords = wording
    .wordsOf(title)
    .filter((word) => !entryKeys.includes(wording.keyOf(word)));
  return widthOf(title) <= maxColumns && !wording.isWeak(otherWords);
}

/**
 * Shortens a chapter's title. "Apache Tutorial: Dynamic Content" loses the generic words before its
 * colon, and "ab - a tool" loses what follows its dash.
 */
function shortTitle(title: string, wording: Wording): string {
  const [name = title] = title.split(/ [-–] /);
  const [, before = "", after] = /^(.*?)\s?[:：]\s*(.+)$/.exec(name) ?? [];
  const shortened = after !== undefined && wording.isWeak(wording.wordsOf(before)) ? after : name;
  return shortened.replace(HTTPD.product, HTTPD.shortName);
}

function widthOf(text: string): number {
  return sum([...text].map(columnsOf));
}

// A long entry keeps the pages that have something to say, and tells where each group of them is.
import { groupBy, sum } from "../base/collections.js";
import { columnsOf } from "../base/scripts.js";
import { HTTPD } from "../read/files/httpd.js";
import type { Entry, EntryPage } from "./entries.js";
import type { Wording } from "./wording.js";

/** An entry with more pages than this is divided. */
const MOST_PAGES = 6;
const MOST_SUBENTRIES = 6;
const MOST_IN_SUBENTRY = 3;
/** A place that has an entry less often than this mentions it in passing. */
const LEAST_WEIGHT = 2;
/** In columns. */
const LONGEST_LABEL = 36;

export interface Subentry {
  label: string;
  lang: string;
  pageNumbers: number[];
}

/** `pageNumbers` stand on the entry's own line, with the main ones first. */
export function divideEntry(
  { pages, label }: Entry,
  wordingOf: (lang: string) => Wording,
): { pageNumbers: number[]; subentries: Subentry[] } {
  const all = [...pages.keys()].sort((a, b) => a - b);
  const pageAt = (pageNumber: number): EntryPage => pages.get(pageNumber)!;
  const main = all.filter((pageNumber) => pageAt(pageNumber).isMain);
  const others = all.filter((pageNumber) => !pageAt(pageNumber).isMain);
  if (all.length <= MOST_PAGES) return { pageNumbers: [...main, ...others], subentries: [] };

  const weightOf = (pageNumbers: number[]): number =>
    sum(pageNumbers.map((pageNumber) => pageAt(pageNumber).weight));
  const heaviest = (pageNumbers: number[], count: number): number[] =>
    pageNumbers
      .toSorted((a, b) => pageAt(b).weight - pageAt(a).weight)
      .slice(0, count)
      .sort((a, b) => a - b);
  // In the chapter that defines it, only the section tells one place from another.
  const homes = new Set(main.map((pageNumber) => pageAt(pageNumber).chapter));
  const groups = groupBy(others, (pageNumber) => {
    const { chapter, section } = pageAt(pageNumber);
    return homes.has(chapter) ? `${chapter.document} ${section}` : chapter.document;
  });
  const kept = [...groups.values()]
    .filter((pageNumbers) => weightOf(pageNumbers) >= LEAST_WEIGHT)
    .sort((a, b) => weightOf(b) - weightOf(a))
    .slice(0, MOST_SUBENTRIES);
  const shownMain = heaviest(main, MOST_PAGES);
  if (kept.length < 2) {
    return {
      pageNumbers: [...shownMain, ...heaviest(kept[0] ?? others, MOST_IN_SUBENTRY)],
      subentries: [],
    };
  }

  const labelled = kept.map((pageNumbers): Subentry => {
    // A section that has most of what its chapter says stands for the chapter.
    const sections = [...groupBy(pageNumbers, (pageNumber) => pageAt(pageNumber).section).values()];
    const chief = sections.find((some) => weightOf(some) > weightOf(pageNumbers) / 2);
    const { chapter, section } = pageAt((chief ?? pageNumbers)[0]!);
    const wording = wordingOf(chapter.lang);
    const isBySection = chief && section !== undefined && tells(section, label, wording);
    const title = isBySection ? section : shortTitle(chapter.name, wording);
    const isOwnPlace =
      !isBySection && (homes.has(chapter) || !tells(title, label, wording, Infinity));
    const shown = heaviest(isBySection ? chief : pageNumbers, MOST_IN_SUBENTRY);
    return { label: isOwnPlace ? "" : title, lang: chapter.lang, pageNumbers: shown };
  });
  const merged = [...groupBy(labelled, (each) => each.label.toLowerCase()).values()].map(
    (same) => ({
      ...same[0]!,
      pageNumbers: heaviest(
        same.flatMap(({ pageNumbers }) => pageNumbers),
        MOST_IN_SUBENTRY,
      ),
    }),
  );
  return {
    pageNumbers: [...shownMain, ...(merged.find((each) => each.label === "")?.pageNumbers ?? [])],
    subentries: merged.filter((each) => each.label !== ""),
  };
}

/** Whether a title is short, and says more than the entry and words that any title might have. */
function tells(title: string, entry: string, wording: Wording, longest = LONGEST_LABEL): boolean {
  const own = wording.wordsOf(entry).map((word) => wording.keyOf(word));
  const further = wording.wordsOf(title).filter((word) => !own.includes(wording.keyOf(word)));
  return widthOf(title) <= longest && !wording.isWeak(further);
}

/** "Apache Tutorial: Dynamic Content" loses what is before its colon, and "ab - a tool" what follows its dash. */
function shortTitle(title: string, wording: Wording): string {
  const [name = title] = title.split(/ [-–] /);
  const [, before = "", after] = /^(.*?)\s?[:：]\s*(.+)$/.exec(name) ?? [];
  const own = after !== undefined && wording.isWeak(wording.wordsOf(before)) ? after : name;
  return own.replace(HTTPD.product, HTTPD.shortName);
}

function widthOf(text: string): number {
  return sum([...text].map(columnsOf));
}

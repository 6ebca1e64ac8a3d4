// Turns one entry of the index into the block that is printed.
import { type IndexEntry, span, type Span } from "../model/document.js";
import { collatorFor } from "../read/files/language.js";
import type { Messages } from "../read/manual/messages.js";
import { CHOSEN_WEIGHT, type Entry, type IndexLine, isConcept } from "./entries.js";

/** The ids of the translated texts that say in brackets what kind of thing an entry is. */
const KIND_LABELS: Partial<Record<Entry["kind"], string>> = {
  program: "indexprogram",
  module: "indexmodule",
  variable: "indexplainvariable",
  "environment-variable": "indexvariable",
};

/** An en dash between word joiners, so that a line never breaks inside a range of pages. */
const UNBROKEN_DASH = "\u2060–\u2060";
/** The gap after every label. It is wide, so that "RFC 822" and its page read as two numbers. */
const GAP = "\u00a0\u00a0 ";
/** How many pages a line shows at most, unless an edit chose more. A reader tries no more. */
const MAX_PAGES = 6;

/**
 * Returns an entry's block: its label, a remark in brackets, its page numbers and its subentries.
 * `hasNamesake` says whether another entry has the same label.
 */
export function formatEntry(entry: Entry, hasNamesake: boolean, messages: Messages): IndexEntry {
  const { lang } = messages;
  const labelOf = (other: Entry): Span =>
    span(other.label, { lang: other.lang ?? lang, name: !isConcept(other) });
  const muted = (text: string): Span => span(text, { lang, muted: true });
  const name = labelOf(entry);
  const remark = remarkOn(entry, hasNamesake, messages);
  const head = remark
    ? [name, span(` (${remark})`, { lang, muted: true, name: Boolean(entry.owner) })]
    : [name];
  // `continued` heads a column in which the entry goes on. The page's header shows a guide word,
  // as a dictionary's does.
  const [before, after] = messages.around("continued");
  const continued = [span(before, { lang }), name, muted(after)];
  const common = { kind: "index-entry", guideWord: entry.label, continued } as const;
  if (entry.see) {
    const [see] = messages.around("indexsee");
    return { ...common, spans: [name, muted(GAP + see), labelOf(entry.see)], subentries: [] };
  }

  const compare = collatorFor(lang, "base");
  const sortKey = ({ label }: IndexLine): string => label.replace(/^[^\p{L}\p{N}]+/u, "");
  const byLabel = (a: IndexLine, b: IndexLine): number => compare(sortKey(a), sortKey(b));
  const subentries = [...(entry.subentries?.values() ?? [])]
    .sort(byLabel)
    .map((line) => [
      span(line.label, { lang: line.lang ?? lang }),
      ...pageNumbers(line, `${entry.label}, ${line.label}`, messages),
    ]);
  const [seeAlso] = messages.around("indexseealso");
  const neighbours = (entry.seeAlso ?? [])
    .toSorted(byLabel)
    .flatMap((other, index) => [muted(index === 0 ? seeAlso : "; "), labelOf(other)]);
  return {
    ...common,
    spans: [...head, ...pageNumbers(entry, entry.label, messages)],
    subentries: neighbours.length > 0 ? [...subentries, neighbours] : subentries,
  };
}

/** Returns a line's linked page numbers, main pages first. A screen reader adds `title`. */
function pageNumbers({ pages }: IndexLine, title: string, messages: Messages): Span[] {
  const { lang } = messages;
  const shown = [...pages]
    .sort(([, a], [, b]) => Number(b.isMain) - Number(a.isMain) || b.weight - a.weight)
    .filter(([, { weight }], rank) => rank < MAX_PAGES || weight === CHOSEN_WEIGHT)
    .map(([pageNumber]) => pageNumber)
    .sort((a, b) => a - b);
  const isMain = (pageNumber: number): boolean => pages.get(pageNumber)!.isMain;
  const number = (pageNumber: number): Span => {
    const { chapter, page, anchor } = pages.get(pageNumber)!;
    const to = { document: chapter.document, ...(anchor === undefined ? { page } : { anchor }) };
    const description = `${title}, ${messages.text("pagereference", { page: pageNumber })}`;
    const link = { to, cited: false, description };
    return span(String(pageNumber), { lang, bold: isMain(pageNumber), link });
  };
  const runs = [
    ...shown.filter(isMain).map((pageNumber) => [pageNumber]),
    ...consecutiveRuns(shown.filter((pageNumber) => !isMain(pageNumber))),
  ];
  return runs.flatMap((run, index) => [
    span(index === 0 ? GAP : ", ", { lang }),
    number(run[0]!),
    ...(run.length > 1 ? [span(UNBROKEN_DASH, { lang }), number(run.at(-1)!)] : []),
  ]);
}

/** Returns the remark in brackets after an entry's label, if any: its owner or its kind. */
function remarkOn(
  { kind, label, owner }: Entry,
  hasNamesake: boolean,
  messages: Messages,
): string | undefined {
  if (owner !== undefined) return owner;
  if (kind === "directive" && hasNamesake) return messages.text("indexdirective");
  const id = KIND_LABELS[kind];
  // A name such as `mod_ssl` already says that it is a module.
  return id && !label.startsWith("mod_") ? messages.text(id) : undefined;
}

/** Groups consecutive page numbers: 3, 4, 7 gives [3, 4] and [7]. */
function consecutiveRuns(pageNumbers: number[]): number[][] {
  const runs: number[][] = [];
  for (const pageNumber of pageNumbers) {
    if (runs.at(-1)?.at(-1) === pageNumber - 1) runs.at(-1)!.push(pageNumber);
    else runs.push([pageNumber]);
  }
  return runs;
}

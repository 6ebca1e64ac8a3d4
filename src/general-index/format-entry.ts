// Turns one entry of the index into the block that is printed.
import { type IndexEntry, span, type Span } from "../model/document.js";
import { collatorFor } from "../read/files/language.js";
import type { Messages } from "../read/manual/messages.js";
import type { Entry } from "./entries.js";
import { divideEntry } from "./subentries.js";
import type { Wording } from "./wording.js";

/** The ids of the translated texts that say in brackets what kind of thing an entry is. */
const KIND_LABELS: Partial<Record<Entry["kind"], string>> = {
  program: "indexprogram",
  module: "indexmodule",
  variable: "indexplainvariable",
  "environment-variable": "indexvariable",
};

/** An en dash between word joiners, so that a line never breaks inside a range of pages. */
const UNBROKEN_DASH = "\u2060–\u2060";

/**
 * Returns an entry's block: its label, a remark in brackets, its page numbers and its subentries.
 * `hasNamesake` says whether another entry has the same label.
 */
export function formatEntry(
  entry: Entry,
  hasNamesake: boolean,
  messages: Messages,
  wordingOf: (lang: string) => Wording,
): IndexEntry {
  const { lang } = messages;
  const style = { lang };
  const name = span(entry.label, { lang, name: !isConcept(entry) });
  const remark = remarkOn(entry, hasNamesake, messages);
  const head = remark
    ? [name, span(` (${remark})`, { lang, muted: true, name: Boolean(entry.owner) })]
    : [name];
  // `continued` heads a column in which the entry goes on. The page's header shows a guide word,
  // as a dictionary's does.
  const [before, after] = messages.around("continued");
  const continued = [span(before, style), name, span(after, { lang, muted: true })];
  const common = { kind: "index-entry", guideWord: entry.label, continued } as const;
  if (entry.see !== undefined) {
    const [see] = messages.around("indexsee");
    const spans = [name, span(`\u00a0 ${see}`, { lang, muted: true }), span(entry.see, style)];
    return { ...common, spans, subentries: [] };
  }

  const { pageNumbers, subentries } = divideEntry(entry, wordingOf);
  const compare = collatorFor(lang, "base");
  return {
    ...common,
    spans: withPageNumbers(head, pageNumbers, entry, messages),
    subentries: subentries
      .sort((a, b) => compare(a.label, b.label))
      .map((sub) =>
        withPageNumbers([span(sub.label, { lang: sub.lang })], sub.pageNumbers, entry, messages),
      ),
  };
}

/** Returns `head` with linked page numbers. Main pages, such as a definition's, lead in bold. */
function withPageNumbers(
  head: Span[],
  pageNumbers: number[],
  entry: Entry,
  messages: Messages,
): Span[] {
  const { lang } = messages;
  const isMain = (pageNumber: number): boolean => entry.pages.get(pageNumber)!.isMain;
  const number = (pageNumber: number): Span => {
    const { chapter, page } = entry.pages.get(pageNumber)!;
    const to = { document: chapter.document, page };
    const description = `${entry.label}, ${messages.text("pagereference", { page: pageNumber })}`;
    return span(String(pageNumber), {
      lang,
      bold: isMain(pageNumber),
      link: { to, cited: false, description },
    });
  };
  const runs = [
    ...pageNumbers.filter(isMain).map((pageNumber) => [pageNumber]),
    ...consecutiveRuns(pageNumbers.filter((pageNumber) => !isMain(pageNumber))),
  ];
  // After a digit a colon is needed, or "RFC 822 353" would read as one number.
  const opening = /\d$/.test(head.at(-1)!.text) ? ":\u00a0 " : "\u00a0 ";
  const numbers = runs.flatMap((run, index) => [
    span(index === 0 ? opening : ", ", { lang }),
    number(run[0]!),
    ...(run.length > 1 ? [span(UNBROKEN_DASH, { lang }), number(run.at(-1)!)] : []),
  ]);
  return [...head, ...numbers];
}

/** Checks whether an entry is ordinary words, as opposed to a name such as a directive's. */
export function isConcept({ kind }: Entry): boolean {
  return kind === "glossary" || kind === "subject" || kind === "status";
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

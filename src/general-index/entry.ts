import { groupBy } from "../base/collections.js";
import { type IndexEntry, span, type Span, type Term } from "../model/document.js";
import type { Messages } from "../read/manual/messages.js";
import type { Title } from "../read/manual/outline.js";

export interface IndexedChapter {
  document: string;
  title: Title;
  firstFolio: number;
}

export interface IndexedPage {
  chapter: IndexedChapter;
  /** Counted from the chapter's first. */
  page: number;
  defines: boolean;
}

export interface Subject {
  term: Term;
  /** In the order of the book. */
  pages: IndexedPage[];
}

/** An entry with more numbers than this is grouped by chapter. */
const MOST_UNGROUPED = 8;

const KIND_LABELS: Partial<Record<Term["kind"], string>> = {
  program: "indexprogram",
  variable: "indexvariable",
  module: "indexmodule",
};

export function indexEntry({ term, pages }: Subject, messages: Messages): IndexEntry {
  const { lang } = messages;
  const style = { lang };
  const name = span(term.label, { lang, name: term.kind !== "glossary" });
  const kind = term.label.startsWith("mod_") ? undefined : KIND_LABELS[term.kind];
  const head = kind ? [name, span(` (${messages.text(kind)})`, { lang, muted: true })] : [name];

  const number = ({ chapter, page, defines }: IndexedPage): Span => {
    const text = String(chapter.firstFolio + page);
    const to = { document: chapter.document, page };
    const description = `${term.label}, ${messages.text("pagereference", { page: text })}`;
    return span(text, { lang, bold: defines, link: { to, cited: false, description } });
  };
  const listed = (runs: IndexedPage[][]): Span[] =>
    runs.flatMap((run, index) => [
      span(index === 0 ? "\u00a0 " : ", ", style),
      number(run[0]!),
      ...(run.length > 1 ? [span("–", { lang, name: true }), number(run.at(-1)!)] : []),
    ]);

  const defining = pages.filter(({ defines }) => defines).map((page) => [page]);
  const others = runsOf(pages.filter(({ defines }) => !defines));
  const [before, after] = messages.around("continued");
  const continued = [span(before, style), name, span(after, { lang, muted: true })];
  if (others.length <= MOST_UNGROUPED) {
    return {
      kind: "index-entry",
      lines: [[...head, ...listed([...defining, ...others])]],
      continued,
    };
  }
  const groups = [...groupBy(others, (run) => run[0]!.chapter)].map(([{ title }, runs]) => [
    span(title.text, { lang: title.lang, muted: true }),
    ...listed(runs),
  ]);
  return { kind: "index-entry", lines: [[...head, ...listed(defining)], ...groups], continued };
}

/** Pages that follow each other within one chapter. */
function runsOf(pages: IndexedPage[]): IndexedPage[][] {
  const runs: IndexedPage[][] = [];
  for (const current of pages) {
    const last = runs.at(-1)?.at(-1);
    if (last?.chapter === current.chapter && last.page + 1 === current.page) {
      runs.at(-1)!.push(current);
    } else runs.push([current]);
  }
  return runs;
}

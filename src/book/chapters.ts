// Turns a book's outline into its parts and chapters, as the table of contents lists them.
import type { Link, Span } from "../model/document.js";
import { ENGLISH } from "../read/files/language.js";
import { type ModuleFacts, moduleOrder } from "../read/manual/modules.js";
import type { OutlinePart, Title } from "../read/manual/outline.js";
import type { SourceChapter } from "../tasks/source-chapter.js";

/** An entry in a part: a printed document, or a pointer to another page or a website. */
export interface Chapter {
  title: Title;
  /** The title on the chapter's first page, if `title` is a translation of it. */
  printedTitle?: Title;
  to: Link["to"] | undefined;
  /** The id of the document that is printed here. A pointer has none. */
  document?: string;
  /** The chapter's language, if that is not the book's. */
  fallbackLang?: string;
  /** The chapter's language, if the contents name it: they do unless most chapters are in it. */
  markedLang?: string;
  /** A module's short description, which is listed after its name. */
  description?: Span[];
  /** A remark in the contents, such as "new". */
  note?: Title;
}

/** A division of the book, such as "Part II". */
export interface BookPart {
  id: string;
  title: Title;
  chapters: Chapter[];
}

/** How many of a book's chapters are in its own language and in English. */
export interface BookLanguages {
  translated: number;
  english: number;
  all: number;
  /** The more frequent of those two languages. */
  usualLang: string;
}

export function languagesOf(
  documents: ReadonlyMap<string, SourceChapter>,
  bookLang: string,
): BookLanguages {
  const countIn = (wanted: string): number =>
    [...documents.values()].filter(({ lang }) => lang === wanted).length;
  const [translated, english] = [countIn(bookLang), countIn(ENGLISH)];
  const usualLang = english > translated ? ENGLISH : bookLang;
  return { translated, english, all: documents.size, usualLang };
}

/**
 * Returns the parts with their chapters' final order and titles. Modules are sorted by kind and
 * name, so they must have been read. `notes` holds remarks such as "new", by document id.
 */
export function listChapters(
  outline: OutlinePart[],
  documents: ReadonlyMap<string, SourceChapter>,
  bookLang: string,
  notes?: ReadonlyMap<string, string>,
): BookPart[] {
  const { usualLang } = languagesOf(documents, bookLang);
  const chapterOf = (id: string, sitemapTitle?: Title): Chapter => {
    const { title, lang, module } = documents.get(id)!;
    const documentTitle = { text: module?.name ?? title, lang };
    // The sitemap's title is used only if it translates the document's title. A mere prefix, such
    // as "ab" for "ab - Apache HTTP server benchmarking tool", is no translation.
    const isTranslation =
      sitemapTitle &&
      sitemapTitle.lang !== lang &&
      !documentTitle.text.startsWith(sitemapTitle.text);
    const translated = isTranslation ? sitemapTitle : undefined;
    const note = notes?.get(id);
    return {
      title: translated ?? documentTitle,
      printedTitle: translated && documentTitle,
      description: translated ? undefined : module?.description,
      to: { document: id },
      document: id,
      fallbackLang: lang === bookLang ? undefined : lang,
      markedLang: lang === usualLang ? undefined : lang,
      note: note ? { text: note, lang: bookLang } : undefined,
    };
  };
  const factsOf = (id: string): Pick<ModuleFacts, "name" | "status"> =>
    documents.get(id)!.module ?? { name: id, status: "" };

  const compareModules = moduleOrder(bookLang);
  const parts = outline.map(({ id, title, entries, modules }) => {
    const printed = entries.filter((entry) => entry.kind !== "document" || documents.has(entry.id));
    const listed = printed.map((entry): Chapter =>
      entry.kind === "document"
        ? chapterOf(entry.id, entry.title)
        : { title: entry.title, to: entry.to },
    );
    const sorted = modules.toSorted((a, b) => compareModules(factsOf(a), factsOf(b)));
    const chapters = [...listed, ...sorted.map((module) => chapterOf(module))];
    return { id, title, chapters };
  });
  return parts.filter(({ chapters }) => chapters.length > 0);
}

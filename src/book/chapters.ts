import type { Link, Span } from "../model/document.js";
import { type ModuleFacts, moduleOrder } from "../read/manual/modules.js";
import { landingPageOf, type OutlinePart, type Title } from "../read/manual/outline.js";
import type { SourceChapter } from "../tasks/source-chapter.js";

export interface Chapter {
  title: Title;
  /** What heads it, if it is listed under a translated title. */
  printedTitle?: Title;
  to: Link["to"] | undefined;
  /** The document that is printed here. A pointer to another place has none. */
  document?: string;
  /** Its language, if that is not the book's. */
  fallbackLang?: string;
  /** A module is listed by its name, and this. */
  description?: Span[];
  /** A remark in the contents, such as "new". */
  note?: Title;
}

export interface BookPart {
  id: string;
  title: Title;
  chapters: Chapter[];
  /** The document that serves as its opening. */
  landingPage: string | undefined;
}

/** Settles the order and the titles, which for modules are known only once they have been read. */
export function listChapters(
  outline: OutlinePart[],
  documents: ReadonlyMap<string, SourceChapter>,
  bookLang: string,
  notes?: ReadonlyMap<string, string>,
): BookPart[] {
  const chapterOf = (id: string, sitemapTitle?: Title): Chapter => {
    const { title, lang, module } = documents.get(id)!;
    const documentTitle = { text: module?.name ?? title, lang };
    // The sitemap's title is used only where it translates the chapter's own. A program's name does not.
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
      note: note ? { text: note, lang: bookLang } : undefined,
    };
  };
  const factsOf = (id: string): Pick<ModuleFacts, "name" | "status"> =>
    documents.get(id)!.module ?? { name: id, status: "" };

  const compareModules = moduleOrder(bookLang);
  const parts = outline.map((part) => {
    const { id, title, entries, modules } = part;
    const printed = entries.filter((entry) => entry.kind !== "document" || documents.has(entry.id));
    const listed = printed.map((entry): Chapter =>
      entry.kind === "document"
        ? chapterOf(entry.id, entry.title)
        : { title: entry.title, to: entry.to },
    );
    const sorted = modules.toSorted((a, b) => compareModules(factsOf(a), factsOf(b)));
    const chapters = [...listed, ...sorted.map((module) => chapterOf(module))];
    return { id, title, chapters, landingPage: landingPageOf(part) };
  });
  return parts.filter(({ chapters }) => chapters.length > 0);
}

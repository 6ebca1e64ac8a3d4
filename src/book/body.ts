import { plannedPdfOf } from "../documents/plan.js";
import type { PlannedPdf } from "../model/merge-plan.js";
import { ENGLISH, languageName } from "../read/files/language.js";
import { type Book, typesetGenerated } from "./book.js";
import type { BookPart } from "./chapters.js";
import { openingName, openingPage, partLabel } from "./contents.js";

/**
 * Returns the PDFs of the book's body, from page 1 up to the index: each part's opening page and
 * chapters, then the user's appendices. Only the opening pages remain to be typeset.
 */
export async function typesetBody(book: Book): Promise<PlannedPdf[]> {
  const parts = await Promise.all(
    book.bookParts.map((part, index) => typesetPart(part, index, book)),
  );
  return [...parts.flat(), ...book.userPdfs.filter(({ role }) => role === "appendix")];
}

/** Returns a part's PDFs: its opening page, and then its chapters. */
async function typesetPart(bookPart: BookPart, index: number, book: Book): Promise<PlannedPdf[]> {
  const { messages } = book;
  const partTitle = bookPart.title.text;
  const languageNote = (fallbackLang: string): string =>
    fallbackLang === ENGLISH
      ? messages.text("inenglish")
      : languageName(fallbackLang, messages.lang);
  const chapters = bookPart.chapters.flatMap(({ document, fallbackLang }) => {
    if (document === undefined) return [];
    const chapterPdf = book.chapterPdfs.get(document)!;
    // The kicker is the line above a chapter's title, such as "Part II · Modules · mod_ssl". The
    // contents list a module by its name, so the kicker adds the name if the title lacks it.
    const { module, title } = chapterPdf;
    const moduleName = module && !title.includes(module.name) ? [module.name] : [];
    // An untranslated chapter names its language instead of the part.
    const note = fallbackLang ? languageNote(fallbackLang) : partTitle;
    const kicker = [partLabel(index, messages), note, ...moduleName].join(" · ");
    return plannedPdfOf(chapterPdf, { role: "document", document, partTitle, kicker });
  });
  const details = { role: "opening", document: openingName(bookPart), partTitle } as const;
  const opening = await typesetGenerated(openingPage(bookPart, index, messages), details, book);
  return [opening, ...chapters];
}

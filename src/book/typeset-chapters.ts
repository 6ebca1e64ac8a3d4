// Typesets each document of a book into a chapter PDF, an intermediate file for the merge.
import type { SourceTree } from "../documents/source-tree.js";
import { ENGLISH } from "../read/files/language.js";
import type { ModuleFacts } from "../read/manual/modules.js";
import { documentsIn } from "../read/manual/outline.js";
import { orAbort } from "../run/log.js";
import type { SourceChapter } from "../tasks/source-chapter.js";
import type { BookContents } from "./book-contents.js";

interface TypesetChapters {
  /** The chapter PDFs, by document id. */
  chapterPdfs: Map<string, SourceChapter>;
  /** The facts of the book's modules, from which the indexes are made. */
  catalog: ModuleFacts[];
}

/**
 * Typesets all documents, and aborts only afterwards if any failed, so that every error is
 * reported. Modules go first, since indexes such as the list of directives are made from them.
 */
export async function typesetChapters(
  { lang, outline, isWhole, fallsBackToEnglish, taskOptionsFor }: BookContents,
  tree: SourceTree,
): Promise<TypesetChapters> {
  const { inventory } = tree;
  const ids = outline.flatMap(documentsIn);
  const book = isWhole ? "whole" : ids.toSorted();
  const modules = new Set(outline.flatMap((part) => part.modules));
  const chapterPdfs = new Map<string, SourceChapter>();
  const typesetChapter = async (id: string, catalog?: ModuleFacts[]): Promise<void> => {
    const isCatalogPartial =
      catalog && !isWhole && inventory.modules().some((module) => !modules.has(module));
    const inLanguage = (sourceLang: string): Promise<SourceChapter | undefined> =>
      tree.typeset(
        { id, lang: sourceLang },
        { ...taskOptionsFor({ id, lang: sourceLang }), book, catalog, isCatalogPartial },
      );
    const source = inventory.sourceFor(id, lang)!;
    let chapterPdf = await inLanguage(source.lang);
    const canFallBack =
      fallsBackToEnglish && source.lang !== ENGLISH && inventory.sourceFor(id, ENGLISH);
    if (!chapterPdf && canFallBack) chapterPdf = await inLanguage(ENGLISH);
    if (chapterPdf) chapterPdfs.set(id, chapterPdf);
  };

  const indexes = ids.filter((id) => inventory.kindOf(id) === "index");
  const others = ids.filter((id) => !modules.has(id) && !indexes.includes(id));
  tree.run.log.announceSteps(ids.length);
  await tree.run.map(modules, (id) => typesetChapter(id));
  const catalog = [...modules].flatMap((id) => chapterPdfs.get(id)?.module ?? []);
  await tree.run.map([...indexes, ...others], (id) =>
    typesetChapter(id, indexes.includes(id) ? catalog : undefined),
  );
  for (const id of ids) orAbort(chapterPdfs.get(id));
  // A book with modules gets the indexes even if the user did not ask, so drop the empty indexes.
  for (const id of indexes) {
    if (chapterPdfs.get(id)!.isEmpty && modules.size > 0) chapterPdfs.delete(id);
  }
  return { chapterPdfs, catalog };
}

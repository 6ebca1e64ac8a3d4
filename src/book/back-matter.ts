import { plannedPdfOf } from "../documents/plan.js";
import { firstPagesOf, type PlannedPdf } from "../model/merge-plan.js";
import { orAbort } from "../run/log.js";
import type { Book } from "./book.js";

const GENERAL_INDEX = "general-index";

/**
 * Typesets the alphabetical index at the back of the book, as one PDF or several, if the design
 * asks for it. Page 1 is the body's first page, so the cover and contents need not exist yet.
 */
export async function typesetBackMatter(body: PlannedPdf[], book: Book): Promise<PlannedPdf[]> {
  const { run, root, manual } = book.tree;
  if (!run.design.generalIndex) return [];
  const { firstPages } = firstPagesOf(body, run.design.duplex);
  const chapters = body.flatMap(({ role, file, document }, index) => {
    if (role !== "document") return [];
    const { module, title, lang } = book.chapterPdfs.get(document)!;
    const firstPageNumber = firstPages[index]! + 1;
    return { file, document, name: module?.name ?? title, lang, firstPageNumber };
  });
  const task = {
    root: manual.files.root,
    lang: book.messages.lang,
    isWhole: book.isWhole,
    chapters,
  };
  return orAbort(await run.call("index", task, { root })).map((chapterPdf, number) =>
    number === 0
      ? plannedPdfOf(chapterPdf, {
          role: "index",
          document: GENERAL_INDEX,
          title: chapterPdf.title,
        })
      : plannedPdfOf(chapterPdf, { role: "sequel", document: `${GENERAL_INDEX}:${number + 1}` }),
  );
}

// The task that typesets the general index, which is the alphabetical index at the back of a book.
import { digestOf } from "../base/digest.js";
import type { EditedBook } from "../general-index/edits.js";
import type { IndexedChapter } from "../general-index/entries.js";
import { ENGLISH } from "../read/files/language.js";
import type { Manual } from "../read/manual/manual.js";
import { ChapterFile } from "../typeset/draw/chapter-file.js";
import type { TaskContext } from "./context.js";
import { typesetGenerated } from "./generated-chapter.js";
import { type StoredChapter, getOrTypesetChapter } from "./stored-chapter.js";

interface IndexTask {
  root: string;
  lang: string;
  /** Whether the book has the whole manual. */
  isWhole: boolean;
  /** The book's chapters, each with the path of its chapter PDF. */
  chapters: (IndexedChapter & { file: string })[];
}

/**
 * Typesets the index as chapter PDFs, the intermediate files that are merged into the book. A long
 * index takes several, so that memory use stays flat. With no entries or edits, there are none.
 */
export async function typesetIndex(
  task: IndexTask,
  context: TaskContext,
): Promise<StoredChapter[]> {
  const { root, lang, chapters } = task;
  const { GeneralIndex } = await import("../general-index/general-index.js");
  const { applyEdits } = await import("../general-index/edits.js");
  const manual = context.manualAt(root);
  const { value: messages, inputs } = manual.files.trace(() => manual.messages(lang));
  const edits = context.design.index;
  const book = editedBook(task, manual);
  const index = new GeneralIndex(
    messages,
    (otherLang) => manual.messages(otherLang),
    (entries) => applyEdits(entries, edits, book, context.report),
  );
  // Index each chapter's mentions (its terms, with their pages), and hash them for the cache key.
  const digests = chapters.map(({ file, ...chapter }) => {
    const mentions = ChapterFile.read(file).mentions();
    index.add(chapter, mentions);
    return digestOf([chapter, mentions]);
  });

  const chapterPdfs: StoredChapter[] = [];
  // A template may add or drop entries. Then nothing is cached, so each run reports faulty edits.
  const cache = edits.length > 0 ? undefined : context.cache;
  // Counting the PDFs would build the whole index, so each cached PDF records if it is the last.
  let isDone = index.isEmpty() && edits.length === 0;
  while (!isDone) {
    const pdfIndex = chapterPdfs.length;
    const key = (): unknown => [lang, inputs, digests, pdfIndex];
    const fields = (): { isLast: boolean } => ({ isLast: pdfIndex + 1 === index.pdfCount });
    const chapterPdf = await getOrTypesetChapter(
      { ...context, cache },
      { key, make: () => typesetGenerated(index.document(pdfIndex), fields(), context) },
    );
    chapterPdfs.push(chapterPdf);
    isDone = chapterPdf.isLast;
  }
  return chapterPdfs;
}

/**
 * Returns what a template's edits need to know: above all, the page of a document or an anchor.
 * `locate` gives "unprinted" if only this book lacks the target, and `undefined` if none exists.
 */
function editedBook({ lang, isWhole, chapters }: IndexTask, manual: Manual): EditedBook {
  const locate: EditedBook["locate"] = (document, anchor) => {
    const chapter = chapters.find((candidate) => candidate.document === document);
    if (!chapter) return manual.sources.has(document, lang) ? "unprinted" : undefined;
    if (anchor === undefined) return { chapter, page: 0 };
    const { anchors, isExcerpt } = ChapterFile.read(chapter.file).summary();
    const [, position] = anchors.find(([name]) => name === anchor) ?? [];
    if (position) return { chapter, page: position.page };
    if (isExcerpt) return "unprinted"; // The book leaves out some of this chapter's sections.
    // A translation may be older than the section, so it falls back to the chapter's first page.
    return chapter.lang === ENGLISH ? undefined : { chapter, page: 0 };
  };
  return { lang, isWhole, locate };
}

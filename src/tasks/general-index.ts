// The task that typesets the general index, which is the alphabetical index at the back of a book.
import { digestOf } from "../base/digest.js";
import type { EditedBook } from "../general-index/edits.js";
import type { IndexedChapter } from "../general-index/entries.js";
import { ENGLISH } from "../read/files/language.js";
import type { Manual } from "../read/manual/manual.js";
import { ChapterFile } from "../typeset/draw/chapter-file.js";
import type { TaskContext } from "./context.js";
import { typesetGenerated } from "./generated-chapter.js";
import type { SourceNotes } from "./source-chapter.js";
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
  const { readSubjectLists } = await import("../general-index/subject-list.js");
  const manual = context.manualAt(root);
  const { value: messages, inputs } = manual.files.trace(() => manual.messages(lang));
  const edits = context.design.index;
  const hasLists = context.design.subjectList && manual.isHttpd();
  const lists = hasLists ? readSubjectLists([lang, ENGLISH]) : [];
  // The anchors of each chapter, by its document's id. Only lists and edits need them.
  const anchors = new Map<string, ChapterAnchors>();
  const editing = { book: editedBook(task, anchors, manual), lists, edits, report: context.report };
  const index = new GeneralIndex(messages, (otherLang) => manual.messages(otherLang), editing);
  // Index each chapter's mentions (its terms, with their pages). The cache key has a hash of those,
  // and of the anchors that a list may name.
  const digests = chapters.map(({ file, ...chapter }) => {
    const stored = ChapterFile.read<SourceNotes>(file);
    const mentions = stored.mentions();
    index.add(chapter, mentions);
    const own = hasLists || edits.length > 0 ? anchorsOf(stored, chapter.lang) : undefined;
    if (own) anchors.set(chapter.document, own);
    return digestOf([chapter, mentions, own && [[...own.pages], own.untranslated]]);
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

/** Returns what the edits and the lists of subjects need to know: above all, each place's page. */
function editedBook(
  { lang, isWhole, chapters }: IndexTask,
  anchors: Map<string, ChapterAnchors>,
  manual: Manual,
): EditedBook {
  const byDocument = new Map(chapters.map((chapter) => [chapter.document, chapter]));
  const locate: EditedBook["locate"] = (place) => {
    // A place is `mod/core:documentroot`, or the website's `mod/core.html#documentroot`.
    const [, document = "", anchor] = /^(.*?)(?:\.html|\.xml)?(?:[:#](.*))?$/s.exec(place.trim())!;
    const chapter = byDocument.get(document);
    if (!chapter) return manual.sources.has(document, lang) ? "unprinted" : undefined;
    if (anchor === undefined) return { chapter, page: 0, lang: chapter.lang };
    const { pages, untranslated, isExcerpt } = anchors.get(document)!;
    const page = pages.get(anchor);
    if (page !== undefined) {
      return {
        chapter,
        page,
        anchor,
        lang: untranslated.includes(anchor) ? ENGLISH : chapter.lang,
      };
    }
    if (isExcerpt) return "unprinted"; // The book leaves out some of this chapter's sections.
    // A translation may be older than the section, so it falls back to the chapter's first page.
    return chapter.lang === ENGLISH ? undefined : { chapter, page: 0 };
  };
  // One capitalised word, such as "Nothing", is ordinary text and no name.
  const usesName = (name: string): boolean =>
    !/^\p{Lu}\p{Ll}*$/u.test(name) &&
    chapters.some(({ document: id, lang }) =>
      manual.reader.containsAnyOf(manual.sources.fileOf({ id, lang }) ?? "", [name]),
    );
  return { lang, isWhole, locate, usesName };
}

/** Where the anchors of one chapter are printed. */
interface ChapterAnchors {
  /** The page index of each anchor. */
  pages: Map<string, number>;
  /** The anchors in the English text that a translated chapter falls back on. */
  untranslated: string[];
  isExcerpt: boolean | undefined;
}

function anchorsOf(stored: ChapterFile<SourceNotes>, lang: string): ChapterAnchors {
  const { anchors, isExcerpt } = stored.summary();
  const pages = new Map(anchors.map(([name, { page }]) => [name, page]));
  return {
    pages,
    untranslated: lang === ENGLISH ? [] : stored.notes().untranslatedAnchors,
    isExcerpt,
  };
}

// book/ assembles one language's book: it has the chapters typeset, adds the cover, the table of
// contents and the index, and divides the whole into volumes. The result is a plan for merge/.
import { mergePlan } from "../documents/plan.js";
import type { SourceTree } from "../documents/source-tree.js";
import type { MergePlan, PlannedPdf } from "../model/merge-plan.js";
import { checkLicenceAddress, noticeSpans } from "../read/manual/copyright.js";
import type { ModuleFacts } from "../read/manual/modules.js";
import { typesetBackMatter } from "./back-matter.js";
import { typesetBody } from "./body.js";
import type { BookAdditions, BookContents } from "./book-contents.js";
import type { Book } from "./book.js";
import { listChapters } from "./chapters.js";
import { addFrontMatter, type TypesetVolume } from "./front-matter.js";
import { typesetChapters } from "./typeset-chapters.js";
import { divide } from "./volumes.js";

/** The physical form of a book, whatever it holds. */
interface BookFormat {
  /** The name of each volume's file. A book that is not divided has one. */
  volumeNames: string[];
  /** The user's own cover and appendices. */
  userPdfs?: PlannedPdf[];
  /** Whether a title page stands in place of the cover. */
  isCoverless?: boolean;
}

/** A book whose pages are all typeset, and which only has to be merged. */
interface TypesetBook {
  /** The plan for merging each volume. */
  plans: MergePlan[];
  bookParts: Book["bookParts"];
  /** The facts of the book's modules, from which an index can be printed on its own. */
  catalog: ModuleFacts[];
  result: BookAdditions["result"];
  /** Reports the broken links. It is left to the caller, who can run it during the merge. */
  checkReferences: () => Promise<unknown>;
}

/** Typesets a book. It aborts if a document cannot be typeset, so that no book has a gap. */
export async function typesetBook(
  tree: SourceTree,
  contents: BookContents,
  { volumeNames, userPdfs = [], isCoverless = false }: BookFormat,
): Promise<TypesetBook> {
  const { manual, run } = tree;
  const { lang, outline, isWhole } = contents;
  checkLicenceAddress(manual, tree.report);
  const { chapterPdfs, catalog } = await typesetChapters(contents, tree);
  const { frontChapters, coverLabels, contentsNotes, result } =
    await contents.additionsFor(chapterPdfs);
  const book: Book = {
    tree,
    messages: manual.messages(lang),
    notice: noticeSpans(manual, run.design.notice, lang),
    bookParts: listChapters(outline, chapterPdfs, lang, contentsNotes),
    isWhole,
    chapterPdfs,
    userPdfs,
    isCoverless,
    coverLabels,
    frontChapters,
  };
  const body = await typesetBody(book);
  const bodies = await divideAndAddIndex(body, volumeNames.length, book);
  const volumes = await addFrontMatter(bodies, book);
  return {
    plans: await plan(volumes, volumeNames, book),
    bookParts: book.bookParts,
    catalog,
    result,
    checkReferences: () => checkReferences(book),
  };
}

/**
 * Divides the body into volumes, and ends the last with the general index. With several volumes,
 * the index is typeset twice: once to learn its length, which decides where the volumes divide,
 * and again with the final page numbers.
 */
async function divideAndAddIndex(
  body: PlannedPdf[],
  count: number,
  book: Book,
): Promise<PlannedPdf[][]> {
  const trialIndex = count > 1 ? await typesetBackMatter(body, book) : [];
  const bodies = divide(body, trialIndex, count);
  const index = await typesetBackMatter(bodies.flat(), book);
  return bodies.with(-1, [...bodies.at(-1)!, ...index]);
}

/** Returns each volume's merge plan. A plan also lists the other volumes, to link into them. */
function plan(volumes: TypesetVolume[], names: string[], book: Book): Promise<MergePlan[]> {
  const { tree, notice } = book;
  const { lang } = book.messages;
  const publisher = { manual: tree.manual, manualTitle: tree.title(lang), notice };
  const named = volumes.map((volume, index) => ({ ...volume, name: names[index]! }));
  const plans = volumes.map(async (volume, index) => ({
    ...(await mergePlan({ kind: "book", lang, ...volume }, publisher, tree.run)),
    otherVolumes: named.toSpliced(index, 1),
  }));
  return Promise.all(plans);
}

function checkReferences({ tree, chapterPdfs, messages }: Book): Promise<unknown> {
  const { inventory, run, root } = tree;
  const documents = inventory.ids().filter((id) => inventory.sourceFor(id, messages.lang));
  const files = [...chapterPdfs.values()].map(({ id, file }) => ({ id, file }));
  return run.call("references", { chapterPdfs: files, documents }, { root });
}

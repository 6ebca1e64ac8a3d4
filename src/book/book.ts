// The state that the steps of a book's assembly share, once its chapters are typeset.
import { plannedPdfOf } from "../documents/plan.js";
import type { SourceTree } from "../documents/source-tree.js";
import type { Document, Span } from "../model/document.js";
import type { PlannedPdf } from "../model/merge-plan.js";
import type { Messages } from "../read/manual/messages.js";
import { orAbort } from "../run/log.js";
import type { SourceChapter } from "../tasks/source-chapter.js";
import type { BookAdditions } from "./book-contents.js";
import type { BookPart } from "./chapters.js";

/** A book whose chapters are typeset: the state shared by the steps that add the other pages. */
export interface Book extends Pick<BookAdditions, "coverLabels" | "frontChapters"> {
  tree: SourceTree;
  /** The translated labels, such as "Contents", in the book's language. */
  messages: Messages;
  /** The copyright notice. */
  notice: Span[];
  /** Whether the book has every document of the manual. */
  isWhole: boolean;
  bookParts: BookPart[];
  /** The intermediate PDF of each document, by its id. */
  chapterPdfs: Map<string, SourceChapter>;
  /** The user's own cover and appendices. */
  userPdfs: PlannedPdf[];
  /** Whether a title page stands in place of the cover. */
  isCoverless: boolean;
}

/** Typesets pages that have no source file, such as the cover, as an entry for the merge plan. */
export async function typesetGenerated(
  pages: Document,
  details: Parameters<typeof plannedPdfOf>[1],
  { tree }: Book,
): Promise<PlannedPdf> {
  const chapterPdf = orAbort(await tree.run.call("generated", pages, { root: tree.root }));
  return plannedPdfOf(chapterPdf, details);
}

// Describes what a book is to hold. `selection/` decides that from the options, and the rest of
// book/ only reads it.
import type { Document } from "../model/document.js";
import type { SourceName } from "../read/files/names.js";
import type { OutlinePart } from "../read/manual/outline.js";
import type { PrintResult } from "../run/types.js";
import type { SourceTask } from "../tasks/read.js";
import type { SourceChapter } from "../tasks/source-chapter.js";

/** The documents of one book, how each is to be typeset, and what goes in front of them. */
export interface BookContents {
  lang: string;
  /** The parts of the book, with their documents in order. */
  outline: OutlinePart[];
  /** Whether the book has every document of the manual. */
  isWhole: boolean;
  /** Whether the English document is printed in place of a translation that is broken. */
  fallsBackToEnglish: boolean;
  /** Returns extra options for typesetting a document, such as a version to compare it with. */
  taskOptionsFor: (source: SourceName) => Partial<SourceTask>;
  /**
   * Returns the additions, such as a list of changes. Call it once the chapters (by document id)
   * are typeset, since that list needs their titles and their comparisons with the old version.
   */
  additionsFor: (chapters: ReadonlyMap<string, SourceChapter>) => Promise<BookAdditions>;
}

/** What a book has beyond the manual's documents. All of it is empty for a plain book. */
export interface BookAdditions {
  /**
   * The chapters at the front, each with the name that links reach it by. They follow the table of
   * contents, except for an urgent one, which precedes it.
   */
  frontChapters: (Document & { name: string; isUrgent?: boolean })[];
  /** What the cover says of this kind of book. Each label is a headline and the lines under it. */
  coverLabels: string[][];
  /** Remarks for the table of contents, such as "new", by document id. */
  contentsNotes: ReadonlyMap<string, string> | undefined;
  /** What the front chapters say, as data for `--json` and the API. */
  result: Pick<PrintResult, "changes" | "directives" | "findings">;
}

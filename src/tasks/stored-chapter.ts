// Gets a chapter PDF from the cache or makes it, and copies it to the workspace (the run's
// temporary folder). A chapter PDF is the intermediate PDF of one document, before the merge.
import { randomUUID } from "node:crypto";
import { writeFileSync } from "node:fs";
import path from "node:path";
import { type Diagnostic, writingTo } from "../base/diagnostic.js";
import { getOrMake } from "../cache/cache.js";
import type { ChapterPdf, ChapterSummary } from "../model/chapter-pdf.js";
import { ChapterFile } from "../typeset/draw/chapter-file.js";
import type { TaskContext } from "./context.js";

/** The JSON data cached beside a chapter PDF, so a cache hit tells all that typesetting would. */
export interface ChapterNotes<Fields> {
  diagnostics: Diagnostic[];
  /** Fields to add to the returned `StoredChapter`, such as a document's id. */
  resultFields: Fields;
}

export interface StoredChapter extends Pick<
  ChapterSummary,
  "title" | "lang" | "pageCount" | "fonts"
> {
  file: string;
  /** A digest of all that is printed. An edit to a comment in the source does not change it. */
  digest: string;
}

/** A chapter PDF that has just been typeset, and is not yet stored. */
export interface NewChapter<Notes> {
  chapterPdf: ChapterPdf;
  notes: Notes;
}

interface ChapterRecipe<Notes> {
  key: () => unknown;
  isCurrent?: (notes: Notes) => boolean;
  make: () => Promise<NewChapter<Notes>>;
}

/** Gets or makes a chapter PDF, copies it to the workspace, and reports its diagnostics. */
export async function getOrTypesetChapter<Notes extends ChapterNotes<object>>(
  { cache, workspace, chapterCounts, report }: TaskContext,
  { key, isCurrent, make }: ChapterRecipe<Notes>,
): Promise<StoredChapter & Notes["resultFields"]> {
  let origin: keyof typeof chapterCounts = "cached";
  const bytes = await getOrMake(cache, {
    key,
    isCurrent: isCurrent && ((cached) => isCurrent(new ChapterFile<Notes>(cached).notes())),
    async make() {
      const { chapterPdf, notes } = await make();
      origin = "built";
      return ChapterFile.pack(chapterPdf, notes);
    },
  });
  // The run works from a copy, since another run may delete the cache's file at any time.
  const file = path.join(workspace, randomUUID());
  writingTo(path.dirname(workspace), () => writeFileSync(file, bytes));
  chapterCounts[origin]++;

  const stored = new ChapterFile<Notes>(bytes);
  const { diagnostics, resultFields } = stored.notes();
  const { title, lang, pageCount, fonts } = stored.summary();
  diagnostics.forEach(report);
  return { ...resultFields, file, title, lang, pageCount, fonts, digest: stored.digest() };
}

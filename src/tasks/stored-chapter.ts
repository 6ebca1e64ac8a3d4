// Gets a chapter PDF from the cache or makes it, and leaves a copy in the run's workspace. A
// chapter PDF is the intermediate PDF of one document or of generated pages, before the merge.
import { randomUUID } from "node:crypto";
import { writeFileSync } from "node:fs";
import path from "node:path";
import { type Diagnostic, writingTo } from "../base/diagnostic.js";
import { getOrMake } from "../cache/cache.js";
import type { ChapterPdf, ChapterSummary } from "../model/chapter-pdf.js";
import { ChapterFile } from "../typeset/draw/chapter-file.js";
import type { TaskContext } from "./context.js";

/** The data stored with a chapter PDF, so that a cached PDF tells all that a new PDF would. */
export interface ChapterNotes<Info> {
  diagnostics: Diagnostic[];
  /** Extra fields for the task's result. */
  info: Info;
}

/** A chapter PDF that is ready in the workspace. */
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

/** How to find a chapter PDF in the cache, check that it is still current, or make it. */
interface ChapterRecipe<Notes> {
  key: () => unknown;
  isCurrent?: (notes: Notes) => boolean;
  make: () => Promise<NewChapter<Notes>>;
}

/** Gets or makes a chapter PDF, copies it to the workspace, and reports its diagnostics. */
export async function getOrTypesetChapter<Notes extends ChapterNotes<object>>(
  { cache, workspace, chapterCounts, report }: TaskContext,
  { key, isCurrent, make }: ChapterRecipe<Notes>,
): Promise<StoredChapter & Notes["info"]> {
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
  // The run works from a copy, which another run's pruning cannot take away.
  const file = path.join(workspace, randomUUID());
  writingTo(path.dirname(workspace), () => writeFileSync(file, bytes));
  chapterCounts[origin]++;

  const stored = new ChapterFile<Notes>(bytes);
  const { diagnostics, info } = stored.notes();
  const { title, lang, pageCount, fonts } = stored.summary();
  diagnostics.forEach(report);
  return { ...info, file, title, lang, pageCount, fonts, digest: stored.digest() };
}

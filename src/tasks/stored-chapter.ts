// A part from the cache, or else newly made, left in the workspace.
import { randomUUID } from "node:crypto";
import { writeFileSync } from "node:fs";
import path from "node:path";
import { type Diagnostic, writingTo } from "../base/diagnostic.js";
import { getOrMake } from "../cache/cache.js";
import type { ChapterPdf, ChapterSummary } from "../model/chapter-pdf.js";
import { ChapterFile } from "../typeset/draw/chapter-file.js";
import type { TaskContext } from "./context.js";

/** What is kept with a part, so that one from the cache tells all that a fresh one would. */
export interface ChapterNotes<Info> {
  diagnostics: Diagnostic[];
  /** What the task's caller is told. */
  info: Info;
}

/** A part that lies ready in the workspace. */
export interface StoredChapter extends Pick<
  ChapterSummary,
  "title" | "lang" | "pageCount" | "fonts"
> {
  file: string;
  /** Of all that is printed. */
  digest: string;
}

export interface NewChapter<Notes> {
  chapterPdf: ChapterPdf;
  notes: Notes;
}

interface ChapterRecipe<Notes> {
  key: () => unknown;
  isCurrent?: (notes: Notes) => boolean;
  make: () => Promise<NewChapter<Notes>>;
}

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

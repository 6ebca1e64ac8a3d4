// The task that typesets a generated document: one with no source file, such as the cover. The
// result is a chapter PDF, an intermediate file that is later merged into the book.
import type { Block, Document } from "../model/document.js";
import type { TaskContext } from "./context.js";
import {
  type NewChapter,
  type ChapterNotes,
  type StoredChapter,
  getOrTypesetChapter,
} from "./stored-chapter.js";
import { missingGlyphWarning, typeset } from "./typeset.js";

export function getOrTypesetGenerated(
  document: Document,
  context: TaskContext,
): Promise<StoredChapter> {
  // The cache key is the document itself, with each logo's id in place of its many bytes. A cover
  // keeps its content in bands, which are horizontal stripes of the page.
  const withImageIds = (blocks: Block[]): unknown[] =>
    blocks.map((block) => (block.kind === "figure" ? { ...block, image: block.image.id } : block));
  const bands = document.bands?.map((band) => ({ ...band, blocks: withImageIds(band.blocks) }));
  return getOrTypesetChapter(context, {
    key: () => ({ ...document, blocks: withImageIds(document.blocks), bands }),
    make: () => typesetGenerated(document, {}, context),
  });
}

/**
 * Typesets a generated document without the cache. `notes` is the JSON to cache beside the PDF: the
 * warnings, and any `resultFields` that a cache hit must give back, such as `{ isLast: true }`.
 */
export async function typesetGenerated<Fields>(
  document: Document,
  resultFields: Fields,
  context: TaskContext,
): Promise<NewChapter<ChapterNotes<Fields>>> {
  const { chapterPdf, missingCharacters } = await typeset(document, context);
  const diagnostics = missingCharacters.map((codePoint) => missingGlyphWarning(codePoint));
  return { chapterPdf, notes: { resultFields, diagnostics } };
}

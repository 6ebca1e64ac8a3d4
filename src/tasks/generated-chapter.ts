// The task that typesets generated pages, which have no source file, such as the cover.
import type { Block, Document } from "../model/document.js";
import type { TaskContext } from "./context.js";
import {
  type NewChapter,
  type ChapterNotes,
  type StoredChapter,
  getOrTypesetChapter,
} from "./stored-chapter.js";
import { missingGlyph, typeset } from "./typeset.js";

/** Returns the chapter PDF of a generated document, from the cache if possible. */
export function getOrTypesetGenerated(
  document: Document,
  context: TaskContext,
): Promise<StoredChapter> {
  // The cache key has a logo's id in place of its bytes, which are large.
  const withImageIds = (blocks: Block[]): unknown[] =>
    blocks.map((block) => (block.kind === "figure" ? { ...block, image: block.image.id } : block));
  const bands = document.bands?.map((band) => ({ ...band, blocks: withImageIds(band.blocks) }));
  return getOrTypesetChapter(context, {
    key: () => ({ ...document, blocks: withImageIds(document.blocks), bands }),
    make: () => typesetGenerated(document, {}, context),
  });
}

/** Typesets a generated document without the cache. `info` goes into the chapter PDF's notes. */
export async function typesetGenerated<Info>(
  document: Document,
  info: Info,
  context: TaskContext,
): Promise<NewChapter<ChapterNotes<Info>>> {
  const { chapterPdf, missingCharacters } = await typeset(document, context);
  const diagnostics = missingCharacters.map((codePoint) => missingGlyph(codePoint));
  return { chapterPdf, notes: { info, diagnostics } };
}

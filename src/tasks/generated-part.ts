// From pages that a book writes itself to a part.
import { digestOf } from "../base/digest.js";
import type { IndexedChapter } from "../general-index/entries.js";
import { GeneralIndex } from "../general-index/general-index.js";
import type { Block, Document } from "../model/document.js";
import { SummaryFile } from "../typeset/draw/summary-file.js";
import type { TaskContext } from "./context.js";
import { type MadePart, missingGlyph, type ReadyPart, storedPart, typeset } from "./stored-part.js";

export interface IndexTask {
  root: string;
  lang: string;
  chapters: (IndexedChapter & Pick<ReadyPart, "file" | "mentionsDigest">)[];
}

export function generatedPart(document: Document, context: TaskContext): Promise<ReadyPart> {
  // A logo counts by its id.
  const keyed = (blocks: Block[]): unknown[] =>
    blocks.map((block) => (block.kind === "figure" ? { ...block, image: block.image.id } : block));
  const bands = document.bands?.map((band) => ({ ...band, blocks: keyed(band.blocks) }));
  return storedPart(context, {
    key: () => ({ ...document, blocks: keyed(document.blocks), bands }),
    make: () => makePart(document, context),
  });
}

/** The general index. A very long one comes in several parts, so that memory stays flat. */
export async function indexParts(
  { root, lang, chapters }: IndexTask,
  context: TaskContext,
): Promise<ReadyPart[]> {
  const manual = context.manualAt(root);
  const { value: messages, inputs } = manual.files.trace(() => manual.messages(lang));
  const origin = digestOf([lang, inputs, chapters.map((each) => ({ ...each, file: undefined }))]);

  let index: GeneralIndex | undefined;
  const make = async (number: number): Promise<MadePart> => {
    if (!index) {
      index = new GeneralIndex(messages, (other) => manual.messages(other));
      for (const chapter of chapters) {
        index.add(chapter, SummaryFile.beside(chapter.file).mentions());
      }
    }
    const { part, notes } = await makePart(index.document(number), context);
    return { part, notes: { ...notes, hasSequel: number + 1 < index.partCount } };
  };
  const parts: ReadyPart[] = [];
  do {
    const number = parts.length;
    parts.push(
      await storedPart(context, { key: () => [origin, number], make: () => make(number) }),
    );
  } while (parts.at(-1)!.hasSequel);
  return parts;
}

async function makePart(document: Document, context: TaskContext): Promise<MadePart> {
  const { part, missing } = await typeset(document, context);
  const diagnostics = missing.map((codePoint) => missingGlyph(codePoint));
  return { part, notes: { id: "", diagnostics } };
}

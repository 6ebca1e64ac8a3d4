import { digestOf } from "../base/digest.js";
import type { IndexedChapter } from "../general-index/entries.js";
import { PartFile } from "../typeset/draw/part-file.js";
import type { TaskContext } from "./context.js";
import { setGenerated } from "./generated-part.js";
import { type ReadyPart, storedPart } from "./stored-part.js";

interface IndexTask {
  root: string;
  lang: string;
  chapters: (IndexedChapter & { file: string })[];
}

/** The general index, if the chapters have anything for one. A very long one has several parts, so that memory stays flat. */
export async function indexParts(
  { root, lang, chapters }: IndexTask,
  context: TaskContext,
): Promise<ReadyPart[]> {
  const { GeneralIndex } = await import("../general-index/general-index.js");
  const manual = context.manualAt(root);
  const { value: messages, inputs } = manual.files.trace(() => manual.messages(lang));
  const index = new GeneralIndex(messages, (other) => manual.messages(other));
  const digests = chapters.map(({ file, ...chapter }) => {
    const mentions = PartFile.read(file).mentions();
    index.add(chapter, mentions);
    return digestOf([chapter, mentions]);
  });

  const parts: ReadyPart[] = [];
  for (let isDone = index.isEmpty(); !isDone;) {
    const number = parts.length;
    const part = await storedPart(context, {
      key: () => [lang, inputs, digests, number],
      make: () =>
        setGenerated(index.document(number), { isLast: number + 1 === index.partCount }, context),
    });
    parts.push(part);
    isDone = part.isLast;
  }
  return parts;
}

// The tasks that typeset a source file as a chapter PDF (the intermediate PDF of one document,
// before the merge), and check the links between chapter PDFs.
import { type Diagnostic, type DiagnosticPosition, warning } from "../base/diagnostic.js";
import type { Comparison } from "../changes/list.js";
import type { Reference } from "../model/document.js";
import { isInModuleFolder } from "../read/files/names.js";
import type { ModuleFacts } from "../read/manual/modules.js";
import { brokenReferences } from "../read/manual/references.js";
import type { Inputs } from "../read/source/sandbox.js";
import type { SourceText } from "../read/source/source-text.js";
import { ChapterFile } from "../typeset/draw/chapter-file.js";
import type { TaskContext } from "./context.js";
import { convertOptionsFor, type SourceTask } from "./read.js";
import {
  type NewChapter,
  type ChapterNotes,
  type StoredChapter,
  getOrTypesetChapter,
} from "./stored-chapter.js";
import { missingGlyphWarning, typeset } from "./typeset.js";

/** What is learnt about a document by reading it, apart from its text. */
interface DocumentInfo {
  id: string;
  /** Whether the document is a translation that is marked as outdated. */
  outdated: boolean;
  /** Whether the document is a generated index with nothing to list. */
  isEmpty?: boolean;
  module?: ModuleFacts;
  comparison?: Comparison;
}

/** The JSON data that is cached beside the chapter PDF of a source. */
export interface SourceNotes extends ChapterNotes<DocumentInfo> {
  references: Reference[];
  /** The anchors of the whole document, if only some of its sections were typeset. */
  anchors?: string[];
  /** The anchors in the English text that a translation prints where it has none of its own. */
  untranslatedAnchors: string[];
  /** Whether it is a generated index of only some modules, and so lacks some of its anchors. */
  isPartialIndex?: boolean;
  /** The files that were read or looked for. A cached PDF is used only if they are unchanged. */
  inputs: Inputs;
  /** The files that were read or looked for in the earlier version of the manual. */
  earlierInputs?: Inputs;
}

export type SourceChapter = StoredChapter & DocumentInfo;

/** Returns the chapter PDF of a source, from the cache if possible. */
export function typesetSource(task: SourceTask, context: TaskContext): Promise<SourceChapter> {
  const { root, parentManual, since, ...keyOptions } = task;
  const { files } = context.manualAt(root);
  // A file outside its manual also reads that manual's folder, which `isCurrent` does not check. So
  // its chapter PDF is not cached.
  const cache = parentManual === undefined ? context.cache : undefined;
  return getOrTypesetChapter<SourceNotes>(
    { ...context, cache },
    {
      key: () => [keyOptions, files.digestOf(task.file), since && { ...since, root: undefined }],
      isCurrent: ({ inputs, earlierInputs = {} }) =>
        files.isUnchanged(inputs) &&
        (!since || context.manualAt(since.root).files.isUnchanged(earlierInputs)),
      make: () => makeChapter(task, context),
    },
  );
}

/** Reads a source and typesets it. The diagnostics are returned, to be cached with the PDF. */
async function makeChapter(
  task: SourceTask,
  context: TaskContext,
): Promise<NewChapter<SourceNotes>> {
  const { since, book, repositoryDocuments } = task;
  const diagnostics: Diagnostic[] = [];
  const options = convertOptionsFor(task, {
    ...context,
    report: (diagnostic) => diagnostics.push(diagnostic),
  });
  // Convert the source into blocks (paragraphs, tables, …). With `since`, also mark its changes.
  const { convertDocument } = await import("../read/content/convert.js");
  const result = since
    ? (await import("../changes/compare.js")).convertAndCompare(
        options,
        since,
        context.manualAt(since.root),
      )
    : { ...options.manual.files.trace(() => convertDocument(options)), comparison: undefined };
  const { value: converted, comparison, ...inputs } = result;

  const { id, document, references, outdated, imagePositions, sources, untranslatedAnchors } =
    converted;
  if (book && context.design.generalIndex) {
    const { markStatusCodes } = await import("../general-index/status-codes.js");
    markStatusCodes(document, (lang) => options.manual.messages(lang));
  }
  const { chapterPdf, missingCharacters, flaws } = await typeset(document, context);
  for (const [image, flaw] of flaws) {
    diagnostics.push(warning("svg", flaw, imagePositions.get(image)));
  }
  for (const codePoint of missingCharacters) {
    diagnostics.push(missingGlyphWarning(codePoint, positionOfCharacter(codePoint, sources)));
  }
  const anchors = document.isExcerpt ? converted.anchors : undefined;
  // A book lists the modules in `mod/`, or any module if this is a module's own repository.
  const module =
    book && (repositoryDocuments ?? isInModuleFolder(id)) ? converted.module : undefined;
  const resultFields = { id, outdated, isEmpty: converted.isEmpty, module, comparison };
  const notes = { resultFields, diagnostics, references, anchors, untranslatedAnchors, ...inputs };
  return { chapterPdf, notes: { ...notes, isPartialIndex: task.isCatalogPartial } };
}

/** Returns where a character first occurs in the sources, or else the first source's start. */
function positionOfCharacter(codePoint: number, sources: SourceText[]): DiagnosticPosition {
  const position = sources.map((source) => source.findCharacter(codePoint)).find(Boolean);
  return position ?? sources[0]!.position(0);
}

/**
 * Reports the broken links in the chapter PDFs. `documents` has the ids of all the manual's
 * documents, if known. An anchor is checked only if all the anchors of its document are known.
 */
export function checkReferences(
  task: { chapterPdfs: Pick<SourceChapter, "id" | "file">[]; documents?: string[] },
  { report }: TaskContext,
): void {
  const { chapterPdfs, documents } = task;
  const anchors = new Map<string, Set<string>>();
  for (const { id, file } of chapterPdfs) {
    const stored = ChapterFile.read<SourceNotes>(file);
    const notes = stored.notes();
    if (notes.isPartialIndex) continue;
    anchors.set(id, new Set(notes.anchors ?? stored.summary().anchors.map(([name]) => name)));
  }
  const targets = { documents: documents && new Set(documents), anchors };
  for (const { file } of chapterPdfs) {
    const { references } = ChapterFile.read<SourceNotes>(file).notes();
    brokenReferences(references, targets).forEach(report);
  }
}

// From a source to a part.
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
import { missingGlyph, typeset } from "./typeset.js";

/** What reading a document told, beside its text. */
interface DocumentInfo {
  id: string;
  outdated: boolean;
  isEmpty?: boolean;
  module?: ModuleFacts;
  comparison?: Comparison;
}

interface SourceNotes extends ChapterNotes<DocumentInfo> {
  references: Reference[];
  /** Those of an excerpt's whole document. */
  anchors?: string[];
  inputs: Inputs;
  earlierInputs?: Inputs;
}

export type SourceChapter = StoredChapter & DocumentInfo;

export function typesetSource(task: SourceTask, context: TaskContext): Promise<SourceChapter> {
  const { root, home, since, ...keyOptions } = task;
  const { files } = context.manualAt(root);
  // The inputs in another folder could not be checked, so such a part is not cached.
  const cache = home === undefined ? context.cache : undefined;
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

async function makeChapter(
  task: SourceTask,
  context: TaskContext,
): Promise<NewChapter<SourceNotes>> {
  const { since, book, own } = task;
  const diagnostics: Diagnostic[] = [];
  const options = convertOptionsFor(task, {
    ...context,
    report: (diagnostic) => diagnostics.push(diagnostic),
  });
  const { convertDocument } = await import("../read/content/convert.js");
  const {
    value: converted,
    comparison,
    ...inputs
  } = since
    ? (await import("../changes/compare.js")).convertAndCompare(
        options,
        since,
        context.manualAt(since.root),
      )
    : { ...options.manual.files.trace(() => convertDocument(options)), comparison: undefined };

  const { id, document, references, outdated, imagePositions, sources } = converted;
  if (book && context.design.generalIndex) {
    const { findSubjects } = await import("../general-index/find-subjects.js");
    findSubjects(document, (lang) => options.manual.messages(lang));
  }
  const { chapterPdf, missing, flaws } = await typeset(document, context);
  for (const [image, flaw] of flaws)
    diagnostics.push(warning("svg", flaw, imagePositions.get(image)));
  for (const codePoint of missing) {
    diagnostics.push(missingGlyph(codePoint, positionOfCharacter(codePoint, sources)));
  }
  const anchors = document.isExcerpt ? converted.anchors : undefined;
  const module = book && (own ?? isInModuleFolder(id)) ? converted.module : undefined;
  const info = { id, outdated, isEmpty: converted.isEmpty, module, comparison };
  return { chapterPdf, notes: { info, diagnostics, references, anchors, ...inputs } };
}

function positionOfCharacter(codePoint: number, sources: SourceText[]): DiagnosticPosition {
  const position = sources.map((source) => source.findCharacter(codePoint)).find(Boolean);
  return position ?? sources[0]!.position(0);
}

export function checkReferences(
  {
    chapterPdfs,
    documents,
  }: { chapterPdfs: Pick<SourceChapter, "id" | "file">[]; documents?: string[] },
  { report }: TaskContext,
): void {
  const anchorsOf = (file: string): Set<string> => {
    const chapterPdf = ChapterFile.read<SourceNotes>(file);
    return new Set(
      chapterPdf.notes().anchors ?? chapterPdf.summary().anchors.map(([name]) => name),
    );
  };
  const anchors = new Map(chapterPdfs.map(({ id, file }) => [id, anchorsOf(file)]));
  const targets = { documents: documents && new Set(documents), anchors };
  for (const { file } of chapterPdfs) {
    brokenReferences(ChapterFile.read<SourceNotes>(file).notes().references, targets).forEach(
      report,
    );
  }
}

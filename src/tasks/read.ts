// The tasks that read sources and set nothing.
import { type Report, warning } from "../base/diagnostic.js";
import type { EarlierSource } from "../changes/earlier-version.js";
import type { Comparison } from "../changes/list.js";
import { allBlocks } from "../model/blocks.js";
import type { Reference } from "../model/document.js";
import type { Setting } from "../read/content/context.js";
import type { Converted } from "../read/content/convert.js";
import { parseHtmlName } from "../read/html/names.js";
import type { ModuleFacts } from "../read/manual/modules.js";
import { brokenReferences } from "../read/manual/references.js";
import { SummaryFile } from "../typeset/draw/summary-file.js";
import type { TaskContext } from "./context.js";
import { type PartNotes, type ReadyPart, typeset } from "./stored-part.js";

/** One source, and how it is to be printed. */
export interface SourceTask extends Omit<Setting, "manual" | "home" | "inBook" | "report"> {
  /** The folder that `file` lies in, and that nothing is read outside of. */
  root: string;
  /** The manual whose labels and version hold for a file outside it. */
  home?: string;
  /** For a book: the whole manual, or the ids that a smaller book has. */
  book?: "whole" | string[];
  since?: EarlierSource;
}

export interface Survey {
  id: string;
  title: string;
  anchors: string[];
  references: Reference[];
  module: ModuleFacts | undefined;
}

export function settingOf(task: SourceTask, context: TaskContext): Setting {
  const { book, lang } = task;
  const manual = context.manualAt(task.root);
  // It asks about single files, so that a part depends only on the documents that it links to.
  const inManual = (id: string): boolean => manual.sources.has(id, lang);
  return {
    ...task,
    manual,
    home: task.home === undefined ? undefined : context.manualAt(task.home),
    website: context.baseUrl ?? task.website,
    inBook: book === "whole" ? inManual : book && ((id) => book.includes(id)),
    report: context.report,
  };
}

export async function survey(task: SourceTask, context: TaskContext): Promise<Survey> {
  const { convertDocument } = await import("../read/content/convert.js");
  const converted = convertDocument(settingOf(task, context));
  for (const place of converted.undescribed) {
    const message = "the picture has no alternative text; describe it in alt";
    context.report(warning("missing-alt", message, place));
  }
  const { id, document, anchors, references, module } = converted;
  await tryFigures(converted, context);
  return { id, title: document.title, anchors, references, module };
}

/** Only drawing an SVG shows whether it can be drawn. */
async function tryFigures(
  { document, imagePlaces }: Converted,
  context: TaskContext,
): Promise<void> {
  const blocks = [...allBlocks(document.blocks)].filter(
    (block) => block.kind === "figure" && block.image.format === "svg",
  );
  if (blocks.length === 0) return;
  const { flaws } = await typeset({ title: "", lang: document.lang, blocks }, context);
  for (const [image, flaw] of flaws) context.report(warning("svg", flaw, imagePlaces.get(image)));
}

export async function compareSource(task: SourceTask, context: TaskContext): Promise<Comparison> {
  const { convertAndCompare } = await import("../changes/compare.js");
  const { root } = task.since!;
  return convertAndCompare(settingOf(task, context), task.since!, context.manualAt(root))
    .comparison;
}

/** Reads a document, validates it against its DTD, and looks for slips. */
export async function checkSource(task: SourceTask, context: TaskContext): Promise<Survey> {
  const unknown = new Set<string>();
  const report: Report = (diagnostic) => {
    if (diagnostic.code === "unknown-element") unknown.add(/<(.*?)>/.exec(diagnostic.message)![1]!);
    context.report(diagnostic);
  };
  const found = await survey(task, { ...context, report });
  await holdAgainstDtd(task, context, unknown);
  if (parseHtmlName(task.file)) return found;

  const { reportSlips } = await import("../read/content/slips.js");
  const { manual, home = manual } = settingOf(task, context);
  reportSlips(
    manual.parse(task.file, () => {}, home).root,
    home,
    home.messages(task.lang),
    context.report,
  );
  return found;
}

type FileTask = Pick<SourceTask, "root" | "file">;

/** For XML that is no document. Our parser goes first, as it holds entities within the limits. */
export async function validateFile(task: FileTask, context: TaskContext): Promise<void> {
  context.manualAt(task.root).parse(task.file, () => {});
  await holdAgainstDtd(task, context);
}

async function holdAgainstDtd(
  { root, file }: FileTask,
  context: TaskContext,
  reported?: Set<string>,
): Promise<void> {
  if (parseHtmlName(file)) return;
  const { validate } = await import("../read/xml/validate.js");
  validate(context.manualAt(root).files, file, context.report, reported);
}

export function checkReferences(
  { parts, documents }: { parts: Pick<ReadyPart, "id" | "file">[]; documents?: string[] },
  { report }: TaskContext,
): void {
  const anchorsOf = (file: string): Set<string> => {
    const beside = SummaryFile.beside<PartNotes>(file);
    return new Set(beside.notes().anchors ?? beside.summary().anchors.map(([name]) => name));
  };
  const anchors = new Map(parts.map(({ id, file }) => [id, anchorsOf(file)]));
  const targets = { documents: documents && new Set(documents), anchors };
  for (const { file } of parts) {
    const { references = [] } = SummaryFile.beside<PartNotes>(file).notes();
    brokenReferences(references, targets).forEach(report);
  }
}

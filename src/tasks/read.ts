// The tasks that read a source file but make no PDF, and the input of every task on a source file.
import { warning } from "../base/diagnostic.js";
import type { EarlierSource } from "../changes/compare.js";
import type { Comparison } from "../changes/list.js";
import { allBlocks } from "../model/blocks.js";
import type { Reference } from "../model/document.js";
import type { ConvertOptions } from "../read/content/context.js";
import type { ConvertedDocument } from "../read/content/convert.js";
import type { SuspectName } from "../read/content/mistakes.js";
import type { ModuleFacts } from "../read/manual/modules.js";
import type { TaskContext } from "./context.js";
import { typeset } from "./typeset.js";

/** A book of up to this many documents seldom reaches page 1,000, even on small paper. */
const MAX_FEW_DOCUMENTS = 20;

/** The input of a task that works on one source: the file, and how it is to be printed. */
export interface SourceTask extends Omit<
  ConvertOptions,
  "manual" | "parentManual" | "inBook" | "hasFewPages" | "report"
> {
  /** The folder that `file` is relative to. No file outside it is read. */
  root: string;
  /** The folder of the manual whose labels and version apply, if the file lies outside it. */
  parentManual?: string;
  /** The documents in the same book: the whole manual, or a list of ids. Unset outside a book. */
  book?: "whole" | string[];
  /** The earlier version of the source, to compare with. */
  since?: EarlierSource;
}

/** A survey is what cross-checks need to know of a document, such as its anchors and links. */
export interface Survey {
  id: string;
  title: string;
  anchors: string[];
  references: Reference[];
  module: ModuleFacts | undefined;
  /** Words that may be mistakes, which `check` has yet to look up among the manual's directives. */
  names?: SuspectName[];
}

/** Turns a task's plain data into the options for `convertDocument`, which reads the source. */
export function convertOptionsFor(task: SourceTask, context: TaskContext): ConvertOptions {
  const { book, lang } = task;
  const manual = context.manualAt(task.root);
  // Looking for one file at a time, instead of listing the manual, keeps a cached chapter valid
  // when a document that it does not link to comes or goes.
  const inManual = (id: string): boolean => manual.sources.has(id, lang);
  return {
    ...task,
    manual,
    parentManual: task.parentManual === undefined ? undefined : context.manualAt(task.parentManual),
    website: context.baseUrl ?? task.website,
    inBook: book === "whole" ? inManual : book && ((id) => book.includes(id)),
    hasFewPages: book !== "whole" && (book?.length ?? 1) <= MAX_FEW_DOCUMENTS,
    report: context.report,
  };
}

/** Reads a source, reports its faults, and returns its survey. */
export async function surveySource(task: SourceTask, context: TaskContext): Promise<Survey> {
  const { convertDocument } = await import("../read/content/convert.js");
  return surveyOf(convertDocument(convertOptionsFor(task, context)), context);
}

/** Returns the survey of a converted document, and warns of faults in its pictures. */
export async function surveyOf(
  converted: ConvertedDocument,
  context: TaskContext,
): Promise<Survey> {
  for (const position of converted.picturesWithoutAlt) {
    const message = "the picture has no alternative text; describe it in alt";
    context.report(warning("missing-alt", message, position));
  }
  const { id, document, anchors, references, module } = converted;
  await checkSvgFigures(converted, context);
  return { id, title: document.title, anchors, references, module };
}

/** Typesets a document's SVG figures and warns of their flaws, which only drawing reveals. */
async function checkSvgFigures(
  { document, imagePositions }: ConvertedDocument,
  context: TaskContext,
): Promise<void> {
  const blocks = [...allBlocks(document.blocks)].filter(
    (block) => block.kind === "figure" && block.image.format === "svg",
  );
  if (blocks.length === 0) return;
  const { flaws } = await typeset({ title: "", lang: document.lang, blocks }, context);
  for (const [image, flaw] of flaws) {
    context.report(warning("svg", flaw, imagePositions.get(image)));
  }
}

/** Compares a source with its earlier version. The task must have `since`. */
export async function compareSource(task: SourceTask, context: TaskContext): Promise<Comparison> {
  const { convertAndCompare } = await import("../changes/compare.js");
  const since = task.since!;
  const options = convertOptionsFor(task, context);
  return convertAndCompare(options, since, context.manualAt(since.root)).comparison;
}

// The tasks that read sources and set nothing.
import { warning } from "../base/diagnostic.js";
import type { EarlierSource } from "../changes/compare.js";
import type { Comparison } from "../changes/list.js";
import { allBlocks } from "../model/blocks.js";
import type { Reference } from "../model/document.js";
import type { ConvertOptions } from "../read/content/context.js";
import type { Converted } from "../read/content/convert.js";
import type { NameInUse } from "../read/content/mistakes.js";
import type { ModuleFacts } from "../read/manual/modules.js";
import type { TaskContext } from "./context.js";
import { typeset } from "./typeset.js";

/** One source, and how it is to be printed. */
export interface SourceTask extends Omit<ConvertOptions, "manual" | "home" | "inBook" | "report"> {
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
  /** For a check: the names that are still to be looked up. */
  names?: NameInUse[];
}

export function convertOptionsFor(task: SourceTask, context: TaskContext): ConvertOptions {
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

export async function surveySource(task: SourceTask, context: TaskContext): Promise<Survey> {
  const { convertDocument } = await import("../read/content/convert.js");
  return surveyOf(convertDocument(convertOptionsFor(task, context)), context);
}

export async function surveyOf(converted: Converted, context: TaskContext): Promise<Survey> {
  for (const position of converted.undescribed) {
    const message = "the picture has no alternative text; describe it in alt";
    context.report(warning("missing-alt", message, position));
  }
  const { id, document, anchors, references, module } = converted;
  await checkSvgFigures(converted, context);
  return { id, title: document.title, anchors, references, module };
}

/** Only drawing an SVG shows whether it can be drawn. */
async function checkSvgFigures(
  { document, imagePositions }: Converted,
  context: TaskContext,
): Promise<void> {
  const blocks = [...allBlocks(document.blocks)].filter(
    (block) => block.kind === "figure" && block.image.format === "svg",
  );
  if (blocks.length === 0) return;
  const { flaws } = await typeset({ title: "", lang: document.lang, blocks }, context);
  for (const [image, flaw] of flaws)
    context.report(warning("svg", flaw, imagePositions.get(image)));
}

export async function compareSource(task: SourceTask, context: TaskContext): Promise<Comparison> {
  const { convertAndCompare } = await import("../changes/compare.js");
  const { root } = task.since!;
  return convertAndCompare(convertOptionsFor(task, context), task.since!, context.manualAt(root))
    .comparison;
}

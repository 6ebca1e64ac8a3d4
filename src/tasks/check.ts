// The tasks that look for the faults of one file.
import type { Diagnostic } from "../base/diagnostic.js";
import { parseHtmlName } from "../read/html/names.js";
import type { Inputs } from "../read/source/sandbox.js";
import type { TaskContext } from "./context.js";
import { convertOptionsFor, type SourceTask, type Survey, surveyOf } from "./read.js";

export interface CheckedSource {
  /** The anchors, links and other facts that are later checked against other documents. */
  survey: Survey;
  diagnostics: Diagnostic[];
  /** The files that the result depends on, by which a cached result can be checked. */
  inputs: Inputs;
}

/**
 * Reads a document and returns its faults. XML is also validated against its DTD, and searched for
 * a writer's likely mistakes and for what would stop httpd's own build.
 */
export async function checkSource(
  task: SourceTask,
  taskContext: TaskContext,
): Promise<CheckedSource> {
  const { convertDocument } = await import("../read/content/convert.js");
  const { reportMistakes } = await import("../read/content/mistakes.js");
  const { reportBuildStops } = await import("../read/content/build-stops.js");
  const { validate } = await import("../read/xml/validate.js");
  const diagnostics: Diagnostic[] = [];
  const report = (diagnostic: Diagnostic): void => {
    diagnostics.push(diagnostic);
  };
  const context = { ...taskContext, report };
  const options = convertOptionsFor(task, context);
  const { manual, parentManual = manual } = options;

  const { value, inputs } = manual.files.trace(() => {
    const converted = convertDocument(options);
    if (parseHtmlName(task.file)) return { converted };
    const hasDtd = validate(manual.files, task.file, report, converted.unknownElements);
    reportBuildStops(converted.root, manual, hasDtd, report);
    const names = reportMistakes(converted.root, parentManual.messages(task.lang), report);
    return { converted, names };
  });
  const survey = { ...(await surveyOf(value.converted, context)), names: value.names };
  return { survey, diagnostics, inputs };
}

/** Validates an XML file that is not a document against its DTD. An HTML file is only parsed. */
export async function validateFile(
  { root, file }: Pick<SourceTask, "root" | "file">,
  context: TaskContext,
): Promise<void> {
  const manual = context.manualAt(root);
  // Our parser goes before the validator, because our parser limits the expansion of entities.
  manual.parse(file, () => {});
  if (parseHtmlName(file)) return;
  const { validate } = await import("../read/xml/validate.js");
  validate(manual.files, file, context.report);
}

// The tasks that look for the faults of one file.
import type { Diagnostic } from "../base/diagnostic.js";
import { parseHtmlName } from "../read/html/names.js";
import type { Inputs } from "../read/source/sandbox.js";
import type { TaskContext } from "./context.js";
import { convertOptionsFor, type SourceTask, type Survey, surveyOf } from "./read.js";

export interface Checked {
  survey: Survey;
  diagnostics: Diagnostic[];
  /** What it depends on. */
  inputs: Inputs;
}

/** Reads a document, validates it against its DTD, and looks for slips. */
export async function checkSource(task: SourceTask, taskContext: TaskContext): Promise<Checked> {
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
  const { manual, home = manual } = options;

  const { value, inputs } = manual.files.trace(() => {
    const converted = convertDocument(options);
    if (parseHtmlName(task.file)) return { converted };
    const hasDtd = validate(manual.files, task.file, report, converted.unknownElements);
    reportBuildStops(converted.root, manual, hasDtd, report);
    return { converted, names: reportMistakes(converted.root, home.messages(task.lang), report) };
  });
  const survey = { ...(await surveyOf(value.converted, context)), names: value.names };
  return { survey, diagnostics, inputs };
}

/** For XML that is no document. Our parser goes first, as it holds entities within the limits. */
export async function validateFile(
  { root, file }: Pick<SourceTask, "root" | "file">,
  context: TaskContext,
): Promise<void> {
  const manual = context.manualAt(root);
  manual.parse(file, () => {});
  if (parseHtmlName(file)) return;
  const { validate } = await import("../read/xml/validate.js");
  validate(manual.files, file, context.report);
}

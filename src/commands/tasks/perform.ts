// Carries out tasks, on whichever thread calls it.
import { type Diagnostic, type Report, toDiagnostic, warning } from "../../base/diagnostic.js";
import { LIMITS } from "../../base/limits.js";
import { parseHtmlName } from "../../read/html/names.js";
import { brokenReferences } from "../../read/manual/references.js";
import { SummaryFile } from "../../typeset/draw/summary-file.js";
import { compare } from "./compare.js";
import type { TaskContext } from "./context.js";
import { generatedPart, indexParts, type PartNotes, sourcePart } from "./make-part.js";
import { describeGiven, helpMerge, mergeFile } from "./merge-file.js";
import type { Outcome, ReferencesTask, SourceTask, Survey, Task, Tasks } from "./tasks.js";

export { createTaskContext } from "./context.js";

type Handler<K extends keyof Tasks> = (
  input: Tasks[K]["input"],
  context: TaskContext,
  report: Report,
) => Promise<Tasks[K]["output"]> | Tasks[K]["output"];

const HANDLERS: { [K in keyof Tasks]: Handler<K> } = {
  source: sourcePart,
  generated: generatedPart,
  index: indexParts,
  survey,
  compare,
  validate: validateFile,
  references: checkReferences,
  describe: describeGiven,
  merge: mergeFile,
  helpMerge,
};

export async function perform<K extends keyof Tasks>(
  task: Task<K>,
  context: TaskContext,
): Promise<Outcome<Tasks[K]["output"]>> {
  const diagnostics: Diagnostic[] = [];
  try {
    const value = await HANDLERS[task.kind](task.input, context, (diagnostic) =>
      diagnostics.push(diagnostic),
    );
    return { value, diagnostics, inputs: context.takeInputs() };
  } catch (thrown) {
    const place = "file" in task.input ? { file: task.input.file } : {};
    diagnostics.push(toDiagnostic(thrown, place));
    return { value: undefined, diagnostics, inputs: context.takeInputs() };
  }
}

async function survey(
  { root, home, ...source }: SourceTask,
  context: TaskContext,
  report: Report,
): Promise<Survey> {
  const { convertDocument } = await import("../../read/content/convert.js");
  const { id, anchors, references, module, undescribed, document } = convertDocument({
    ...source,
    home: home === undefined ? undefined : context.manualAt(home),
    manual: context.manualAt(root),
    report,
  });
  for (const place of undescribed) {
    report(
      warning("missing-alt", "the picture has no alternative text; describe it in alt", place),
    );
  }
  return { id, anchors, references, module, title: document.title };
}

async function validateFile(
  { root, file }: Tasks["validate"]["input"],
  context: TaskContext,
  report: Report,
): Promise<true> {
  const manual = context.manualAt(root);
  // Our own parser goes first, as it holds entities within the limits and words faults better.
  manual.parse(file, () => {});
  if (
    !parseHtmlName(file) &&
    manual.files
      .read(file, LIMITS.xmlBytes)
      .toString("latin1")
      .replaceAll("\0", "")
      .includes("<!DOCTYPE")
  ) {
    const { validate } = await import("../../read/xml/validate.js");
    validate(manual.files, file, report);
  }
  return true;
}

function checkReferences(
  { parts, documents }: ReferencesTask,
  _: TaskContext,
  report: Report,
): true {
  const anchors = new Map<string, Set<string>>();
  for (const { id, file } of parts) {
    anchors.set(
      id,
      new Set(
        SummaryFile.beside(file)
          .summary()
          .anchors.map(([name]) => name),
      ),
    );
  }
  const targets = { documents: documents && new Set(documents), anchors };
  for (const { file } of parts) {
    brokenReferences(SummaryFile.beside<PartNotes>(file).notes().references, targets).forEach(
      report,
    );
  }
  return true;
}

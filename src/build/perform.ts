// Carries out tasks, on whichever thread calls it.
import { remember } from "../base/collections.js";
import { type Diagnostic, type Report, toDiagnostic, writeFault } from "../base/diagnostic.js";
import { Manual } from "../manual/manual.js";
import { brokenReferences } from "../manual/references.js";
import { PartFile } from "../pdf/part-file.js";
import { FontLibrary } from "../text/font-library.js";
import {
  generatedPart,
  missingGlyph,
  type PartNotes,
  type Press,
  sourcePart,
} from "./make-part.js";
import type {
  BindTask,
  BoundFile,
  Outcome,
  ReferencesTask,
  SourceTask,
  Survey,
  Task,
  Tasks,
  WorkerSettings,
} from "./tasks.js";

type Handler<K extends keyof Tasks> = (
  input: Tasks[K]["input"],
  press: Press,
  report: Report,
) => Promise<Tasks[K]["output"]> | Tasks[K]["output"];

const HANDLERS: { [K in keyof Tasks]: Handler<K> } = {
  source: sourcePart,
  generated: generatedPart,
  survey,
  references: checkReferences,
  bind: bindFile,
};

export function openPress(settings: WorkerSettings): Press {
  const manuals = new Map<string, Manual>();
  return {
    ...settings,
    fonts: new FontLibrary(settings.design.fonts),
    manualAt: (root) => remember(manuals, root, () => new Manual(root)),
  };
}

export async function perform<K extends keyof Tasks>(
  task: Task<K>,
  press: Press,
): Promise<Outcome<Tasks[K]["output"]>> {
  const diagnostics: Diagnostic[] = [];
  try {
    const value = await HANDLERS[task.kind](task.input, press, (diagnostic) =>
      diagnostics.push(diagnostic),
    );
    return { value, diagnostics };
  } catch (thrown) {
    const place = "file" in task.input ? { file: task.input.file } : {};
    return { value: undefined, diagnostics: [...diagnostics, toDiagnostic(thrown, place)] };
  }
}

async function survey(
  { root, ...source }: SourceTask,
  press: Press,
  report: Report,
): Promise<Survey> {
  const { convertDocument } = await import("../content/convert.js");
  const { anchors, references, module } = convertDocument({
    ...source,
    home: undefined,
    manual: press.manualAt(root),
    report,
  });
  return { anchors, references, module };
}

function checkReferences({ parts, documents }: ReferencesTask, _: Press, report: Report): true {
  const anchors = new Map<string, Set<string>>();
  for (const file of parts) {
    const part = PartFile.head<PartNotes>(file);
    anchors.set(part.notes().id, new Set(part.summary().anchors.map(([name]) => name)));
  }
  const targets = { documents: documents && new Set(documents), anchors };
  for (const file of parts) {
    brokenReferences(PartFile.head<PartNotes>(file).notes().references, targets).forEach(report);
  }
  return true;
}

async function bindFile(
  { binding, output, shownAs }: BindTask,
  { design, fonts }: Press,
  report: Report,
): Promise<BoundFile> {
  const { bind } = await import("../bind/bind.js");
  try {
    const { missing, ...bound } = await bind(binding, output, design, fonts);
    // Those of the titles have been reported with their positions. These are the template's.
    const templateText = JSON.stringify(design.runningHeads);
    for (const codePoint of missing) {
      if (templateText.includes(String.fromCodePoint(codePoint))) {
        report(missingGlyph(codePoint, {}));
      }
    }
    return bound;
  } catch (thrown) {
    throw writeFault(shownAs, thrown);
  }
}

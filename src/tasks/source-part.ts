// From a source to a part.
import { type Diagnostic, type Place, warning } from "../base/diagnostic.js";
import { isInModuleFolder } from "../read/manual/names.js";
import type { SourceText } from "../read/source/source-text.js";
import type { TaskContext } from "./context.js";
import { settingOf, type SourceTask } from "./read.js";
import { type MadePart, missingGlyph, type ReadyPart, storedPart, typeset } from "./stored-part.js";

export function sourcePart(task: SourceTask, context: TaskContext): Promise<ReadyPart> {
  const { root, home, since, ...order } = task;
  const { files } = context.manualAt(root);
  const key = (): unknown => [
    order,
    files.digestOf(task.file),
    since && { ...since, root: undefined },
  ];
  return storedPart(context, {
    // The inputs in another folder could not be checked, so such a part is not cached.
    key: home === undefined ? key : undefined,
    isCurrent: ({ inputs = {}, earlierInputs = {} }) =>
      files.isUnchanged(inputs) &&
      (!since || context.manualAt(since.root).files.isUnchanged(earlierInputs)),
    make: () => makePart(task, context),
  });
}

async function makePart(task: SourceTask, context: TaskContext): Promise<MadePart> {
  const { since, book, own } = task;
  const diagnostics: Diagnostic[] = [];
  const setting = settingOf(task, { ...context, report: (found) => diagnostics.push(found) });
  const { convertDocument } = await import("../read/content/convert.js");
  const { value: converted, ...compared } = since
    ? (await import("../changes/compare.js")).convertAndCompare(
        setting,
        since,
        context.manualAt(since.root),
      )
    : setting.manual.files.trace(() => convertDocument(setting));

  const { id, document, references, outdated, imagePlaces, sources } = converted;
  const { part, missing, flaws } = await typeset(document, context);
  for (const [image, flaw] of flaws) diagnostics.push(warning("svg", flaw, imagePlaces.get(image)));
  for (const codePoint of missing) {
    diagnostics.push(missingGlyph(codePoint, placeOf(codePoint, sources)));
  }
  const anchors = document.isExcerpt ? converted.anchors : undefined;
  const module = book && (own ?? isInModuleFolder(id)) ? converted.module : undefined;
  return { part, notes: { ...compared, id, diagnostics, references, anchors, outdated, module } };
}

function placeOf(codePoint: number, sources: SourceText[]): Place {
  const found = sources.map((source) => source.findCharacter(codePoint)).find(Boolean);
  return found ?? sources[0]!.position(0);
}

// A source beside its earlier version.
import { type Diagnostic, InputError, type Report, warning } from "../../base/diagnostic.js";
import type { Setting } from "../../read/content/context.js";
import type { Converted } from "../../read/content/convert.js";
import { type Comparison, stateOf } from "../../read/manual/changes.js";
import { ENGLISH } from "../../read/manual/language.js";
import type { Manual } from "../../read/manual/manual.js";
import { sourceFile } from "../../read/manual/names.js";
import { type Inputs, isDigest } from "../../read/source/sandbox.js";
import type { TaskContext } from "./context.js";
import type { EarlierSource, SourceTask } from "./tasks.js";

export interface Compared {
  comparison: Comparison;
  /** What was read of the earlier version. */
  inputs: Inputs;
}

export function settingOf(task: SourceTask, context: TaskContext, report: Report): Setting {
  const manual = context.manualAt(task.root);
  const home = task.home === undefined ? undefined : context.manualAt(task.home);
  return {
    ...task,
    manual,
    home,
    website: context.baseUrl,
    inBook: membership(task, manual),
    report,
  };
}

/** Asks about single files, so that a part depends only on the documents that it links to. */
function membership({ book, lang, html = [] }: SourceTask, { files }: Manual): Setting["inBook"] {
  if (book === undefined) return undefined;
  if (book !== "whole") return (id) => book.includes(id);
  return (id) =>
    html.includes(id) ||
    files.exists(sourceFile(id, ENGLISH)) ||
    files.exists(sourceFile(id, lang));
}

/** Marks a converted document. `inputs` has what it was read from. */
export async function markAgainst(
  since: EarlierSource,
  { value: converted, inputs }: { value: Converted; inputs: Inputs },
  setting: Setting,
  context: TaskContext,
): Promise<Compared> {
  const now = stateOf(converted.document.title, converted.module);
  const earlier = context.earlierAt(since.root);
  // Labels and version numbers are taken from today's manual for both, so they cannot differ.
  const read = Object.fromEntries(
    Object.entries(inputs).filter(
      ([name, seen]) => isDigest(seen) && !/^style\/(lang\/|version\.ent)/.test(name),
    ),
  );
  if (since.file === setting.file && earlier.files.isUnchanged(read)) {
    return { comparison: { now, before: now, differs: false }, inputs: read };
  }

  const [{ convertDocument }, { markDifferences }] = await Promise.all([
    import("../../read/content/convert.js"),
    import("../../read/changes/mark.js"),
  ]);
  const { value: old, inputs: oldInputs } = earlier.files.trace(() => {
    const { file, lang } = since;
    const home = setting.home ?? setting.manual;
    try {
      return file === undefined
        ? undefined
        : convertDocument({
            ...setting,
            manual: earlier,
            home,
            file,
            lang,
            id: converted.id,
            report: () => {},
          });
    } catch (thrown) {
      if (!(thrown instanceof InputError)) throw thrown;
      setting.report(unreadableBefore(thrown.diagnostic, setting.file));
      return "broken";
    }
  });
  if (old === "broken") {
    return { comparison: { now, before: undefined, differs: true }, inputs: oldInputs };
  }
  const differs = markDifferences(converted.document, old?.document);
  return {
    comparison: {
      now,
      before: old && stateOf(old.document.title, old.module),
      differs,
      isNew: !old,
    },
    inputs: oldInputs,
  };
}

/** The earlier files may be temporary ones, so the warning stands at today's. */
export function unreadableBefore(
  { file, line, column, message }: Diagnostic,
  today: string,
): Diagnostic {
  const place = [file, line, column].filter(Boolean).join(":");
  const text = `its earlier version cannot be read, so its changes are not marked: ${place}: ${message}`;
  return warning("since", text, { file: today, line: 1, column: 1 });
}

/** Compares without setting anything. */
export async function compare(
  task: SourceTask,
  context: TaskContext,
  report: Report,
): Promise<Comparison> {
  const { convertDocument } = await import("../../read/content/convert.js");
  const setting = settingOf(task, context, report);
  const traced = setting.manual.files.trace(() => convertDocument(setting));
  return (await markAgainst(task.since!, traced, setting, context)).comparison;
}

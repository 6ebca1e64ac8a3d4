import type { Diagnostic } from "../base/diagnostic.js";
import { getOrMakeJson } from "../cache/cache.js";
import type { SourceTree } from "../documents/source-tree.js";
import type { SourceName } from "../read/files/names.js";
import type { Step } from "../run/run.js";
import type { CheckedSource } from "../tasks/check.js";
import type { Survey } from "../tasks/read.js";
import { checkDirectiveNames } from "./directive-names.js";

/**
 * Checks one source file, and reports the diagnostics that `keep` accepts. Returns its survey
 * (its anchors, references and so on), or `undefined` if it cannot be read.
 */
export async function checkSource(
  source: SourceName,
  tree: SourceTree,
  keep: (diagnostic: Diagnostic) => boolean,
): Promise<Survey | undefined> {
  const checked = await cachedCheck(source, tree, { phase: "check" });
  if (!checked) return undefined;
  const { survey, diagnostics, inputs } = checked;
  tree.manual.files.record(inputs);
  [...diagnostics, ...checkDirectiveNames(survey.names ?? [], tree.manual)]
    .filter(keep)
    .forEach(tree.report);
  return survey;
}

/** Returns a source's survey without reporting its faults, or `undefined` if it cannot be read. */
export async function cachedSurvey(
  source: SourceName,
  tree: SourceTree,
): Promise<Survey | undefined> {
  return (await cachedCheck(source, tree, { keep: () => false }))?.survey;
}

/** Checks a source in a worker. The cache is read here, so workers get only changed sources. */
function cachedCheck(
  source: SourceName,
  tree: SourceTree,
  step: Step,
): Promise<CheckedSource | undefined> {
  const { files, sources } = tree.manual;
  const task = tree.taskFor(source);
  return getOrMakeJson(tree.run.cache, {
    key() {
      // A translation's check reads its English original. With the original in the key, the results
      // for two versions of it can both stay in the cache.
      const filesRead = [task.file, sources.originalOf(task.file) ?? []].flat();
      // The root is left out, so that a copy of the manual in another folder shares the results.
      return ["check", { ...task, root: undefined }, filesRead.map((file) => files.digestOf(file))];
    },
    isCurrent: (cached) => files.isUnchanged(cached!.inputs),
    isWorthKeeping: (checked) => checked !== undefined,
    make: () => tree.call("check", task, step),
  });
}

import type { Diagnostic } from "../base/diagnostic.js";
import { readEntry, writeEntry } from "../cache/cache.js";
import type { SourceTree } from "../documents/source-tree.js";
import type { SourceName } from "../read/files/names.js";
import type { Checked } from "../tasks/check.js";
import type { Survey } from "../tasks/read.js";
import { wrongNames } from "./directive-names.js";

/** Reports those of one source's faults that are to be kept. One that cannot be read gives nothing. */
export async function checkSource(
  source: SourceName,
  tree: SourceTree,
  keep: (found: Diagnostic) => boolean,
): Promise<Survey | undefined> {
  const checked = await cachedCheck(source, tree);
  if (!checked) return undefined;
  const { survey, diagnostics } = checked;
  [...diagnostics, ...wrongNames(survey.names ?? [], tree.manual)]
    .filter(keep)
    .forEach(tree.report);
  return survey;
}

/** The cache is asked on this thread, so that the workers have only the changed sources to do. */
async function cachedCheck(source: SourceName, tree: SourceTree): Promise<Checked | undefined> {
  const { files, sources } = tree.manual;
  const { cache } = tree.run;
  const task = tree.taskFor(source);
  const check = (): Promise<Checked | undefined> => tree.call("check", task, { phase: "check" });
  if (!cache) return check();

  // A translation reads its original. With that in the key, both versions of it can be kept.
  const read = [task.file, sources.originalOf(task.file) ?? []].flat();
  const key = ["check", { ...task, root: undefined }, read.map((file) => files.digestOf(file))];
  const bytes = readEntry(cache, key);
  const kept = bytes && (JSON.parse(bytes.toString()) as Checked);
  if (kept && files.isUnchanged(kept.inputs)) return kept;
  const checked = await check();
  if (checked) writeEntry(cache, key, Buffer.from(JSON.stringify(checked)));
  return checked;
}

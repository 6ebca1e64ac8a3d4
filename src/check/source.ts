import type { Diagnostic } from "../base/diagnostic.js";
import { getOrMakeJson } from "../cache/cache.js";
import type { SourceTree } from "../documents/source-tree.js";
import type { SourceName } from "../read/files/names.js";
import type { Checked } from "../tasks/check.js";
import type { Survey } from "../tasks/read.js";
import { checkDirectiveNames } from "./directive-names.js";

/** Reports those of one source's faults that are to be kept. One that cannot be read gives nothing. */
export async function checkSource(
  source: SourceName,
  tree: SourceTree,
  keep: (diagnostic: Diagnostic) => boolean,
): Promise<Survey | undefined> {
  const checked = await cachedCheck(source, tree);
  if (!checked) return undefined;
  const { survey, diagnostics } = checked;
  [...diagnostics, ...checkDirectiveNames(survey.names ?? [], tree.manual)]
    .filter(keep)
    .forEach(tree.report);
  return survey;
}

/** The cache is asked on this thread, so that the workers have only the changed sources to do. */
function cachedCheck(source: SourceName, tree: SourceTree): Promise<Checked | undefined> {
  const { files, sources } = tree.manual;
  const task = tree.taskFor(source);
  return getOrMakeJson(tree.run.cache, {
    key() {
      // A translation reads its original. With that in the key, both versions of it can be kept.
      const read = [task.file, sources.originalOf(task.file) ?? []].flat();
      return ["check", { ...task, root: undefined }, read.map((file) => files.digestOf(file))];
    },
    isCurrent: (cached) => files.isUnchanged(cached!.inputs),
    isWorthKeeping: (checked) => checked !== undefined,
    make: () => tree.call("check", task, { phase: "check" }),
  });
}

import { checkFiles } from "../check/files.js";
import { checkManual } from "../check/manual.js";
import { SourceTree } from "../documents/source-tree.js";
import { languagesAsked, requireRoot } from "../read/files/root.js";
import type { Coverage, Outdated } from "../read/manual/coverage.js";
import { withRun } from "../run/run.js";
import type { CommonOptions, Result } from "../run/types.js";
import { begin } from "./options.js";

export interface CheckOptions extends CommonOptions {
  /** By default every language of the manual. */
  langs?: string[];
  /** Checks only these files or folders, against the manual that each lies in. There is then no coverage. */
  files?: string[];
}

export interface CheckResult extends Result {
  coverage: Coverage[];
  outdated: Outdated[];
}

/** Reads a manual and reports its faults. It writes nothing. */
export async function check(given: CheckOptions = {}): Promise<CheckResult> {
  const { options, log } = begin("check", given);
  const found = await withRun({ ...options, cache: false }, log, {}, async (run) => {
    if (options.files?.length) {
      await checkFiles(options.files, options.root, run);
      return undefined;
    }
    const tree = new SourceTree(requireRoot(options.root), run);
    return log.attempt(tree.root, () => checkManual(tree, languagesAsked(options)));
  });
  return { ...log.result(), coverage: [], outdated: [], ...found };
}

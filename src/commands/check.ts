import { UsageError } from "../base/diagnostic.js";
import { checkChange } from "../check/change.js";
import { withEnglishCompared } from "../check/english-changes.js";
import { checkFiles } from "../check/files.js";
import { checkManual } from "../check/manual.js";
import { outdatedOf } from "../check/outdated.js";
import { SourceTree } from "../documents/source-tree.js";
import { chooseLanguages } from "../read/files/language.js";
import { languagesAsked, requireRoot } from "../read/files/root.js";
import { type Coverage, coverageOf, type Outdated } from "../read/manual/coverage.js";
import type { Strictness } from "../run/log.js";
import { type Run, withRun } from "../run/run.js";
import type { CommonOptions, Result } from "../run/types.js";
import { beginCommand } from "./options.js";

export interface CheckOptions extends CommonOptions {
  /** By default every language of the manual. */
  langs?: string[];
  /** Checks only these files or folders, against the manual that each lies in. There is then no coverage. */
  files?: string[];
  /**
   * Reports only the faults that are new since a revision or an older folder, and fails on any.
   * `OLD..NEW` compares two git revisions.
   */
  since?: string;
  /** The same for what git's index holds, by default since the last commit. */
  staged?: boolean;
  /** With `since` or `staged`: `false` neither reads nor writes the cache. */
  cache?: boolean;
  cacheDir?: string;
}

export interface CheckResult extends Result {
  coverage: Coverage[];
  outdated: Outdated[];
}

/** Reads a manual and reports its faults. It changes nothing there. */
export async function check(rawOptions: CheckOptions = {}): Promise<CheckResult> {
  const { options, log } = beginCommand("check", rawOptions);
  if (options.files && checksChangeOnly(options)) {
    throw new UsageError("--since and --staged judge the whole manual, so they take no files");
  }
  const cache = checksChangeOnly(options) && options.cache;
  const checkResult = await withRun({ ...options, cache }, log, {}, (run) =>
    findFaults(options, run),
  );
  return { ...log.result(strictnessOf(options)), coverage: [], outdated: [], ...checkResult };
}

export function checksChangeOnly({ since, staged }: CheckOptions): boolean {
  return since !== undefined || staged === true;
}

export function strictnessOf(options: CheckOptions): Strictness {
  return { strict: options.strict || checksChangeOnly(options), failOn: options.failOn };
}

async function findFaults(
  options: CheckOptions,
  run: Run,
): Promise<Partial<CheckResult> | undefined> {
  const langs = languagesAsked(options);
  if (checksChangeOnly(options)) {
    await checkChange({ ...options, langs }, run);
    return undefined;
  }
  if (options.files) return { outdated: await checkFiles(options.files, options.root, run) };

  const tree = new SourceTree(requireRoot(options.root), run);
  return run.log.attempt(tree.root, async () => {
    const { manual, inventory } = tree;
    const surveys = await checkManual(tree, langs);
    const outdated = surveys.flatMap(([source, survey]) =>
      outdatedOf(source, survey?.module, tree),
    );
    const coverage = coverageOf(manual, inventory, chooseLanguages(langs, inventory.languages()));
    // Looking into the history may need the network, so it is done only for a translator.
    return { coverage, outdated: langs ? await withEnglishCompared(outdated, tree) : outdated };
  });
}

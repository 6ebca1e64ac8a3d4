// The command `check`, with its options and its result.
import { UsageError } from "../base/diagnostic.js";
import { checkChange } from "../check/change/change.js";
import { withEnglishCompared } from "../check/english-changes.js";
import { checkFiles } from "../check/files.js";
import { checkManual } from "../check/manual.js";
import { TranslatorList } from "../check/outdated.js";
import { SourceTree } from "../documents/source-tree.js";
import { chooseLanguages } from "../read/files/language.js";
import { requestedLanguages, requireRoot } from "../read/files/root.js";
import {
  type Coverage,
  coverageOf,
  type Outdated,
  type Translation,
} from "../read/manual/coverage.js";
import type { Strictness } from "../run/log.js";
import { type Run, withRun } from "../run/run.js";
import type { CommonOptions, Result } from "../run/types.js";
import { beginCommand } from "./options.js";

export interface CheckOptions extends CommonOptions {
  /** The languages to check. By default every language of the manual. */
  langs?: string[];
  /** Checks only these files or folders, each against its manual, and leaves `coverage` empty. */
  files?: string[];
  /**
   * Reports only the faults that are new since a revision or an older folder, and fails on any.
   * `OLD..NEW` compares two revisions, and `OLD...NEW` starts where they forked.
   */
  since?: string;
  /** Works like `since`, but checks what is in git's index, by default against the last commit. */
  staged?: boolean;
  /**
   * Works like `since`, but judges a Subversion transaction, as a server's pre-commit hook does.
   * The working directory is the repository's folder, and `root` is a path inside the repository.
   */
  transaction?: string;
  /** The codes of the warnings that are reported without failing, even with `strict`. */
  warnOnly?: string[];
  /** Whether to use the cache. By default true, but only the check of a change uses it. */
  cache?: boolean;
  cacheDir?: string;
}

export interface CheckResult extends Result {
  /** How much of the manual is translated into each language. */
  coverage: Coverage[];
  /** The translations that have fallen behind the English. */
  outdated: Outdated[];
  /** The translations of which neither their revision comment nor their metafile tells. */
  unknown: Translation[];
}

/** Reads a manual and reports its faults. It writes no PDF, and changes no file of the manual. */
export async function check(rawOptions: CheckOptions = {}): Promise<CheckResult> {
  const { options, log } = beginCommand("check", rawOptions);
  if (options.files && checksChangeOnly(options)) {
    throw new UsageError(
      "--since, --staged and --transaction judge the whole manual, so they take no files",
    );
  }
  if (options.transaction !== undefined && (options.since !== undefined || options.staged)) {
    throw new UsageError("--transaction cannot be combined with --since or --staged");
  }
  const cache = checksChangeOnly(options) && options.cache;
  const checkResult = await withRun({ ...options, cache }, log, {}, (run) =>
    findFaults(options, run),
  );
  return {
    ...log.result(strictnessOf(options)),
    coverage: [],
    outdated: [],
    unknown: [],
    ...checkResult,
  };
}

/** Whether the options ask for only the faults that a change brings. */
export function checksChangeOnly({ since, staged, transaction }: CheckOptions): boolean {
  return since !== undefined || staged === true || transaction !== undefined;
}

/** Returns which warnings fail a check. */
export function strictnessOf(options: CheckOptions): Strictness {
  const { strict, failOn, warnOnly } = options;
  return { strict, failOn, warnOnly, isGate: checksChangeOnly(options) };
}

/** Checks a change, some files or the whole manual, as the options ask, and logs the faults. */
async function findFaults(
  options: CheckOptions,
  run: Run,
): Promise<Partial<CheckResult> | undefined> {
  const langs = requestedLanguages(options);
  if (checksChangeOnly(options)) {
    await checkChange({ ...options, langs }, run);
    return undefined;
  }
  if (options.files) return checkFiles(options.files, options.root, run);

  const tree = new SourceTree(requireRoot(options.root), run);
  return run.log.attempt(tree.root, async () => {
    const { inventory } = tree;
    const list = new TranslatorList(tree);
    for (const [source, survey] of await checkManual(tree, langs)) list.add(source, survey?.module);
    const languages = chooseLanguages(langs, inventory.languages());
    // Comparing with the English that was translated may need the network, to read the history. So
    // it is done only if languages were named, as a translator does.
    const outdated = langs ? await withEnglishCompared(list.outdated, tree) : list.outdated;
    return {
      coverage: coverageOf(inventory, languages, list.stateOf),
      outdated,
      unknown: list.unknown,
    };
  });
}

// Finds out whether the English original of an outdated translation has changed in anything that is
// printed, since the revision that was translated.
import { copyFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { groupBy } from "../base/collections.js";
import { InputError } from "../base/diagnostic.js";
import { LIMITS } from "../base/limits.js";
import type { EarlierSource } from "../changes/compare.js";
import { historyFor } from "../changes/earlier-root.js";
import type { FileAt, History } from "../changes/history/history.js";
import { Since } from "../documents/since.js";
import type { SourceTree } from "../documents/source-tree.js";
import { ENGLISH } from "../read/files/language.js";
import { isBuildOutput } from "../read/files/skipped.js";
import type { Outdated } from "../read/manual/coverage.js";

/** How the English differs from that revision. With "markup", it differs but prints the same. */
type Verdict = NonNullable<Outdated["english"]>;

/**
 * Returns the translations, with a verdict as `english` on each that names its revision. The
 * suggested `command`, which prints the changes, is left out where it would show none.
 */
export async function withEnglishCompared(
  outdated: Outdated[],
  tree: SourceTree,
): Promise<Outdated[]> {
  const withRevision = outdated.filter(({ revision }) => revision);
  const verdicts = new Map<Outdated, Verdict | undefined>();
  const history = await unlessInputError(() => openHistory(withRevision, tree));
  // Each language gets its own copy of the English, as French and German may have been translated
  // from different revisions of one file.
  for (const translations of groupBy(withRevision, ({ language }) => language).values()) {
    if (!history) break;
    const folder = copyOfEnglish(tree);
    const compare = async (translation: Outdated): Promise<void> => {
      const verdict = await unlessInputError(() => verdictOn(translation, history, folder, tree));
      verdicts.set(translation, verdict);
    };
    await Promise.all(translations.map(compare));
  }
  return outdated.map((translation) => {
    if (!translation.revision) return translation;
    const { command, ...rest } = translation;
    const english = verdicts.get(translation) ?? "unknown";
    const printsTheSame = english === "markup" || english === "unchanged";
    return { ...rest, english, ...(!printsTheSame && { command }) };
  });
}

async function unlessInputError<T>(work: () => T | Promise<T>): Promise<T | undefined> {
  try {
    return await work();
  } catch (thrown) {
    if (thrown instanceof InputError) return undefined;
    throw thrown;
  }
}

/** Returns the English file and the revision that a translation was made from. */
function originalOf({ id, revision }: Outdated, { inventory }: SourceTree): FileAt {
  return { revision: revision!, file: inventory.fileOf({ id, lang: ENGLISH }) };
}

function openHistory(withRevision: Outdated[], tree: SourceTree): History | undefined {
  const files = withRevision.map((translation) => originalOf(translation, tree));
  const history = files[0] && historyFor(files[0].revision, tree.root, tree.run.workspace);
  history?.prepare?.(files);
  return history;
}

/**
 * Copies today's English sources, with their pictures and DTDs, and returns the folder. Earlier
 * files are then written over their copies one by one, because each translation has a different
 * revision, and fetching a whole manual for each would take minutes.
 */
function copyOfEnglish({ manual, run }: SourceTree): string {
  const folder = mkdtempSync(path.join(run.workspace, "english-"));
  for (const name of manual.files.list(isBuildOutput)) {
    const isTranslation = (manual.sources.nameOf(name)?.lang ?? ENGLISH) !== ENGLISH;
    if (isTranslation || /\.(pdf|var|html(\.[\w.-]+)?)$/.test(name)) continue;
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    copyFileSync(path.join(manual.files.root, name), path.join(folder, name));
  }
  return folder;
}

/** Compares a translation's original, then and now. `folder` comes from `copyOfEnglish`. */
async function verdictOn(
  outdated: Outdated,
  history: History,
  folder: string,
  tree: SourceTree,
): Promise<Verdict> {
  const { revision, file } = originalOf(outdated, tree);
  const source = { id: outdated.id, lang: ENGLISH };
  const bytes = history.read({ revision, file });
  if (bytes?.equals(tree.manual.files.read(file, LIMITS.xmlBytes))) return "unchanged";

  let since: EarlierSource = { root: folder, file, lang: ENGLISH };
  if (bytes) {
    rmSync(path.join(folder, file), { force: true });
    writeFileSync(path.join(folder, file), bytes);
  } else {
    // The file had another name then, which only the whole earlier manual can reveal.
    const earlier = await new Since(revision, {}, tree.run.workspace).versionOf(tree, ENGLISH);
    since = earlier.sourceOf(source);
  }
  const task = { ...tree.taskFor(source), since };
  const comparison = await tree.call("compare", task, { keep: () => false });
  return comparison?.differs === false ? "markup" : "changed";
}

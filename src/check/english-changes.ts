// Whether the English of an outdated translation has changed in anything that is printed.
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

type Verdict = NonNullable<Outdated["english"]>;

/** Says it of each that names its revision, and takes away a command that would show nothing. */
export async function withEnglishCompared(
  outdated: Outdated[],
  tree: SourceTree,
): Promise<Outdated[]> {
  const withRevision = outdated.filter(({ revision }) => revision);
  const verdicts = new Map<Outdated, Verdict | undefined>();
  const history = await unlessInputError(() => openHistory(withRevision, tree));
  // Two languages may need two versions of one file.
  for (const translations of groupBy(withRevision, ({ language }) => language).values()) {
    if (!history) break;
    const folder = copyOfEnglish(tree);
    const compare = async (translation: Outdated): Promise<void> => {
      verdicts.set(
        translation,
        await unlessInputError(() => verdictOn(translation, history, folder, tree)),
      );
    };
    await Promise.all(translations.map(compare));
  }
  return outdated.map((translation) => {
    if (!translation.revision) return translation;
    const { command, ...rest } = translation;
    const english = verdicts.get(translation) ?? "unknown";
    return {
      ...rest,
      english,
      ...(english !== "markup" && english !== "unchanged" && { command }),
    };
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
 * Today's English sources with their pictures and DTDs. An earlier file is put among these, since
 * each translation has another revision, and a whole manual for each would take minutes to fetch.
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
    // It had another name then, which only the whole manual can tell.
    since = (await new Since(revision, {}, tree.run.workspace).versionOf(tree, ENGLISH)).sourceOf(
      source,
    );
  }
  const task = { ...tree.taskFor(source), since };
  const comparison = await tree.call("compare", task, { keep: () => false });
  return comparison?.differs === false ? "markup" : "changed";
}

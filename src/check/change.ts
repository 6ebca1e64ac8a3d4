// Reports only the faults that a change adds, by checking the manual both before and after it.
import { InputError } from "../base/diagnostic.js";
import { getOrMakeJson } from "../cache/cache.js";
import { findRenames } from "../changes/renames.js";
import { type ChangeRequest, twoVersions } from "../changes/two-versions.js";
import { SourceTree } from "../documents/source-tree.js";
import { chooseLanguages } from "../read/files/language.js";
import { isBuildOutput } from "../read/files/skipped.js";
import { nameWithin } from "../read/source/sandbox.js";
import type { Run } from "../run/run.js";
import { checkManual } from "./manual.js";
import { type CheckedVersion, isToolFailure, newFaults } from "./new-faults.js";

type VersionFaults = Omit<CheckedVersion, "inventory">;

export async function checkChange(
  request: ChangeRequest & { langs?: string[] },
  run: Run,
): Promise<void> {
  const { root, before, after } = twoVersions(request, run.workspace);
  if (after === undefined) {
    if (before === undefined) return;
    throw new InputError("no-manual", "the change removes the whole manual", { file: root });
  }
  const today = new SourceTree(after, run);
  const earlier = before === undefined ? undefined : new SourceTree(before, run);
  const knownLangs = new Set([today, earlier].flatMap((tree) => tree?.inventory.languages() ?? []));
  const langs = request.langs && chooseLanguages(request.langs, [...knownLangs]);

  // Check one version after the other, so that the second finds unchanged sources in the cache.
  const old = earlier && (await checkVersion(earlier, langs));
  const now = await checkVersion(today, langs);
  const faults = old ? newFaults(old, now, findRenames(old.inventory, now.inventory)) : now.faults;
  faults.forEach(run.log.reporterFor(root));
}

/** Returns a version's faults. They are cached, as the next change starts from today's version. */
async function checkVersion(
  tree: SourceTree,
  langs: string[] | undefined,
): Promise<CheckedVersion> {
  const { inventory } = tree;
  const { files } = tree.manual;
  const checked = await getOrMakeJson<VersionFaults>(tree.run.cache, {
    key: () => [
      "version",
      langs,
      files.list(isBuildOutput).map((name) => [name, files.digestOf(name)]),
    ],
    isWorthKeeping: ({ faults }) => !faults.some(isToolFailure),
    make: () => faultsIn(tree, langs),
  });
  return { inventory, ...checked };
}

/** Checks a version, and returns its faults instead of reporting them. */
async function faultsIn(tree: SourceTree, langs: string[] | undefined): Promise<VersionFaults> {
  const { root, inventory, run } = tree;
  const presentLangs = langs?.filter((lang) => inventory.languages().includes(lang));
  const [surveys, diagnostics] = await run.log.captureDiagnostics(root, () =>
    checkManual(tree, presentLangs),
  );
  return {
    faults: diagnostics.map((fault) => ({
      ...fault,
      file: fault.file && nameWithin(root, fault.file),
    })),
    // A source with no survey could not be read. With no surveys at all, the whole check failed.
    unreadable: surveys?.flatMap(([{ id }, survey]) => (survey ? [] : id)) ?? inventory.ids(),
  };
}

// Checks one version of the manual whole, and returns its faults instead of reporting them.
import type { Diagnostic } from "../../base/diagnostic.js";
import { getOrMakeJson } from "../../cache/cache.js";
import type { SourceTree } from "../../documents/source-tree.js";
import { isBuildOutput } from "../../read/files/skipped.js";
import type { Inventory } from "../../read/manual/inventory.js";
import { type Inputs, nameWithin } from "../../read/source/sandbox.js";
import { checkManual } from "../manual.js";

export interface CheckedVersion {
  inventory: Inventory;
  /** The faults, with file names relative to the manual's root. */
  faults: Diagnostic[];
  /** The ids of the documents that were too broken to be read. */
  unreadable: string[];
}

type VersionFaults = Omit<CheckedVersion, "inventory">;

/** Returns a version's faults. They are cached, as the next change starts from today's version. */
export async function checkVersion(
  tree: SourceTree,
  langs: string[] | undefined,
): Promise<CheckedVersion> {
  const { files } = tree.manual;
  const { value } = await getOrMakeJson<{ value: VersionFaults; inputs: Inputs }>(tree.run.cache, {
    // The key tells versions apart by the files that a listing shows. Whether an entry still holds
    // is decided by what was really read, which may lie in a hidden or a linked folder.
    key: () => [
      "version",
      langs,
      files.list(isBuildOutput).map((name) => [name, files.digestOf(name)]),
      [...files.undecodableNames],
    ],
    isCurrent: ({ inputs }) => files.isUnchanged(inputs),
    // A source that could not be read leaves no record of the files that it includes.
    isWorthKeeping: ({ value: { faults, unreadable } }) =>
      unreadable.length === 0 && !faults.some(isToolFailure),
    make: () => files.traceAsync(() => faultsIn(tree, langs)),
  });
  return { inventory: tree.inventory, ...value };
}

/** Checks whether the tool failed, not the manual. Such a diagnostic always counts as new. */
export function isToolFailure({ code }: Diagnostic): boolean {
  return ["internal", "worker", "file-system"].includes(code);
}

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

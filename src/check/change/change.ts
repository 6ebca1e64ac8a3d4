// check/change/ is the commit gate. It checks the manual before and after a change (versions.ts
// finds both), keeps the faults that are new (new-faults.ts), and decides which of those the
// change's author can mend (blame.ts).
import { type Diagnostic, InputError } from "../../base/diagnostic.js";
import { SourceTree } from "../../documents/source-tree.js";
import { chooseLanguages } from "../../read/files/language.js";
import type { Run } from "../../run/run.js";
import { isAuthorsFault, isAboutStaleGeneratedFile } from "./blame.js";
import { checkVersion } from "./checked-version.js";
import { Edits } from "./edits.js";
import { newFaults } from "./new-faults.js";
import type { ChangeRequest, Versions } from "./request.js";
import { lostRevisionComments } from "./revision-comments.js";
import { findVersions } from "./versions.js";

/** Reports the faults that a change adds. Those that its author cannot mend are `advisory`. */
export async function checkChange(
  request: ChangeRequest & { langs?: string[] },
  run: Run,
): Promise<void> {
  for (const versions of findVersions(request, run.workspace, run.log.reporterFor("."))) {
    const faults = await faultsOfChange(versions, request.langs, run);
    faults.forEach(run.log.reporterFor(versions.root));
  }
}

async function faultsOfChange(
  { root, before, after }: Versions,
  requestedLangs: string[] | undefined,
  run: Run,
): Promise<Diagnostic[]> {
  if (after === undefined) {
    if (before.length === 0) return [];
    throw new InputError("no-manual", "the change removes the whole manual", { file: root });
  }
  const today = new SourceTree(after, run);
  const earlierTrees = before.map((folder) => new SourceTree(folder, run));
  const knownLangs = new Set(
    [today, ...earlierTrees].flatMap((tree) => tree.inventory.languages()),
  );
  const langs = requestedLangs && chooseLanguages(requestedLangs, [...knownLangs]);

  // Check one version after the other, so that the later ones find unchanged sources in the cache.
  const now = await checkVersion(today, langs);
  const allEdits = (before.length > 0 ? earlierTrees : [undefined]).map(
    (tree) => new Edits(tree, today),
  );
  let faults = now.faults.filter((fault) => !isAboutStaleGeneratedFile(fault));
  // A fault of a merge is new only if it is new beside every parent.
  for (const edits of allEdits) {
    if (!edits.earlier) continue;
    const added = new Set(newFaults(await checkVersion(edits.earlier, langs), now, edits));
    faults = faults.filter((fault) => added.has(fault));
  }
  faults.push(...lostRevisionComments(allEdits, today, langs));
  return run.map(faults, async (fault) => {
    const verdicts = await Promise.all(allEdits.map((edits) => isAuthorsFault(fault, edits)));
    return verdicts.every(Boolean) ? fault : { ...fault, advisory: true };
  });
}

// release/ maintains a published folder that holds every book and document as a PDF, with a
// manifest, checksums and a download page. A run locks the folder, makes the changed PDFs in a
// staging folder, and lists its moves in a journal first, so the next run can finish them.
import { compareText } from "../base/collections.js";
import type { SourceTree } from "../documents/source-tree.js";
import { ENGLISH } from "../read/files/language.js";
import { noticeSpans, rightsOf } from "../read/manual/copyright.js";
import { coverageOf } from "../read/manual/coverage.js";
import { isInside, nameWithin } from "../read/source/sandbox.js";
import type { Output } from "../run/types.js";
import { ReleaseBuilder } from "./builder.js";
import { coverageAfter, ReleaseScope } from "./scope.js";
import type { FolderChanges, ReleaseFolder } from "./folder.js";
import { publish } from "./publish.js";
import { ReleaseRecord } from "./record.js";
import { refuseLargeRemovals } from "./removals.js";

interface UpdateRequest {
  langs?: string[];
  keepGoing?: boolean;
  allowRemovals?: boolean;
}

/**
 * Brings a release folder up to date, and returns what changed, or `undefined` if errors stopped
 * the release. As the run goes on, the caller adds each file that is read or sought to `inputs`.
 */
export async function updateFolder(
  folder: ReleaseFolder,
  tree: SourceTree,
  inputs: ReadonlySet<string>,
  { langs, keepGoing = false, allowRemovals = false }: UpdateRequest,
): Promise<(FolderChanges & { outputs: Output[] }) | undefined> {
  const { manual, inventory, root, run, report } = tree;
  const scope = new ReleaseScope(tree, langs);
  if (!allowRemovals) refuseLargeRemovals(folder, scope);
  const record = new ReleaseRecord(folder, tree, scope);
  // If nothing has changed since the last run, only repeat that run's warnings.
  const warnings = record.repeatedWarnings();
  if (warnings) {
    warnings.forEach(report);
    return { written: [], removed: [], outputs: [] };
  }

  const builder = new ReleaseBuilder(tree, folder, scope, keepGoing);
  for (const lang of scope.languages) await builder.makeLanguage(lang);
  if (run.log.failed && !keepGoing) return undefined;

  return run.log.attempt(root, () => {
    const rights = rightsOf(noticeSpans(manual, run.design.notice, ENGLISH));
    const { hasSitemap } = scope;
    const html = htmlAddress(tree, folder);
    const coverage = coverageOf(inventory, inventory.languages());
    const about = {
      manual: { title: tree.title(ENGLISH), version: manual.version(), hasSitemap, html, rights },
      languages: coverageAfter(folder.previousManifest, coverage, scope),
    };
    const { written, removed } = publish(builder.pdfsToPublish(), about, folder, report);
    record.save([...inputs]);
    const files = new Set(written.map((name) => folder.pathOf(name)));
    const outputs = builder.outputs.filter(({ file }) => files.has(file));
    outputs.sort((a, b) => compareText(a.file, b.file));
    return { written: written.sort(), removed: removed.sort(), outputs };
  });
}

/** Returns the address at which the download page finds the manual's HTML, if that is known. */
function htmlAddress({ manual, run }: SourceTree, folder: ReleaseFolder): string | undefined {
  const { root } = manual.files;
  if (run.baseUrl) return run.baseUrl;
  if (isInside(root, folder.path)) return `${nameWithin(folder.path, root) || "."}/`;
  return manual.isHttpd() ? manual.website() : undefined;
}

// The command `release`, with its options and its result.
import path from "node:path";
import { SourceTree } from "../documents/source-tree.js";
import { requestedLanguages, requireRoot } from "../read/files/root.js";
import { ReleaseFolder } from "../release/folder.js";
import { reconcile } from "../release/reconcile.js";
import { updateFolder } from "../release/update.js";
import { withRun } from "../run/run.js";
import type { PrintOptions, PrintResult } from "../run/types.js";
import { beginCommand } from "./options.js";

export interface ReleaseOptions extends PrintOptions {
  /** The folder to publish to. By default the working directory. */
  output?: string;
  /** The languages to update, by default all. The files of other languages stay as they are. */
  langs?: string[];
  /** Publishes despite errors, with English in place of a broken translation. */
  keepGoing?: boolean;
  /** Publishes even if much of the last release would be withdrawn. */
  allowRemovals?: boolean;
}

export interface ReleaseResult extends PrintResult {
  /** Whether the folder now holds this release. If not, no file of the last release is lost. */
  published: boolean;
  /** The files that were written, named relative to the folder. */
  written: string[];
  /** The files that were removed, named relative to the folder. */
  removed: string[];
}

/**
 * Brings a published folder up to date: every book and document, with a manifest, an index page and
 * the type maps by which httpd picks a reader's language.
 */
export async function release(rawOptions: ReleaseOptions = {}): Promise<ReleaseResult> {
  const { options, log } = beginCommand("release", rawOptions);
  const update = await log.attempt(".", async () => {
    // Open the folder first, so that even a run that then fails finishes an interrupted release.
    const folder = await ReleaseFolder.open(path.resolve(options.output ?? "."), options.signal);
    try {
      await reconcile(folder, log.reporterFor("."));
      const inputs = new Set<string>();
      const setup = { scratchFolder: folder.staging, onInput: (file: string) => inputs.add(file) };
      return await withRun(options, log, setup, (run) =>
        updateFolder(folder, new SourceTree(requireRoot(options.root), run), inputs, {
          ...options,
          langs: requestedLanguages(options),
        }),
      );
    } finally {
      await folder.close();
    }
  });
  const { written = [], removed = [], outputs = [] } = update ?? {};
  return {
    ...log.result(),
    published: update !== undefined,
    written,
    removed,
    outputs,
    parts: log.chapterCounts,
  };
}

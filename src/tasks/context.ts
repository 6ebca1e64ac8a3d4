// The state that a task works with: what its run shares, and what its thread keeps.
import { statSync } from "node:fs";
import { getOrInsert } from "../base/collections.js";
import type { Report } from "../base/diagnostic.js";
import type { Cache } from "../cache/cache.js";
import { Manual } from "../read/manual/manual.js";
import type { OnInput } from "../read/source/sandbox.js";
import { type Design, fontFiles } from "../template/design.js";
import { FontLibrary } from "../typeset/text/font-library.js";

/** What every task of one run shares. `design` is the template's paper, fonts and styles. */
export interface ThreadOptions {
  design: Design;
  baseUrl: string | undefined;
  /** The run's temporary folder, where each chapter's PDF waits to be merged. */
  workspace: string;
  cache: Cache | undefined;
}

/** What one thread keeps from task to task. */
export interface Thread extends ThreadOptions {
  fonts: FontLibrary;
  /** Returns the manual in a folder. Each manual is opened once on each thread. */
  manualAt(root: string): Manual;
  /** Returns the files that were read or looked for since the last call. */
  takeInputs(): [file: string, isOnlySought?: boolean][];
}

/** How many chapters were typeset, and how many came from the cache. */
export interface ChapterCounts {
  built: number;
  cached: number;
}

/** What one task is given: its thread's state, and where to report diagnostics and counts. */
export interface TaskContext extends Thread {
  report: Report;
  chapterCounts: ChapterCounts;
}

export function openThread(options: ThreadOptions): Thread {
  const inputs: Parameters<OnInput>[] = [];
  const onInput: OnInput = (...input) => inputs.push(input);
  const manuals = new Map<string, Manual>();
  return {
    ...options,
    fonts: fontLibraryFor(options.design),
    manualAt: (root) => getOrInsert(manuals, root, () => new Manual(root, onInput)),
    takeInputs: () => inputs.splice(0),
  };
}

let last: { stamp: string; library: FontLibrary } | undefined;

/** Returns a design's fonts. As an optimisation, the runs of `--watch` share unchanged fonts. */
function fontLibraryFor(design: Design): FontLibrary {
  const stamp = JSON.stringify([
    design.fonts,
    fontFiles(design).map((file) => statSync(file).ctimeMs),
  ]);
  if (last?.stamp !== stamp) last = { stamp, library: new FontLibrary(design.fonts) };
  return last.library;
}

import { statSync } from "node:fs";
import { getOrInsert } from "../base/collections.js";
import type { Report } from "../base/diagnostic.js";
import type { Cache } from "../cache/cache.js";
import { Manual } from "../read/manual/manual.js";
import type { OnInput } from "../read/source/sandbox.js";
import { type Design, fontFiles } from "../template/design.js";
import { FontLibrary } from "../typeset/text/font-library.js";

/** What every task of one run shares. */
export interface ThreadOptions {
  design: Design;
  baseUrl: string | undefined;
  /** The run's own folder for parts. */
  workspace: string;
  cache: Cache | undefined;
}

/** What one thread keeps from task to task. */
export interface Thread extends ThreadOptions {
  fonts: FontLibrary;
  manualAt(root: string): Manual;
  /** The files that were asked for since the last call. */
  takeInputs(): Parameters<OnInput>[];
}

export interface ChapterCounts {
  built: number;
  cached: number;
}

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

/** `--watch` prints on one thread again and again, and keeps its fonts while their files stay. */
function fontLibraryFor(design: Design): FontLibrary {
  const stamp = JSON.stringify([
    design.fonts,
    fontFiles(design).map((file) => statSync(file).ctimeMs),
  ]);
  if (last?.stamp !== stamp) last = { stamp, library: new FontLibrary(design.fonts) };
  return last.library;
}

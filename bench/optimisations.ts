// Each piece of code that exists only for speed or memory, and how to take it out of a build.
import { cpSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import path from "node:path";
import { PROJECT } from "./measure.js";

export interface Optimisation {
  name: string;
  /** The case that shows its gain. */
  shownBy: string;
  /** Its gain is in overlap, in waiting, or in a peak that sharing the cores hides. */
  runsAlone?: boolean;
  /** Its home under dist/code/, and the edit that turns it off. */
  file: string;
  from: string | RegExp;
  to: string;
}

export const OPTIMISATIONS: Optimisation[] = [
  {
    name: "V8 flags",
    shownBy: "cold book",
    file: "v8-flags.js",
    from: "tuneV8() {",
    to: "$& return;",
  },
  {
    name: "compile cache",
    shownBy: "cold page",
    runsAlone: true,
    file: "main.js",
    from: "module.enableCompileCache?.()",
    to: "undefined",
  },
  {
    name: "small young heap",
    shownBy: "cold book",
    file: "run/pool.js",
    from: /(YOUNG_HEAP_MB =) \d+/,
    to: "$1 undefined",
  },
  {
    name: "page without a worker",
    shownBy: "watch",
    runsAlone: true,
    file: "commands/page.js",
    from: /(SMALL_SOURCE_BYTES =) \w+/,
    to: "$1 0",
  },
  {
    name: "new workers",
    shownBy: "grown book",
    file: "run/pool.js",
    from: /(REQUESTS_PER_WORKER =) \d+/,
    to: "$1 1e9",
  },
  {
    name: "stored fragments",
    shownBy: "book after an edit",
    runsAlone: true,
    file: "tasks/merge.js",
    from: "keepsFragments ?",
    to: "false ?",
  },
  {
    name: "spare ids",
    shownBy: "book after an edit",
    runsAlone: true,
    file: "merge/numbering.js",
    from: "withSpare(count) {",
    to: "$& return count;",
  },
  {
    name: "kept fonts",
    shownBy: "watch",
    runsAlone: true,
    file: "tasks/context.js",
    from: "last?.stamp !== stamp",
    to: "true",
  },
  {
    name: "fonts without outlines",
    shownBy: "cold release",
    runsAlone: true,
    file: "typeset/text/font-file.js",
    from: /(LARGE_FONT_BYTES =) \w+/,
    to: "$1 Infinity",
  },
  {
    name: "shared English chapters",
    shownBy: "release without a cache",
    file: "documents/source-tree.js",
    from: "isShared =",
    to: "$& false &&",
  },
  {
    name: "record of a release",
    shownBy: "unchanged release",
    file: "release/update.js",
    from: "record.repeatedWarnings()",
    to: "undefined",
  },
  {
    name: "word cache",
    shownBy: "cold book",
    file: "typeset/text/font.js",
    from: "this.words.get(text) ??",
    to: "",
  },
];

/** A checkout in `folder` that is today's build, less some optimisations. */
export function buildWithout(optimisations: Optimisation[], folder: string): string {
  for (const own of ["dist/code", "package.json"]) {
    cpSync(path.join(PROJECT, own), path.join(folder, own), { recursive: true });
  }
  for (const shared of ["fonts", "data", "templates", "website", "node_modules"]) {
    symlinkSync(path.join(PROJECT, shared), path.join(folder, shared));
  }
  for (const { name, file, from, to } of optimisations) {
    const home = path.join(folder, "dist", "code", file);
    const code = readFileSync(home, "utf8");
    const edited = code.replace(from, to);
    if (edited === code) throw new Error(`"${name}" is no longer found in ${file}`);
    writeFileSync(home, edited);
  }
  return folder;
}

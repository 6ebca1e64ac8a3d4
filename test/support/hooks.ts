import { chmodSync } from "node:fs";
import path from "node:path";
import { blocksOf } from "./docs.js";
import { writeFiles } from "./files.js";
import { MAIN } from "./print.js";

/** Returns the hooks that the docs give: git's pre-commit and pre-receive, and Subversion's. */
export function documentedHooks() {
  const texts = blocksOf("docs/tasks.md").map(({ text }) => text);
  return texts.filter((text) => text.startsWith("#!"));
}

export function installHook(repository: string, name: string, script: string) {
  const file = path.join("hooks", name);
  writeFiles(repository, {
    [file]: script.replaceAll("manual-pdf ", `"${process.execPath}" "${MAIN}" `),
  });
  chmodSync(path.join(repository, file), 0o755);
}

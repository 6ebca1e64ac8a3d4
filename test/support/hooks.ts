import { chmodSync, readFileSync } from "node:fs";
import path from "node:path";
import { PROJECT, writeFiles } from "./files.js";
import { MAIN } from "./print.js";

/** Returns the hooks that the docs give: git's pre-commit and pre-receive, and Subversion's. */
export function documentedHooks() {
  const docs = readFileSync(path.join(PROJECT, "docs", "tasks.md"), "utf8");
  return [...docs.matchAll(/```sh\n(#!\/bin\/sh[^]*?)```/g)].map(([, text]) => text);
}

export function installHook(repository: string, name: string, script: string) {
  const file = path.join("hooks", name);
  writeFiles(repository, {
    [file]: script.replaceAll("manual-pdf ", `"${process.execPath}" "${MAIN}" `),
  });
  chmodSync(path.join(repository, file), 0o755);
}

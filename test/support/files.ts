import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  statSync,
  writeFileSync,
} from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { git } from "./history.js";

export const PROJECT = fileURLToPath(new URL("../..", import.meta.url));
export const FIXTURES = path.join(PROJECT, "fixtures", "manual");

export function folderWith(files: Record<string, string | Uint8Array> = {}) {
  const folder = mkdtempSync(path.join(process.env.TEST_SCRATCH, "t-"));
  writeFiles(folder, files);
  return folder;
}

export function writeFiles(folder: string, files: Record<string, string | Uint8Array>) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), content);
  }
}

/** A copy of the fixture manual, with some files added or replaced. */
export function manualWith(files: Record<string, string | Uint8Array> = {}, name = "manual") {
  const root = path.join(folderWith(), name);
  cpSync(FIXTURES, root, { recursive: true });
  writeFiles(root, files);
  return root;
}

export function edit(root: string, name: string, from: string, to: string) {
  const file = path.join(root, name);
  const text = readFileSync(file, "utf8");
  if (!text.includes(from)) throw new Error(`${name} does not have "${from}"`);
  writeFileSync(file, text.replace(from, to));
}

export function filesIn(folder: string) {
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => statSync(path.join(folder, name)).isFile())
    .map((name) => name.replaceAll(path.sep, "/"))
    .sort();
}

export function manualPage(body: string, title = "Trial") {
  return `<manualpage><title>${title}</title><summary>${body}</summary></manualpage>`;
}

/** Words that are all different, and that no language hyphenates. */
export function numberedWords(count: number, prefix = "w") {
  return Array.from({ length: count }, (_, index) => `${prefix}${index}q`);
}

/** Commits all that is in a folder, which becomes a repository if it is none. Returns the commit. */
export function commitAll(folder: string) {
  git(folder, "init", "-q");
  git(folder, "add", "-A");
  git(folder, "commit", "-q", "--allow-empty", "-m", "Snapshot");
  return git(folder, "rev-parse", "HEAD");
}

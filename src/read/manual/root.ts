import { statSync } from "node:fs";
import path from "node:path";
import { causeOf, errorCode, InputError } from "../../base/diagnostic.js";

const MARKER = "sitemap.xml";

export function kindAt(file: string): "file" | "folder" | undefined {
  try {
    return statSync(file).isDirectory() ? "folder" : "file";
  } catch {
    return undefined;
  }
}

/** Says so if the system hides a file, which is then not to be called missing. */
export function refuseUnreachable(file: string): void {
  try {
    statSync(file);
  } catch (thrown) {
    if (["ENOENT", "ENOTDIR"].includes(errorCode(thrown) ?? "")) return;
    throw new InputError("cannot-read", causeOf(thrown), { file });
  }
}

function isRoot(folder: string): boolean {
  return kindAt(path.join(folder, MARKER)) === "file";
}

/** The nearest folder at or above `start` that holds a sitemap. */
export function rootAbove(start: string): string | undefined {
  for (let folder = path.resolve(start); ; folder = path.dirname(folder)) {
    if (isRoot(folder)) return folder;
    if (folder === path.dirname(folder)) return undefined;
  }
}

/** The root that was given, or else the one that the working directory implies. */
export function findRoot(given: string | undefined): string | undefined {
  if (given === undefined) {
    const inCheckout = path.resolve("docs", "manual");
    return rootAbove(".") ?? (isRoot(inCheckout) ? inCheckout : undefined);
  }
  const root = path.resolve(given);
  if (kindAt(root) === "folder") return root;
  refuseUnreachable(root);
  throw new InputError("no-manual", "the root must be a folder, and this is none", { file: root });
}

/** As `findRoot`, for work that cannot do without a sitemap. */
export function requireRoot(given: string | undefined): string {
  const root = findRoot(given);
  if (root === undefined) {
    const message = `found no ${MARKER} here, above here or in docs/manual; name the root with --root`;
    throw new InputError("no-manual", message);
  }
  if (isRoot(root)) return root;
  refuseUnreachable(path.join(root, MARKER));
  throw new InputError("no-manual", `this folder has no ${MARKER}`, { file: root });
}

/** The top of the git checkout that a folder lies in. */
export function checkoutAbove(start: string): string | undefined {
  for (let folder = start; ; folder = path.dirname(folder)) {
    if (kindAt(path.join(folder, ".git"))) return folder;
    if (folder === path.dirname(folder)) return undefined;
  }
}

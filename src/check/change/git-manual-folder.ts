// Finds the manual's folder in git's commits, for a hook that has no such folder on disk: on a
// server, in a sparse checkout, or on a branch that has no manual.
import path from "node:path";
import { InputError, type Report, warning } from "../../base/diagnostic.js";
import type { GitCheckout } from "../../changes/history/git-checkout.js";
import { anyBranchHad, pathsIn } from "../../changes/history/git-trees.js";
import { DOCUMENT_ROOTS } from "../../read/files/kinds.js";
import { MODULE_FOLDER } from "../../read/files/names.js";
import { MANUAL_FOLDERS, SITEMAP_FILE } from "../../read/files/root.js";
import { parseHtmlName } from "../../read/html/names.js";

/** Where to look without `--root`. The empty name is the top of the repository. */
const CANDIDATES = [...MANUAL_FOLDERS, ""];
const DOCUMENT_START = new RegExp(`<(${DOCUMENT_ROOTS.join("|")})[\\s>]`);

/**
 * Finds the manual in the first of `trees` that has it. The result and `named`, from `--root`, are
 * paths from the top of the repository. A branch may have no manual. But if no branch ever had one,
 * `--root` is likely to be wrong or missing, and a gate that checks nothing must say so.
 */
export function manualFolderIn(
  trees: string[],
  named: string | undefined,
  checkout: GitCheckout,
  report: Report,
): string | undefined {
  for (const tree of trees) {
    const folder =
      named === undefined
        ? CANDIDATES.find((candidate) => holdsManual(candidate, tree, checkout))
        : [named].find((candidate) => pathsIn(checkout, tree, candidate).length > 0);
    if (folder !== undefined) return folder;
  }
  const sitemaps = CANDIDATES.map((folder) => path.posix.join(folder, SITEMAP_FILE));
  if (anyBranchHad(checkout, named === undefined ? sitemaps : [named])) return undefined;
  if (named !== undefined) throw new InputError("no-manual", `no branch has a folder "${named}"`);
  const message = "found no manual, so nothing is checked; name its folder with --root";
  report({ ...warning("no-manual", message), advisory: true });
  return undefined;
}

/** Checks for a manual's documents. HTML at the top of a repository is more likely a website. */
function holdsManual(folder: string, tree: string, checkout: GitCheckout): boolean {
  const names = pathsIn(checkout, tree, folder);
  const isOwn = (name: string): boolean =>
    /(^|\/)sitemap\.html\.en/.test(name) || (folder !== "" && parseHtmlName(name) !== undefined);
  if (names.some(isOwn)) return true;
  return [...names, ...pathsIn(checkout, tree, path.posix.join(folder, MODULE_FOLDER))].some(
    (name) =>
      name.endsWith(".xml") &&
      DOCUMENT_START.test(checkout.text(["cat-file", "-p", `${tree}:${name}`])),
  );
}

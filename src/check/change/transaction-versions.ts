// Finds the versions of the manual for a Subversion transaction, in a server's pre-commit hook.
import { mkdtempSync } from "node:fs";
import path from "node:path";
import { InputError } from "../../base/diagnostic.js";
import { SubversionTransaction } from "../../changes/history/subversion-transaction.js";
import { SITEMAP_FILE } from "../../read/files/root.js";
import { nameWithin } from "../../read/source/sandbox.js";
import type { Versions } from "./request.js";

/**
 * Returns the versions of each manual that a transaction edits. One repository holds the trunk and
 * all branches, so without `rootOption` a manual is any folder with a sitemap above a changed file.
 */
export function transactionVersions(
  name: string,
  rootOption: string | undefined,
  workspace: string,
): Versions[] {
  const transaction = new SubversionTransaction(".", name);
  const edited = transaction.editedFolders();
  const named = rootOption === undefined ? undefined : nameWithin(".", `./${rootOption}`);
  if (named !== undefined && !edited.includes(named) && !transaction.has(named)) {
    throw new InputError("no-manual", `the repository has no folder "${named}"`);
  }
  const isManual = (folder: string): boolean => {
    if (named !== undefined) return folder === named;
    const sitemap = path.posix.join(folder, SITEMAP_FILE);
    return transaction.has(sitemap) || transaction.deletes(sitemap);
  };
  return edited.filter(isManual).map((folder) => {
    const copies = mkdtempSync(path.join(workspace, "transaction-"));
    const { before, after } = transaction.export(folder, copies);
    return { root: path.resolve(folder), before: before === undefined ? [] : [before], after };
  });
}

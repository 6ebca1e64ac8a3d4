// Finds the root folder of the earlier version of the manual, which `--since` names.
import { realpathSync } from "node:fs";
import path from "node:path";
import { InputError } from "../base/diagnostic.js";
import { isManual, pathKind, skipLanguageFolder } from "../read/files/root.js";
import { versionControlOf } from "../read/files/version-control.js";
import { Manual } from "../read/manual/manual.js";
import { GitHistory } from "./history/git.js";
import { pathsIn } from "./history/git-trees.js";
import { type History, revisionError } from "./history/history.js";
import { SubversionHistory } from "./history/subversion.js";

export interface EarlierRoot {
  root: string;
  /** The name that the book gives this version: a revision, a version number or a folder's name. */
  label: string;
}

/**
 * Finds the manual that `since` names. A folder is used where it is. Any other name is taken for a
 * revision of the manual at `root`, and is exported to a folder in `workspace`.
 */
export function findEarlierRoot(since: string, root: string, workspace: string): EarlierRoot {
  if (pathKind(since) !== "folder") {
    return { root: exportRevision(since, root, workspace), label: since };
  }
  const folder = [
    path.resolve(since, "docs", "manual"),
    path.resolve(since, "manual"),
    skipLanguageFolder(path.resolve(since)),
  ].find((candidate) => pathKind(candidate) === "folder" && isManual(candidate));
  if (!folder) {
    throw new InputError("since", "cannot compare with this folder: it holds no manual", {
      file: path.resolve(since),
    });
  }
  // Call the manual by its version number if that differs from today's, or else by its folder.
  const version = new Manual(folder).version();
  const name =
    folder.split(path.sep).findLast((segment) => !/^(docs|manual)$/.test(segment)) ?? since;
  return {
    root: folder,
    label: version && version !== new Manual(root).version() ? version : name,
  };
}

function exportRevision(revision: string, root: string, workspace: string): string {
  const exported = historyFor(revision, root, workspace).exportManual(revision);
  if (exported) return exported;
  throw new InputError("since", `the revision "${revision}" has no manual in this folder`, {
    file: root,
  });
}

/** Returns the git or Subversion history in which to look up a revision of the manual at `root`. */
export function historyFor(revision: string, root: string, workspace: string): History {
  const realRoot = realpathSync.native(root);
  const versionControl = versionControlOf(realRoot);
  if (versionControl === "git") return new GitHistory(root, workspace);
  if (versionControl === "svn") return new SubversionHistory(root, workspace);

  // A git hook on a server may have written the files to a folder outside any checkout. The
  // manual in /tmp/a/b is then at tmp/a/b, a/b or b in the repository, or else at docs/manual.
  const repository = process.env.GIT_DIR;
  if (repository) {
    const segments = realRoot.split(path.sep);
    const candidateFolders = [
      ...segments.slice(1).map((_, at) => segments.slice(at + 1).join("/")),
      "docs/manual",
    ];
    const top = GitHistory.inRepository(repository, "", root, workspace);
    const commit = top.commitOf(revision);
    const folder = candidateFolders.find((name) => pathsIn(top.checkout, commit, name).length > 0);
    return folder ? GitHistory.inRepository(repository, folder, root, workspace) : top;
  }
  const advice = /^r\d+$/.test(revision)
    ? `; run "svn export -r ${revision.slice(1)} . DIR" in a working copy, and name DIR`
    : "";
  const cause = `the manual is in no checkout of git or Subversion, so it can be no revision${advice}`;
  throw revisionError(revision, cause, root);
}

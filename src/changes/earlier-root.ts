// Finds the files of the version that `--since` names.
import { realpathSync } from "node:fs";
import path from "node:path";
import { InputError } from "../base/diagnostic.js";
import { isManual, kindAt, topOf } from "../read/files/root.js";
import { keeperOf } from "../read/files/version-control.js";
import { Manual } from "../read/manual/manual.js";
import { GitHistory } from "./history/git.js";
import { type History, revisionError } from "./history/history.js";
import { SubversionHistory } from "./history/subversion.js";

export interface EarlierRoot {
  root: string;
  /** What the book calls it. */
  label: string;
}

/** A folder as it is, or a revision of `root` written to a folder in `workspace`. */
export function findEarlier(since: string, root: string, workspace: string): EarlierRoot {
  if (kindAt(since) !== "folder") {
    return { root: exportRevision(since, root, workspace), label: since };
  }
  const folder = [
    path.resolve(since, "docs", "manual"),
    path.resolve(since, "manual"),
    topOf(path.resolve(since)),
  ].find((candidate) => kindAt(candidate) === "folder" && isManual(candidate));
  if (!folder) {
    throw new InputError("since", "cannot compare with this folder: it holds no manual", {
      file: path.resolve(since),
    });
  }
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

/** The history in which to look for a revision of the manual at `root`. */
export function historyFor(revision: string, root: string, workspace: string): History {
  const realRoot = realpathSync.native(root);
  const versionControl = keeperOf(realRoot);
  if (versionControl === "git") return new GitHistory(root, workspace);
  if (versionControl === "svn") return new SubversionHistory(root, workspace);

  // A hook on a server has written the files to a folder of its own.
  const repository = process.env.GIT_DIR;
  if (repository) {
    const segments = realRoot.split(path.sep);
    const candidateFolders = [
      ...segments.slice(1).map((_, at) => segments.slice(at + 1).join("/")),
      "docs/manual",
    ];
    return GitHistory.inRepository(repository, { root, candidateFolders, revision }, workspace)
      .history;
  }
  const advice = /^r\d+$/.test(revision)
    ? `; run "svn export -r ${revision.slice(1)} . DIR" in a working copy, and name DIR`
    : "";
  const cause = `the manual is in no checkout of git or Subversion, so it can be no revision${advice}`;
  throw revisionError(revision, cause, root);
}

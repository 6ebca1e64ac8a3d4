// Finds the manual before and after the change that `check` is to judge.
import { realpathSync } from "node:fs";
import path from "node:path";
import { InputError, UsageError } from "../base/diagnostic.js";
import { pathKind, MANUAL_FOLDERS, requireRoot } from "../read/files/root.js";
import { versionControlOf } from "../read/files/version-control.js";
import { findEarlierRoot, historyFor } from "./earlier-root.js";
import { GitHistory } from "./history/git.js";

export interface ChangeRequest {
  root?: string;
  /** A folder, a revision, or a range of git revisions such as `main..topic`. */
  since?: string;
  /** Whether the later version is git's index, instead of the working files. */
  staged?: boolean;
}

/** The folders of both versions. A folder is `undefined` if that version has no manual. */
interface TwoVersions {
  before: string | undefined;
  after: string | undefined;
  /** The manual's folder as the user knows it. The other two may be temporary copies. */
  root: string;
}

/** Matches a range such as `a..b`, but not a path such as `../old`. No git name contains "..". */
const RANGE = /^([^./].*?)\.\.([^./].*)$/;

/** Finds both versions, and exports to `workspace` any that only version control has. */
export function twoVersions(request: ChangeRequest, workspace: string): TwoVersions {
  const { since = "HEAD", staged } = request;
  const isFolder = pathKind(since) === "folder";
  const [, from, to] = (!isFolder && RANGE.exec(since)) || [];
  if (from && to) {
    if (staged) throw new UsageError("--staged takes one revision, not a range");
    const { history, root } = rangeHistory(request.root, to, workspace);
    return { before: history.exportManual(from), after: history.exportManual(to), root };
  }

  const root = requireRoot(request.root);
  const stagedHistory = staged ? gitHistoryOf(root, "--staged", workspace) : undefined;
  const after = stagedHistory ? stagedHistory.exportStaged() : root;
  // Without `since`, only staged changes have an earlier version: HEAD, if there is a commit.
  if (request.since === undefined && !stagedHistory?.hasCommits()) {
    return { before: undefined, after, root };
  }
  const before =
    isFolder && request.since !== undefined
      ? findEarlierRoot(since, root, workspace).root
      : historyFor(since, root, workspace).exportManual(since);
  return { before, after, root };
}

/**
 * Opens the git history for a range. A git hook on a server runs in the repository's own folder,
 * known by its `HEAD` and `objects`. There `rootOption` is a path within the commits, not on disk.
 */
function rangeHistory(
  rootOption: string | undefined,
  revision: string,
  workspace: string,
): { history: GitHistory; root: string } {
  if (pathKind("HEAD") !== "file" || pathKind("objects") !== "folder") {
    const root = requireRoot(rootOption);
    return { history: gitHistoryOf(root, "a range of revisions", workspace), root };
  }
  const candidateFolders =
    rootOption === undefined
      ? MANUAL_FOLDERS
      : [path.posix.normalize(rootOption).replace(/\/$/, "")];
  const { history, manualFolder } = GitHistory.inRepository(
    ".",
    { root: ".", candidateFolders, revision },
    workspace,
  );
  if (rootOption !== undefined && manualFolder === "") {
    throw new InputError("no-manual", `the revision "${revision}" has no folder "${rootOption}"`);
  }
  return { history, root: path.resolve(manualFolder) };
}

function gitHistoryOf(root: string, feature: string, workspace: string): GitHistory {
  if (versionControlOf(realpathSync.native(root)) === "git") return new GitHistory(root, workspace);
  throw new InputError("since", `the manual is in no git checkout, which ${feature} needs`, {
    file: root,
  });
}

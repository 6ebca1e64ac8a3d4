// Finds the versions of the manual for a change in git: in a checkout, or in a hook on a server.
import { realpathSync } from "node:fs";
import path from "node:path";
import { InputError, type Report } from "../../base/diagnostic.js";
import { findEarlierRoot } from "../../changes/earlier-root.js";
import { GitHistory } from "../../changes/history/git.js";
import {
  forkPoint,
  mergedFromOtherBranches,
  parentsOfNextCommit,
} from "../../changes/history/git-merges.js";
import { isSameIn } from "../../changes/history/git-trees.js";
import { checkoutAbove, findRoot, isManual, pathKind, requireRoot } from "../../read/files/root.js";
import { versionControlOf } from "../../read/files/version-control.js";
import { nameWithin } from "../../read/source/sandbox.js";
import { manualFolderIn } from "./git-manual-folder.js";
import type { ChangeRequest, Range, Versions } from "./request.js";

type GitRequest = ChangeRequest & { range: Range | undefined };

/** The ids of git's commits or trees for a change. With no `after`, that is the working files. */
interface Trees {
  before: string[];
  after?: string;
}

/** Checks whether git has the manual's history, or would have it if this branch had a manual. */
export function isInGit(rootOption: string | undefined, range: Range | undefined): boolean {
  if (range && isInRepositoryFolder()) return true;
  const root = rootOnDisk(rootOption);
  return versionControlOf(realpathSync.native(root ?? ".")) === "git";
}

/** Returns the manual's versions as a list of one item, or of none if the change leaves it be. */
export function gitVersions(request: GitRequest, workspace: string, report: Report): Versions[] {
  const onServer = request.range !== undefined && isInRepositoryFolder();
  const root = onServer ? undefined : rootOnDisk(request.root);
  if (root !== undefined) {
    const history = new GitHistory(root, workspace);
    return exportVersions(treesOf(request, history, onServer), history, request, workspace);
  }

  const top = path.resolve(onServer ? "." : (checkoutAbove(path.resolve(".")) ?? "."));
  const whole = onServer
    ? GitHistory.inRepository(top, "", top, workspace)
    : new GitHistory(top, workspace);
  const trees = treesOf(request, whole, onServer);
  const named = request.root && nameWithin(top, request.root);
  const folder = manualFolderIn(
    [trees.after ?? [], trees.before].flat(),
    named,
    whole.checkout,
    report,
  );
  if (folder === undefined) return [];
  // If the working files are to be judged, or the user named a folder of them that is not a manual,
  // this throws the usual error.
  if (trees.after === undefined || (!onServer && request.root && pathKind(request.root))) {
    requireRoot(request.root);
  }
  const repository = whole.checkout.text(["rev-parse", "--absolute-git-dir"]);
  const history = GitHistory.inRepository(repository, folder, path.join(top, folder), workspace);
  return exportVersions(trees, history, request, workspace);
}

/** Writes out the manual of each tree, unless it is the same before and after. */
function exportVersions(
  { before, after }: Trees,
  history: GitHistory,
  { since }: GitRequest,
  workspace: string,
): Versions[] {
  const { root, checkout } = history;
  if (before.some((tree) => isSameIn(checkout, tree, after))) return [];
  const earlier =
    since !== undefined && pathKind(since) === "folder"
      ? [findEarlierRoot(since, root, workspace).root]
      : before.flatMap((tree) => history.exportTree(tree) ?? []);
  return [{ root, before: earlier, after: after === undefined ? root : history.exportTree(after) }];
}

/** Checks for a repository's own folder, in which git runs the hooks of a server. */
function isInRepositoryFolder(): boolean {
  return pathKind("HEAD") === "file" && pathKind("objects") === "folder";
}

function rootOnDisk(rootOption: string | undefined): string | undefined {
  const root = rootOption === undefined || pathKind(rootOption) ? findRoot(rootOption) : undefined;
  // The folder may remain on a branch that has no manual, with nothing but ignored files in it.
  return root !== undefined && isManual(root) ? root : undefined;
}

/**
 * Chooses what to compare. A merge gets several earlier versions, so that it is not blamed for what
 * a parent had. That holds in the two hooks only: elsewhere, as in the merge that tests a pull
 * request, the other parent is the very change that is to be judged.
 */
function treesOf(
  { since, staged, range }: GitRequest,
  history: GitHistory,
  onServer: boolean,
): Trees {
  const { checkout } = history;
  if (range) {
    const [from, after] = [history.commitOf(range.from), history.commitOf(range.to)];
    const start = range.startsAtFork ? forkPoint(checkout, from, after) : from;
    if (start === undefined) {
      const message = `"${range.from}" and "${range.to}" have no common ancestor here; a shallow clone needs git fetch --unshallow`;
      throw new InputError("since", message);
    }
    const merged = onServer ? mergedFromOtherBranches(checkout, start, after) : [];
    return { before: [...new Set([start, ...merged])], after };
  }
  const after = staged ? history.stagedTree() : undefined;
  if (since === undefined) return { before: parentsOfNextCommit(checkout), after };
  return { before: pathKind(since) === "folder" ? [] : [history.commitOf(since)], after };
}

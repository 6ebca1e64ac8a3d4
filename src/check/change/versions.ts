// Finds the manual before and after the change that `check` is to judge.
import { realpathSync } from "node:fs";
import { InputError, type Report, UsageError } from "../../base/diagnostic.js";
import { findEarlierRoot, historyFor } from "../../changes/earlier-root.js";
import { pathKind, requireRoot } from "../../read/files/root.js";
import { versionControlOf } from "../../read/files/version-control.js";
import { gitVersions, isInGit } from "./git-versions.js";
import type { ChangeRequest, Range, Versions } from "./request.js";
import { transactionVersions } from "./transaction-versions.js";

/** Matches `a..b` or `a...b`, but not a path such as `../old`. No git name contains "..". */
const RANGE = /^([^./].*?)(\.\.\.?)([^./].*)$/;

/**
 * Returns the versions of each manual that the change touches. A change to other files gives an
 * empty list. A version that only version control has is exported to `workspace`.
 */
export function findVersions(
  request: ChangeRequest,
  workspace: string,
  report: Report,
): Versions[] {
  const { since, staged, transaction } = request;
  if (transaction !== undefined) return transactionVersions(transaction, request.root, workspace);
  const isFolder = since !== undefined && pathKind(since) === "folder";
  const range = isFolder ? undefined : parseRange(since);
  if (range && staged) throw new UsageError("--staged takes one revision, not a range");
  if ((staged || !isFolder) && isInGit(request.root, range)) {
    return gitVersions({ ...request, range }, workspace, report);
  }

  const root = requireRoot(request.root);
  if (staged || (range && versionControlOf(realpathSync.native(root)) !== "svn")) {
    const needs = staged ? "git checkout, which --staged" : "checkout, which a range of revisions";
    throw new InputError("since", `the manual is in no ${needs} needs`, { file: root });
  }
  if (isFolder) {
    return [{ root, before: [findEarlierRoot(since, root, workspace).root], after: root }];
  }

  // Subversion's history of one folder has no forks, so there `a...b` means the same as `a..b`.
  const from = range?.from ?? since!;
  const history = historyFor(from, root, workspace);
  if (history.isUnchanged?.(from, range?.to)) return [];
  const before = [history.exportManual(from) ?? []].flat();
  return [{ root, before, after: range ? history.exportManual(range.to) : root }];
}

function parseRange(since = ""): Range | undefined {
  const [, from, dots, to] = RANGE.exec(since) ?? [];
  return from && to ? { from, to, startsAtFork: dots === "..." } : undefined;
}

// Asks git how commits are related. All revisions here are full ids of commits.
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import type { GitCheckout } from "./git-checkout.js";

/** Returns the last commit that two branches share, or `undefined` if they share none. */
export function forkPoint(checkout: GitCheckout, one: string, other: string): string | undefined {
  return checkout.tryText(["merge-base", one, other]);
}

/** Lists the parents that a commit would have now: none in a new repository, several in a merge. */
export function parentsOfNextCommit(checkout: GitCheckout): string[] {
  const head = checkout.tryText(["rev-parse", "--verify", "--quiet", "HEAD"]);
  if (head === undefined) return [];
  const list = path.resolve(
    checkout.folder,
    checkout.text(["rev-parse", "--git-path", "MERGE_HEAD"]),
  );
  // The hook pre-merge-commit runs before that file is written, with a variable for each parent.
  const merged = existsSync(list)
    ? readFileSync(list, "utf8").split("\n").filter(Boolean)
    : Object.keys(process.env).flatMap((name) => /^GITHEAD_([\da-f]{40,})$/.exec(name)?.[1] ?? []);
  return [head, ...merged];
}

/**
 * Lists the commits of other branches that the merges in `from..to` bring in. On a server, those
 * were accepted before. A commit that only `to` reaches is not among them: it is new to the server,
 * and a merge on top of it must not hide its faults.
 */
export function mergedFromOtherBranches(checkout: GitCheckout, from: string, to: string): string[] {
  if (checkout.text(["rev-list", "--merges", "--max-count=1", `${from}..${to}`]) === "") return [];
  const format = "--format=^%(objectname)"; // With "^", rev-list leaves out what the branch has.
  const others = checkout.text(["for-each-ref", format, "--no-contains", to, "refs/heads"]);
  const listed = checkout.text(
    ["rev-list", "--boundary", "--stdin", `${from}..${to}`],
    `${others}\n`,
  );
  // A commit that is left out, but is the parent of a listed one, is printed as "-<id>".
  const boundary = listed
    .split("\n")
    .flatMap((line) => (line.startsWith("-") ? line.slice(1) : []));
  // An ancestor of `from` is not merged in, and its faults may have been mended since.
  return boundary.filter((commit) => forkPoint(checkout, commit, from) !== commit);
}

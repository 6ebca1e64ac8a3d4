// Asks git about the files of a commit or a tree, without writing them out.
import type { GitCheckout } from "./git-checkout.js";

/** Lists the paths directly in a folder of a tree. `checkout` must be at the repository's top. */
export function pathsIn(checkout: GitCheckout, tree: string, folder: string): string[] {
  const args = [
    "--literal-pathspecs",
    "ls-tree",
    "-z",
    "--name-only",
    tree,
    "--",
    `${folder || "."}/`,
  ];
  return (checkout.tryText(args) ?? "").split("\0").filter(Boolean);
}

/** Checks whether the checkout's folder is equal in two trees, or in one and the working files. */
export function isSameIn(checkout: GitCheckout, tree: string, other: string | undefined): boolean {
  // A listing has the id of each entry. It is empty if the folder is absent, and `undefined` if git
  // cannot read the tree, which proves nothing.
  const listing = checkout.tryText(["ls-tree", tree]);
  if (listing === undefined) return false;
  if (other !== undefined) return listing === checkout.tryText(["ls-tree", other]);
  return (
    listing !== "" &&
    checkout.tryText(["--no-optional-locks", "diff", "--name-only", tree, "--", "."]) === "" &&
    checkout.tryText(["ls-files", "--others", "--exclude-standard"]) === ""
  );
}

/** Checks whether any of the paths exists or once existed, on any branch. */
export function anyBranchHad(checkout: GitCheckout, paths: string[]): boolean {
  return Boolean(
    checkout.tryText(["--literal-pathspecs", "rev-list", "--all", "-1", "--", ...paths]),
  );
}

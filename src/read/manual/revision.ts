import { git, keeperOf, svn } from "../files/version-control.js";

/** The revision that a manual's sources are checked out at, if git or Subversion has them. */
export function revisionOf(root: string): string | undefined {
  const system = keeperOf(root);
  try {
    if (system === "git") {
      return git(root, ["rev-parse", "HEAD", "HEAD:./"]).toString().slice(0, 12);
    }
    const number = system && svn(root, ["info", "--show-item", "last-changed-revision"]).toString();
    return number?.trim() ? `r${number.trim()}` : undefined;
  } catch {
    return undefined;
  }
}

import { git, versionControlOf, svn } from "../files/version-control.js";

/** Returns the git or Subversion revision that a manual's sources are checked out at, if any. */
export function revisionOf(root: string): string | undefined {
  const system = versionControlOf(root);
  try {
    if (system === "git") {
      // Only HEAD's hash is kept. "HEAD:./" makes git fail if the commit lacks this folder.
      return git(root, ["rev-parse", "HEAD", "HEAD:./"]).toString().slice(0, 12);
    }
    const number = system && svn(root, ["info", "--show-item", "last-changed-revision"]).toString();
    return number?.trim() ? `r${number.trim()}` : undefined;
  } catch {
    return undefined;
  }
}

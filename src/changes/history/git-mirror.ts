// Reads Subversion's revision numbers from a git mirror, where each commit message ends in a line
// "git-svn-id: URL@NUMBER UUID".
import { versionControlOf } from "../../read/files/version-control.js";
import { GitCheckout } from "./git-checkout.js";

/** A git commit that mirrors a Subversion revision. */
export interface MirroredCommit {
  revision: number;
  commit: string;
}

/** Lists the commits up to HEAD that mirror a Subversion revision, the newest first. */
export function mirroredCommits(checkout: GitCheckout): MirroredCommit[] {
  const format = "--format=%x00%H%n%B"; // A NUL, the commit id, a newline and the message.
  const log = checkout.text(["log", "--no-show-signature", format, "HEAD", "--"]);
  const commits = log.split("\0").flatMap((entry) => {
    const revision = revisionIn(entry);
    return revision ? { revision, commit: entry.slice(0, entry.indexOf("\n")) } : [];
  });
  return commits.sort((a, b) => b.revision - a.revision);
}

/**
 * Maps each XML file under `root` to the last Subversion revision that changed it. The map is empty
 * if the folder is in no mirror, or if its history cannot be read without the network.
 */
export function mirroredRevisions(root: string): Map<string, number> {
  const revisions = new Map<string, number>();
  if (versionControlOf(root) !== "git") return revisions;
  const checkout = new GitCheckout(root);
  const config = ["-c", "protocol.allow=never", "-c", "core.quotePath=false"];
  const flags = ["--no-show-signature", "--no-renames", "--name-only", "--relative"];
  try {
    // The oldest commit of a shallow clone seems to add every file, so it says nothing.
    const isShallow = checkout.text(["rev-parse", "--is-shallow-repository"]) === "true";
    const limits = [`--min-parents=${Number(isShallow)}`, "--grep=^git-svn-id: "];
    const format = "--format=%x00%B%x00"; // The names of the files follow the message.
    const log = checkout.text([...config, "log", ...flags, ...limits, format, "--", "."]);
    for (const [, message = "", names = ""] of log.matchAll(/\0([^\0]*)\0([^\0]*)/g)) {
      const revision = revisionIn(message) ?? 0;
      for (const file of names.split("\n").filter((name) => name.endsWith(".xml"))) {
        if (revision > (revisions.get(file) ?? 0)) revisions.set(file, revision);
      }
    }
  } catch {
    // The comments and the metafiles decide alone, as they do outside a checkout.
  }
  return revisions;
}

/** Returns the number in a message's last `git-svn-id` line. It may quote another commit's. */
function revisionIn(message: string): number | undefined {
  return Number([...message.matchAll(/^git-svn-id: \S+@(\d+) /gm)].at(-1)?.[1]) || undefined;
}

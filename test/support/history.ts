import { execFileSync } from "node:child_process";

export function git(folder: string, ...args: string[]) {
  const identity = ["-c", "user.name=test", "-c", "user.email=test@example.org"];
  return execFileSync("git", [...identity, ...args], {
    cwd: folder,
    encoding: "utf8",
    stdio: "pipe",
  }).trim();
}

/** Commits everything, as a mirror of Subversion would. */
export function mirrorRevision(folder: string, revision: number) {
  git(folder, "init", "-q");
  git(folder, "add", "-A");
  git(
    folder,
    "commit",
    "-qm",
    `Edit\n\ngit-svn-id: https://svn.example.org/trunk@${revision} 0000`,
  );
}

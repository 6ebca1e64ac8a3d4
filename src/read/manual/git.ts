import { execFileSync } from "node:child_process";
import { checkoutAbove } from "../files/root.js";

/** Runs git in a folder, with no shell, and returns what it printed. */
export function git(
  folder: string,
  args: string[],
  { input, index }: { input?: string; index?: string } = {},
): Buffer {
  // A hook's own settings would point at its repository, wherever the folder is.
  const env = {
    ...process.env,
    GIT_DIR: undefined,
    GIT_WORK_TREE: undefined,
    GIT_INDEX_FILE: index,
  };
  return execFileSync("git", args, { cwd: folder, env, input, stdio: "pipe", maxBuffer: Infinity });
}

/** The commit that a manual's sources are checked out at, if git has them. */
export function revisionOf(root: string): string | undefined {
  if (!checkoutAbove(root)) return undefined;
  try {
    return git(root, ["rev-parse", "HEAD", "HEAD:./"]).toString().slice(0, 12);
  } catch {
    return undefined;
  }
}

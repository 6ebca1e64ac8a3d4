// Runs git and svn, always without a shell.
import { execFileSync } from "node:child_process";
import path from "node:path";
import { checkoutAbove, pathKind } from "./root.js";

type Environment = Record<string, string | undefined>;

/** Runs git in a folder, and returns what it printed. */
export function git(
  folder: string,
  args: string[],
  { input, env }: { input?: string; env?: Environment } = {},
): Buffer {
  const options = { cwd: folder, env: { ...environmentWithoutHook(), ...env }, input };
  return execFileSync("git", args, { ...options, stdio: "pipe", maxBuffer: Infinity });
}

/**
 * Returns the environment without the variables that git sets for a hook. They would point at the
 * hook's repository, whichever folder git runs in. The objects of a push are quarantined until the
 * hook accepts them, so their folder is kept as an alternate.
 */
function environmentWithoutHook(): Environment {
  const { GIT_OBJECT_DIRECTORY: pushed, GIT_ALTERNATE_OBJECT_DIRECTORIES: others } = process.env;
  const objects = [pushed && JSON.stringify(path.resolve(pushed)), others].filter(Boolean);
  return {
    ...process.env,
    GIT_DIR: undefined,
    GIT_WORK_TREE: undefined,
    GIT_INDEX_FILE: undefined,
    GIT_OBJECT_DIRECTORY: undefined,
    GIT_QUARANTINE_PATH: undefined,
    GIT_ALTERNATE_OBJECT_DIRECTORIES: objects.join(path.delimiter) || undefined,
  };
}

/** Runs svn in a folder, and returns what it printed. */
export function svn(folder: string, args: string[]): Buffer {
  const options = { cwd: folder, stdio: "pipe", maxBuffer: Infinity } as const;
  return execFileSync("svn", ["--non-interactive", ...args], options);
}

/** Returns the first line that a failed program wrote to standard error. */
export function firstStderrLine(thrown: unknown): string {
  return String((thrown as { stderr?: Buffer }).stderr ?? "").split("\n")[0]!;
}

/** Returns which system controls a folder, by the nearest `.git` or `.svn` at or above it. */
export function versionControlOf(start: string): "git" | "svn" | undefined {
  const checkout = checkoutAbove(start);
  for (let folder = start; folder !== checkout; folder = path.dirname(folder)) {
    if (pathKind(path.join(folder, ".svn"))) return "svn";
    if (folder === path.dirname(folder)) return undefined;
  }
  return "git";
}

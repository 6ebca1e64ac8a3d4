// Runs git and svn in a folder, always without a shell, and returns what they printed.
import { execFileSync } from "node:child_process";
import path from "node:path";
import { checkoutAbove, pathKind } from "./root.js";

type Environment = Record<string, string | undefined>;

export function git(
  folder: string,
  args: string[],
  { input, env }: { input?: string | Buffer; env?: Environment } = {},
): Buffer {
  const options = { cwd: folder, env: { ...environmentWithoutHook(), ...env }, input };
  return execFileSync("git", args, { ...options, stdio: "pipe", maxBuffer: Infinity });
}

/**
 * Returns the environment without the variables that git sets for a hook. They would point at the
 * hook's repository, whichever folder git runs in. Git keeps a push's objects in a separate folder
 * until the hook accepts them, so that folder stays readable as an "alternate" object store.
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

export function svn(folder: string, args: string[]): Buffer {
  return runSubversion("svn", folder, ["--non-interactive", ...args]);
}

/** Runs svnlook, which reads a repository on its server. */
export function svnlook(args: string[]): Buffer {
  return runSubversion("svnlook", ".", args);
}

/**
 * Subversion gives a hook no environment, and so no locale. Its programs then refuse every name
 * that is not ASCII, unless they are given a locale of UTF-8.
 */
function runSubversion(program: string, cwd: string, args: string[]): Buffer {
  const { LC_ALL, LC_CTYPE, LANG } = process.env;
  const isAscii = ["C", "POSIX"].includes(LC_ALL || LC_CTYPE || LANG || "C");
  const env = { ...process.env, ...(isAscii && { LC_ALL: "C.UTF-8" }) };
  return execFileSync(program, args, { cwd, env, stdio: "pipe", maxBuffer: Infinity });
}

/** Checks whether a Subversion program failed because a path does not exist at a revision. */
export function isPathNotFound(thrown: unknown): boolean {
  return /\b[EW](195012|160013)\b/.test(firstStderrLine(thrown));
}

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

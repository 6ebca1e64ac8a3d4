// Finds the files of the version that `--since` names.
import { existsSync, mkdtempSync, realpathSync, rmSync } from "node:fs";
import path from "node:path";
import { errorCode, InputError } from "../base/diagnostic.js";
import { checkoutAbove, isManual, kindAt, topOf } from "../read/files/root.js";
import { git } from "../read/manual/git.js";
import { Manual } from "../read/manual/manual.js";

const SUBMODULE_MODE = "160000";
/** The checkout's own ways with its index do not hold for the one that is made here. */
const PLAIN_INDEX = ["sparseCheckout", "splitIndex", "fsmonitor"].flatMap((key) => [
  "-c",
  `core.${key}=false`,
]);

export interface EarlierRoot {
  root: string;
  /** What the book calls it. */
  label: string;
}

/** A folder as it is, or a revision of `root` written to a folder in `workspace`. */
export function findEarlier(since: string, root: string, workspace: string): EarlierRoot {
  if (kindAt(since) !== "folder") {
    return { root: exportRevision(since, root, workspace), label: since };
  }
  const folder = [
    path.resolve(since, "docs", "manual"),
    path.resolve(since, "manual"),
    topOf(path.resolve(since)),
  ].find((place) => kindAt(place) === "folder" && isManual(place));
  if (!folder) {
    throw new InputError("since", "cannot compare with this folder: it holds no manual", {
      file: path.resolve(since),
    });
  }
  const version = new Manual(folder).version();
  const name = folder.split(path.sep).findLast((step) => !/^(docs|manual)$/.test(step)) ?? since;
  return {
    root: folder,
    label: version && version !== new Manual(root).version() ? version : name,
  };
}

function exportRevision(revision: string, root: string, workspace: string): string {
  const commit = commitOf(revision, root);
  const folder = mkdtempSync(path.join(workspace, "earlier-"));
  let exported: string;
  try {
    exported = exportCommit(commit, root, folder);
  } catch (thrown) {
    const message = `git cannot give the files of the revision "${revision}": ${complaintIn(thrown)}`;
    throw new InputError("since", message, { file: root });
  }
  if (existsSync(exported)) return exported;
  throw new InputError("since", `the revision "${revision}" has no manual in this folder`, {
    file: root,
  });
}

/**
 * Writes the files of `source` as a checkout of the commit would, filters and submodules included,
 * below `top`. The checkout's own index is not touched.
 */
function exportCommit(commit: string, source: string, top: string): string {
  const index = `${top}.index`;
  const run = (args: string[], input?: string): string =>
    git(source, [...PLAIN_INDEX, "-c", `core.hooksPath=${index}.none`, ...args], {
      input,
      index,
    }).toString();
  run(["read-tree", commit]);
  const entries = run(["ls-files", "--stage", "-z"])
    .split("\0")
    .filter(Boolean)
    .map((line) => {
      const [, mode, object, name] = /^(\d+) (\w+) \d\t([^]+)$/.exec(line)!;
      return { mode, object: object!, name: name! };
    });
  run(
    ["checkout-index", "-z", "--stdin", `--prefix=${top}/`],
    entries.map(({ name }) => `${name}\0`).join(""),
  );
  rmSync(index);

  const folder = path.join(top, run(["rev-parse", "--show-prefix"]).replace(/\n$/, ""));
  for (const { mode, object, name } of entries) {
    const isCheckedOut = mode === SUBMODULE_MODE && existsSync(path.join(source, name, ".git"));
    if (isCheckedOut) exportCommit(object, path.join(source, name), path.join(folder, name));
  }
  return folder;
}

function complaintIn(thrown: unknown): string {
  return String((thrown as { stderr?: Buffer }).stderr ?? "").split("\n")[0]!;
}

/** In a mirror of Subversion: the newest commit at or below a revision, which may be another branch's. */
function commitOfSubversion(number: number, root: string): string | undefined {
  const log = git(root, [
    "log",
    "--no-show-signature",
    "--format=%x00%H%n%B",
    "HEAD",
    "--",
  ]).toString();
  const commits = log.split("\0").flatMap((entry) => {
    const revision = Number([...entry.matchAll(/^git-svn-id: \S+@(\d+) /gm)].at(-1)?.[1]);
    return revision <= number ? { revision, commit: entry.slice(0, entry.indexOf("\n")) } : [];
  });
  return commits.sort((a, b) => b.revision - a.revision)[0]?.commit;
}

/** Only the name that this returns is ever given to git again. */
function commitOf(revision: string, root: string): string {
  const refuse = (cause: string): InputError =>
    new InputError("since", `"${revision}" is no folder, and ${cause}`, { file: root });
  const resolve = (name: string): string =>
    git(root, ["rev-parse", "--verify", "--quiet", "--end-of-options", name]).toString().trim();
  const unknown = "no revision that git knows here";
  if (revision.startsWith("-") || revision.startsWith("^")) throw refuse(unknown);
  try {
    return resolve(`${resolve(revision)}^{commit}`);
  } catch (thrown) {
    if (errorCode(thrown) === "ENOENT") {
      throw refuse("git, which a revision needs, is not installed");
    }
    const complaint = complaintIn(thrown);
    const isSubversion = /^r\d+$/.test(revision);
    if (!checkoutAbove(realpathSync.native(root))) {
      const advice = isSubversion
        ? `; in a Subversion working copy, run "svn export -r ${revision.slice(1)} . DIR" and name DIR`
        : "";
      throw refuse(`the manual is not in a git checkout, so it can be no revision${advice}`);
    }
    if (isSubversion && !complaint) {
      const commit = commitOfSubversion(Number(revision.slice(1)), root);
      if (commit) return commit;
      throw refuse(
        "no commit here has a git-svn-id at or below it; a shallow clone needs git fetch --unshallow",
      );
    }
    throw refuse(complaint ? `${unknown}: ${complaint}` : unknown);
  }
}

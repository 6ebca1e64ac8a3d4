// Finds the files of the version that `--since` names.
import { mkdtempSync, realpathSync, symlinkSync, writeFileSync } from "node:fs";
import path from "node:path";
import { chunks } from "../base/collections.js";
import { errorCode, InputError } from "../base/diagnostic.js";
import { makeFolder } from "../base/folders.js";
import { git } from "../read/manual/git.js";
import { Manual } from "../read/manual/manual.js";
import { checkoutAbove, isManual, kindAt, topOf } from "../read/manual/root.js";
import { isInside } from "../read/source/sandbox.js";

const SOURCE = /\.(xml|html)(\.[\w.-]+)?$|\.(ent|dtd|inc|txt|png|gif|jpe?g|svg)$/i;
const LINK_MODE = "120000";
/** So many files are held in memory at once. */
const FILES_AT_ONCE = 200;

export interface EarlierRoot {
  root: string;
  /** What the edition calls it. */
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
  const listing = git(root, ["ls-tree", "-r", "-z", commit, "."]).toString().split("\0");
  const entries = listing.flatMap((line) => {
    const [, mode, object, name] = /^(\d+) blob (\w+)\t([^]+)$/.exec(line) ?? [];
    const file = path.join(folder, name ?? "");
    return name && SOURCE.test(name) && isInside(folder, file)
      ? [{ isLink: mode === LINK_MODE, object, file }]
      : [];
  });
  if (entries.length === 0) {
    throw new InputError("since", `the revision "${revision}" has no manual in this folder`, {
      file: root,
    });
  }
  // Links come last, and make no folder, so that nothing is written through one.
  for (const { file } of entries) makeFolder(path.dirname(file));
  entries.sort((a, b) => Number(a.isLink) - Number(b.isLink));
  for (const some of chunks(entries, FILES_AT_ONCE)) {
    const output = git(
      root,
      ["cat-file", "--batch"],
      some.map(({ object }) => `${object}\n`).join(""),
    );
    let at = 0;
    for (const { isLink, file } of some) {
      const start = output.indexOf("\n", at) + 1;
      const size = Number(output.toString("latin1", at, start).split(" ")[2]);
      if (Number.isNaN(size)) {
        throw new InputError("since", `git lacks files of the revision "${revision}"`, {
          file: root,
        });
      }
      const content = output.subarray(start, start + size);
      if (isLink) symlinkSync(content, file);
      else writeFileSync(file, content);
      at = start + size + 1;
    }
  }
  return folder;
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
    const [complaint = ""] = String((thrown as { stderr?: Buffer }).stderr ?? "").split("\n");
    if (!checkoutAbove(realpathSync(root))) {
      throw refuse("the manual is not in a git checkout, so it can be no revision");
    }
    throw refuse(complaint ? `${unknown}: ${complaint}` : unknown);
  }
}

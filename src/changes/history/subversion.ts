import { mkdtempSync, rmSync } from "node:fs";
import path from "node:path";
import { errorCode, type InputError } from "../../base/diagnostic.js";
import { firstStderrLine, isPathNotFound, svn } from "../../read/files/version-control.js";
import { type FileAt, type History, revisionError } from "./history.js";

/** The revisions that svn accepts: a number, a keyword, or a date such as `{2024-01-31}`. */
const REVISION = /^(r?\d+|BASE|PREV|COMMITTED|HEAD|\{[^{}]+\})$/;

/** The history of a manual in a Subversion working copy. svn itself follows copies and moves. */
export class SubversionHistory implements History {
  constructor(
    private readonly root: string,
    private readonly workspace: string,
  ) {}

  exportManual(revision: string): string | undefined {
    const folder = path.join(mkdtempSync(path.join(this.workspace, "earlier-")), "manual");
    if (!this.runAtRevision(revision, ["export", "--quiet"], [".", folder])) return undefined;
    // svn gives a copy that is not yet committed the text of its source as its BASE, but the file
    // did not exist then. A status line starts with "A" or "R" for an added or replaced path.
    for (const line of revision === "BASE" ? this.status("--quiet") : []) {
      const added = /^[AR].{7}(?!\.$)(.+)/.exec(line)?.[1];
      if (added) rmSync(path.join(folder, added), { recursive: true, force: true });
    }
    return folder;
  }

  isUnchanged(from: string, to: string | undefined): boolean {
    if (![from, to ?? from].every((revision) => REVISION.test(revision))) return false;
    try {
      // A status line starts with "X" for another repository's folder, which is not compared.
      if (to === undefined && this.status().some((line) => !line.startsWith("X"))) return false;
      const revisions = to === undefined ? from : `${from}:${to}`;
      return svn(this.root, ["diff", "--summarize", "--revision", revisions, "."]).length === 0;
    } catch {
      return false; // Exporting the revisions reports the cause.
    }
  }

  read({ revision, file }: FileAt): Buffer | undefined {
    // Without the final "@", svn would read an "@" in the file's name as the start of a revision.
    return this.runAtRevision(revision, ["cat"], [`${file}@`]);
  }

  private status(...flags: string[]): string[] {
    const lines = svn(this.root, ["status", "--ignore-externals", ...flags]).toString();
    return lines.split(/\r?\n/).filter(Boolean);
  }

  /** Runs an svn command and returns its output, or `undefined` if the path did not exist then. */
  private runAtRevision(revision: string, command: string[], paths: string[]): Buffer | undefined {
    const errorFor = (cause: string): InputError => revisionError(revision, cause, this.root);
    if (!REVISION.test(revision)) {
      throw errorFor("no revision of Subversion, such as r1234 or BASE");
    }
    try {
      return svn(this.root, [...command, "--revision", revision, "--", ...paths]);
    } catch (thrown) {
      if (errorCode(thrown) === "ENOENT") {
        throw errorFor("svn, which a revision needs, is not installed");
      }
      if (isPathNotFound(thrown)) return undefined;
      throw errorFor(`svn cannot give its files: ${firstStderrLine(thrown)}`);
    }
  }
}

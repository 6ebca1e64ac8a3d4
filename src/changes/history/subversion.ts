import { mkdtempSync } from "node:fs";
import path from "node:path";
import { errorCode, type InputError } from "../../base/diagnostic.js";
import { firstStderrLine, svn } from "../../read/files/version-control.js";
import { type FileAt, type History, revisionError } from "./history.js";

/** The revisions that svn accepts: a number, a keyword, or a date such as `{2024-01-31}`. */
const REVISION = /^(r?\d+|BASE|PREV|COMMITTED|HEAD|\{[^{}]+\})$/;
/** svn's error codes for a path that did not exist at a revision. */
const PATH_NOT_FOUND = /\b[EW](195012|160013)\b/;

/** The history of a manual in a Subversion working copy. svn itself follows copies and moves. */
export class SubversionHistory implements History {
  constructor(
    private readonly root: string,
    private readonly workspace: string,
  ) {}

  exportManual(revision: string): string | undefined {
    const folder = path.join(mkdtempSync(path.join(this.workspace, "earlier-")), "manual");
    return this.runAtRevision(revision, ["export", "--quiet"], [".", folder]) && folder;
  }

  read({ revision, file }: FileAt): Buffer | undefined {
    // Without the final "@", svn would read an "@" in the file's name as the start of a revision.
    return this.runAtRevision(revision, ["cat"], [`${file}@`]);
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
      if (PATH_NOT_FOUND.test(firstStderrLine(thrown))) return undefined;
      throw errorFor(`svn cannot give its files: ${firstStderrLine(thrown)}`);
    }
  }
}

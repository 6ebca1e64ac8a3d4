// changes/history/ reads earlier revisions of the manual from version control, by running git or
// svn. This file has the interface that git.ts and subversion.ts implement.
import { InputError } from "../../base/diagnostic.js";

export interface FileAt {
  revision: string;
  file: string;
}

/** The earlier revisions of one manual's folder. A method that fails throws an `InputError`. */
export interface History {
  /**
   * Writes the folder as it was at a revision, and returns the path of the copy, or `undefined` if
   * the revision has no such folder.
   */
  exportManual(revision: string): string | undefined;
  /** Checks, without exporting, that `from` equals `to`, or else the working files. */
  isUnchanged?(from: string, to: string | undefined): boolean;
  /** Announces the files that `read` will be asked for, so that they can be fetched together. */
  prepare?(files: FileAt[]): void;
  /** Returns a file's content, or `undefined` if the revision has no such file. */
  read(file: FileAt): Buffer | undefined;
}

/** Returns the error for a `--since` value that is neither a folder nor a usable revision. */
export function revisionError(revision: string, cause: string, root: string): InputError {
  return new InputError("since", `"${revision}" is no folder, and ${cause}`, { file: root });
}

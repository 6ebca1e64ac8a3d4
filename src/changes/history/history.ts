import { InputError } from "../../base/diagnostic.js";

/** One of a manual's files at a revision. */
export interface FileAt {
  revision: string;
  file: string;
}

/** The earlier states of one manual's folder. What cannot be had is an `InputError`. */
export interface History {
  /** Writes the folder as it was, and says where. Nothing if the revision has no such folder. */
  exportManual(revision: string): string | undefined;
  /** Says which files `read` will be asked for, so that they can be fetched together. */
  prepare?(files: FileAt[]): void;
  /** Nothing if the revision has no such file. */
  read(file: FileAt): Buffer | undefined;
}

export function revisionError(revision: string, cause: string, root: string): InputError {
  return new InputError("since", `"${revision}" is no folder, and ${cause}`, { file: root });
}

// Copes with a file that another program has open. Windows does not let such a file be replaced or
// deleted, and most PDF viewers keep theirs open. On other systems no file is ever locked.
import { closeSync, constants, openSync } from "node:fs";
import { type Diagnostic, errorCode, InputError } from "./diagnostic.js";

/** libuv's flag `UV_FS_O_EXLOCK`, with which opening fails if any program has the file open. */
const EXCLUSIVE = 0x10000000;
/** How long to wait for a lock, which is enough for a virus scanner or a viewer that reloads. */
const PATIENCE_MS = 2000;
const RETRY_MS = 100;
const LOCKED_MESSAGE =
  "cannot write: another program, such as a PDF viewer, has this file open; close it there";

export function isLocked(file: string): boolean {
  if (process.platform !== "win32") return false;
  try {
    closeSync(openSync(file, constants.O_RDONLY | EXCLUSIVE));
    return false;
  } catch (thrown) {
    return errorCode(thrown) === "EBUSY";
  }
}

/**
 * Waits briefly for a file to be free, and throws if it stays locked. It blocks the thread, since a
 * release must not run other code between its checks and its moves.
 */
export function waitUntilFree(file: string): void {
  for (let waited = 0; isLocked(file); waited += RETRY_MS) {
    if (waited >= PATIENCE_MS) throw new InputError("cannot-write", LOCKED_MESSAGE, { file });
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
  }
}

/** Returns the files that a run could not write because they were locked. */
export function lockedFilesIn(diagnostics: readonly Diagnostic[]): string[] {
  return diagnostics.flatMap(({ message, file }) => (message === LOCKED_MESSAGE && file) || []);
}

// Sets the permissions and owners of the files that the tool writes.
import { chmodSync, chownSync, type Stats, statSync } from "node:fs";
import { errorCode } from "./diagnostic.js";

/** The read bits for owner, group and others. */
const READ = 0o444;

/** Gives a new file the mode, group and owner of the file it replaces, where that is allowed. */
export function keepMode(file: string, replaced: Stats): void {
  const { uid, gid } = statSync(file);
  if (gid !== replaced.gid) ifAllowed(() => chownSync(file, -1, replaced.gid));
  ifAllowed(() => chmodSync(file, replaced.mode & 0o777));
  if (uid !== replaced.uid) ifAllowed(() => chownSync(file, replaced.uid, -1));
}

/** Lets everyone who may read `model` read a new file or folder too, whatever the umask. */
export function makeReadableLike(file: string, model: Stats): void {
  const stats = statSync(file);
  const read = model.mode & READ;
  // A folder also needs the execute bits, each of which lies two below its read bit.
  const search = stats.isDirectory() ? read >> 2 : 0;
  ifAllowed(() => chmodSync(file, stats.mode | read | search));
}

/**
 * Runs a change of mode or owner, and ignores a refusal. Only root may give a file away, and some
 * file systems have no modes.
 */
function ifAllowed(change: () => void): void {
  try {
    change();
  } catch (thrown) {
    if (!["EPERM", "EINVAL", "ENOTSUP", "ENOSYS"].includes(errorCode(thrown) ?? "")) throw thrown;
  }
}

// Sets the permissions and owners of the files that the tool writes.
import { chmodSync, chownSync, type Stats, statSync } from "node:fs";
import { errorCode } from "./diagnostic.js";

const READ_BITS = 0o444;
/** The user or group id that tells `chown` to leave the owner or the group as it is. */
const UNCHANGED = -1;

/** Gives a new file the mode, group and owner of the file it replaces, where that is allowed. */
export function keepMode(file: string, replaced: Stats): void {
  const { uid, gid } = statSync(file);
  if (gid !== replaced.gid) ifAllowed(() => chownSync(file, UNCHANGED, replaced.gid));
  ifAllowed(() => chmodSync(file, replaced.mode & 0o777));
  if (uid !== replaced.uid) ifAllowed(() => chownSync(file, replaced.uid, UNCHANGED));
}

/** Lets everyone who may read `model` read a new file or folder too, whatever the umask. */
export function makeReadableLike(file: string, model: Stats): void {
  const stats = statSync(file);
  const read = model.mode & READ_BITS;
  // A folder also needs the execute bits, each of which lies two below its read bit.
  const search = stats.isDirectory() ? read >> 2 : 0;
  ifAllowed(() => chmodSync(file, stats.mode | read | search));
}

/** Ignores a refusal, as only root may give a file away and some file systems have no modes. */
function ifAllowed(change: () => void): void {
  try {
    change();
  } catch (thrown) {
    if (!["EPERM", "EINVAL", "ENOTSUP", "ENOSYS"].includes(errorCode(thrown) ?? "")) throw thrown;
  }
}

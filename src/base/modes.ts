import { chmodSync, chownSync, type Stats, statSync } from "node:fs";
import { errorCode } from "./diagnostic.js";

const READ = 0o444;

/** Gives a new file the mode of the one that it replaces and, where the system allows, its owners. */
export function keepMode(file: string, replaced: Stats): void {
  const { uid, gid } = statSync(file);
  if (gid !== replaced.gid) ifAllowed(() => chownSync(file, -1, replaced.gid));
  ifAllowed(() => chmodSync(file, replaced.mode & 0o777));
  if (uid !== replaced.uid) ifAllowed(() => chownSync(file, replaced.uid, -1));
}

/** Lets all who may read `model` read a new file or folder too, whatever the umask. */
export function shareLike(file: string, model: Stats): void {
  const stats = statSync(file);
  const read = model.mode & READ;
  const search = stats.isDirectory() ? read >> 2 : 0;
  ifAllowed(() => chmodSync(file, stats.mode | read | search));
}

/** Only root may give a file away, and some file systems have no modes. */
function ifAllowed(change: () => void): void {
  try {
    change();
  } catch (thrown) {
    if (!["EPERM", "EINVAL", "ENOTSUP", "ENOSYS"].includes(errorCode(thrown) ?? "")) throw thrown;
  }
}

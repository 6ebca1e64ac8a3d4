import { existsSync, mkdirSync, statSync } from "node:fs";
import path from "node:path";
import { errorCode } from "./diagnostic.js";

/**
 * Makes a folder and those above it, and returns the topmost that it made. Node's own `recursive`
 * reports a read-only mount as a missing file.
 */
export function makeFolder(folder: string): string | undefined {
  const absolute = path.resolve(folder);
  if (statSync(absolute, { throwIfNoEntry: false })?.isDirectory()) return undefined;
  const parent = path.dirname(absolute);
  const above = parent === absolute || existsSync(parent) ? undefined : makeFolder(parent);
  try {
    mkdirSync(absolute);
  } catch (thrown) {
    const madeByAnother = errorCode(thrown) === "EEXIST" && statSync(absolute).isDirectory();
    if (!madeByAnother) throw thrown;
  }
  return above ?? absolute;
}

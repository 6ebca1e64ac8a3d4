import { existsSync, mkdirSync, statSync } from "node:fs";
import path from "node:path";
import { errorCode } from "./diagnostic.js";

/**
 * Creates a folder and any missing parents. Node's own `recursive` option is not used, because it
 * reports a read-only mount as a missing file.
 */
export function makeFolder(folder: string): void {
  const absolute = path.resolve(folder);
  if (statSync(absolute, { throwIfNoEntry: false })?.isDirectory()) return;
  const parent = path.dirname(absolute);
  if (parent !== absolute && !existsSync(parent)) makeFolder(parent);
  try {
    mkdirSync(absolute);
  } catch (thrown) {
    const madeByAnother = errorCode(thrown) === "EEXIST" && statSync(absolute).isDirectory();
    if (!madeByAnother) throw thrown;
  }
}

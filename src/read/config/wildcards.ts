// Expands the wildcards in the path of an `Include`, in the order that httpd reads the files.
import { readdirSync, type Stats, statSync } from "node:fs";
import path from "node:path";
import type Picomatch from "picomatch";
import { compareText } from "../../base/collections.js";
import { errorCode } from "../../base/diagnostic.js";
import { loadLibrary } from "../../base/package.js";
import type { Locations } from "./locations.js";

const WILDCARD = /[*?]|\[.*\]/;
/** Makes picomatch act like fnmatch: no braces or groups, and no match for a leading dot. */
const AS_FNMATCH = { nobrace: true, noext: true, noglobstar: true, nonegate: true, posix: true };

export function hasWildcard(pattern: string): boolean {
  return WILDCARD.test(pattern);
}

/** Yields each path that a pattern matches, and `undefined` for each branch that finds no file. */
export function* matchesOf(pattern: string, locations: Locations): Generator<string | undefined> {
  // Find the first wildcard. A path segment that exists as it is written is not a wildcard, since
  // the configuration's own folder may have a name such as `site[old]`.
  const segments = pattern.split(path.sep);
  const wildcardIndex = segments.findIndex(
    (name, index) =>
      WILDCARD.test(name) && !statsOf(segments.slice(0, index + 1).join(path.sep), locations),
  );
  if (wildcardIndex < 0) {
    yield statsOf(pattern, locations) && pattern;
    return;
  }
  // Match that segment against its folder, and then expand the rest under each match. The
  // separator is added since `C:` without one means the working directory of that drive.
  const folder = path.resolve(segments.slice(0, wildcardIndex).join(path.sep) + path.sep);
  const rest = segments.slice(wildcardIndex + 1);
  const picomatch = loadLibrary<typeof Picomatch>("picomatch");
  const isMatch = picomatch(segments[wildcardIndex]!.replace(/[()|]/g, "\\$&"), AS_FNMATCH);
  const entries = statsOf(folder, locations)?.isDirectory()
    ? readdirSync(locations.followSymlinks(folder), { withFileTypes: true })
    : [];
  const names = entries
    .filter((entry) => isMatch(entry.name) && (rest.length === 0 || entry.isDirectory()))
    .map(({ name }) => name)
    .sort(compareText);
  if (names.length === 0) yield undefined;
  for (const name of names) yield* matchesOf(path.join(folder, name, ...rest), locations);
}

/** Returns the facts of a file, or `undefined` if it is missing or is a link that leads nowhere. */
export function statsOf(file: string, locations: Locations): Stats | undefined {
  try {
    return statSync(locations.followSymlinks(file));
  } catch (thrown) {
    if (["ENOENT", "ENOTDIR"].includes(errorCode(thrown) ?? "")) return undefined;
    throw thrown;
  }
}

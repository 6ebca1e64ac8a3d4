// Matches document ids against the patterns of `--only`, which may be ids, paths, folders, globs or
// module names.
import path from "node:path";
import type Picomatch from "picomatch";
import { UsageError } from "../../base/diagnostic.js";
import { loadLibrary } from "../../base/package.js";
import { isLanguage } from "../../read/files/language.js";
import type { Inventory } from "../../read/manual/inventory.js";
import { nearestDocument } from "../../read/manual/references.js";
import { moduleIdsFor } from "../../server/loaded-modules.js";

type Matches = (id: string) => boolean;

/** Matches a comma between patterns. A comma between braces belongs to its glob. */
const SEPARATOR = /,(?![^{]*\})/;
/** Matches the end of a path that is not in the id: a slash, or suffixes such as `.xml.de`. */
const SUFFIXES = /\/$|\.(xml|html?)(\.[\w-]+){0,2}$/;

/**
 * Compiles lists of patterns into tests of a document id. A pattern that starts with "!" excludes
 * documents. If there are only such patterns, the rest of the manual is included.
 */
export function matcherOf(
  lists: readonly string[],
  ids: string[],
  inventory: Inventory,
): Record<"includes" | "excludes", Matches> {
  const patterns = lists.flatMap((list) => list.split(SEPARATOR)).map((pattern) => pattern.trim());
  // "!(a|b)" is a glob of its own, and does not exclude.
  const isNegative = (pattern: string): boolean => /^!(?!\()/.test(pattern);
  // Empty patterns are ignored, unless there are no others: then they are reported as an error.
  const named = patterns.some(Boolean) ? patterns.filter(Boolean) : patterns;
  const wanted = named
    .filter((pattern) => !isNegative(pattern))
    .map((pattern) => resolvePattern(pattern, ids, inventory));
  const unwanted = named
    .filter(isNegative)
    .map((pattern) => resolvePattern(pattern.slice(1), ids, inventory));
  return {
    includes: (id) => wanted.length === 0 || wanted.some((matches) => matches(id)),
    excludes: (id) => unwanted.some((matches) => matches(id)),
  };
}

/** Tries each way to read a pattern, and returns the first that matches any of `ids`, or throws. */
function resolvePattern(pattern: string, ids: string[], { manual }: Inventory): Matches {
  const name = pattern.replaceAll("\\", "/").replace(/^\.\//, "").replace(SUFFIXES, "");
  const segments = name.split("/");
  const foldersAbove = [...manual.files.root.split(path.sep), ".", "..", "docs", "manual"];
  const isAbove = (segment: string): boolean =>
    foldersAbove.includes(segment) || (manual.sources.hasLanguageFolders && isLanguage(segment));
  // A path may start above the manual's root: `any-checkout/docs/manual/mod/core` is `mod/core`.
  const start = segments.findLastIndex(isAbove) + 1;
  // Try the name as it is, then from the root, and then as a module or a name in any folder.
  const globs = [
    name,
    ...(start > 0 ? [segments.slice(start).join("/")] : []),
    ...(segments.length === 1 ? [...moduleIdsFor(name), `**/${name}`] : []),
  ];
  const picomatch = loadLibrary<typeof Picomatch>("picomatch");
  for (const glob of name === "" ? [] : globs.filter(Boolean)) {
    const isMatch = picomatch([glob, `${glob}/**`]);
    const matches: Matches = (id) => isMatch(id);
    if (ids.some(matches)) return matches;
  }
  const near = globs.map((glob) => nearestDocument(glob, ids)).find(Boolean);
  const hint = near ? `did you mean ${near}?` : `documents have names such as ${ids.at(-1)}`;
  throw new UsageError(`"${pattern}" matches no document; ${hint}`);
}

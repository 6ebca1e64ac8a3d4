// The patterns of `--only`, in the forms that people type.
import path from "node:path";
import type Picomatch from "picomatch";
import { UsageError } from "../../base/diagnostic.js";
import { loadLibrary } from "../../base/package.js";
import { isLanguage } from "../../read/files/language.js";
import type { Inventory } from "../../read/manual/inventory.js";
import { nearestDocument } from "../../read/manual/references.js";
import { moduleIdsFor } from "../../server/loaded-modules.js";

type Matches = (id: string) => boolean;

/** A comma between braces belongs to its glob. */
const SEPARATOR = /,(?![^{]*\})/;
const SUFFIXES = /\/$|\.(xml|html?)(\.[\w-]+){0,2}$/;

/** A pattern that starts with "!" takes documents out. If all do, the rest of the manual is meant. */
export function matcherOf(
  lists: readonly string[],
  ids: string[],
  inventory: Inventory,
): Record<"includes" | "excludes", Matches> {
  const patterns = lists.flatMap((list) => list.split(SEPARATOR)).map((pattern) => pattern.trim());
  const isNegative = (pattern: string): boolean => /^!(?!\()/.test(pattern);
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

/** The first reading of a pattern that matches a document. */
function resolvePattern(pattern: string, ids: string[], { manual }: Inventory): Matches {
  const name = pattern.replaceAll("\\", "/").replace(/^\.\//, "").replace(SUFFIXES, "");
  const segments = name.split("/");
  const foldersAbove = [...manual.files.root.split(path.sep), ".", "..", "docs", "manual"];
  const isAbove = (segment: string): boolean =>
    foldersAbove.includes(segment) || (manual.sources.hasLanguageFolders && isLanguage(segment));
  // A path may start above the root, with any name for the checkout.
  const start = segments.findLastIndex(isAbove) + 1;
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

// Expands the wildcards in file arguments, which the shells of Windows leave to the program.
import { readdirSync } from "node:fs";
import path from "node:path";
import type Picomatch from "picomatch";
import { compareText } from "../base/collections.js";
import { loadLibrary } from "../base/package.js";
import { pathKind } from "../read/files/root.js";

const WILDCARD = /[*?]/;

/**
 * Replaces each argument such as `mod\*.xml` with the files that it matches, on Windows only. One
 * that matches nothing stays as it is, so that the command reports it.
 */
export function expandWildcards(args: string[]): string[] {
  if (process.platform !== "win32") return args;
  return args.flatMap((argument) => {
    const matches = matchesOf(argument);
    return matches.length > 0 ? matches : argument;
  });
}

function matchesOf(pattern: string): string[] {
  // The root is left out of the test, since a long path starts with `\\?\`.
  if (!WILDCARD.test(pattern.slice(path.parse(pattern).root.length))) {
    return pathKind(pattern) ? [pattern] : [];
  }
  // As in those shells, only `*` and `?` are special, and letter case does not matter.
  const glob = path.basename(pattern).replace(/[^\w*?.\s-]/g, "\\$&");
  const isMatch = loadLibrary<typeof Picomatch>("picomatch")(glob, { nocase: true });
  return matchesOf(path.dirname(pattern))
    .filter((folder) => pathKind(folder) === "folder")
    .flatMap((folder) =>
      readdirSync(folder)
        .filter((name) => isMatch(name))
        .sort(compareText)
        .map((name) => path.join(folder, name)),
    );
}

import type Picomatch from "picomatch";
import { UsageError } from "../base/diagnostic.js";
import { loadLibrary } from "../base/package.js";
import type { Inventory } from "../read/manual/inventory.js";
import { documentsIn, type OutlineEntry, type OutlinePart } from "../read/manual/outline.js";

/** Cuts an outline down to the documents that match, and the indexes if any module is left. */
export function selectOnly(
  parts: OutlinePart[],
  patterns: readonly string[],
  inventory: Inventory,
): OutlinePart[] {
  const all = parts.flatMap(documentsIn);
  const chosen = new Set(patterns.flatMap((pattern) => matching(all, pattern)));
  const hasModules = parts.some(({ modules }) => modules.some((id) => chosen.has(id)));
  if (hasModules) for (const id of all) if (inventory.kindOf(id) === "index") chosen.add(id);

  return keepDocuments(parts, chosen);
}

export function keepDocuments(parts: OutlinePart[], chosen: Set<string>): OutlinePart[] {
  const isKept = (entry: OutlineEntry): boolean => {
    if (entry.kind === "document") return chosen.has(entry.id);
    return entry.to !== undefined && "document" in entry.to && chosen.has(entry.to.document);
  };
  return parts
    .map((part) => ({
      ...part,
      entries: part.entries.filter(isKept),
      modules: part.modules.filter((id) => chosen.has(id)),
    }))
    .filter((part) => documentsIn(part).length > 0);
}

/** A pattern is a glob over ids such as `mod/mod_ssl`. A file's name or a folder will do too. */
export function isMatch(id: string, pattern: string): boolean {
  const glob = pattern.replaceAll("\\", "/").replace(/^\.\/|\/$|\.(xml(\.[\w-]+)?|html)$/g, "");
  return (
    glob !== "" && loadLibrary<typeof Picomatch>("picomatch").isMatch(id, [glob, `${glob}/**`])
  );
}

function matching(ids: string[], pattern: string): string[] {
  const matches = ids.filter((id) => isMatch(id, pattern));
  if (matches.length > 0) return matches;
  throw new UsageError(
    `"${pattern}" matches no document; documents have names such as ${ids.at(-1)}`,
  );
}

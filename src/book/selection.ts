// Which documents a smaller book holds.
import { type Report, UsageError } from "../base/diagnostic.js";
import type { Inventory } from "../read/manual/inventory.js";
import { documentsIn, type OutlineEntry, type OutlinePart } from "../read/manual/outline.js";
import { loadedModules, type ModuleList } from "./loaded-modules.js";
import { matcherOf } from "./patterns.js";

export interface SelectionOrder {
  only?: readonly string[];
  modules?: ModuleList;
}

/** Whether a document was asked for. It may be one that only an earlier version has. */
export type Covers = (id: string, isModule: boolean) => boolean;

export function select(
  whole: OutlinePart[],
  { only = [], modules }: SelectionOrder,
  inventory: Inventory,
  report: Report,
): { outline: OutlinePart[]; covers: Covers } {
  if (only.length === 0 && !modules) return { outline: whole, covers: () => true };
  const all = whole.flatMap(documentsIn);
  const patterns = matcherOf(only, all, inventory);
  const loaded = modules && loadedModules(modules, inventory, report);
  const covers: Covers = (id, isModule) =>
    patterns.includes(id) && !patterns.excludes(id) && (!loaded || !isModule || loaded.has(id));

  const isModule = (id: string): boolean => inventory.kindOf(id) === "module";
  const chosen = new Set(all.filter((id) => covers(id, isModule(id))));
  if (whole.some((part) => part.modules.some((id) => chosen.has(id)))) {
    for (const id of all) {
      if (inventory.kindOf(id) === "index" && !patterns.excludes(id)) chosen.add(id);
    }
  }
  if (chosen.size === 0) throw new UsageError("the choice of documents leaves none for the book");
  return { outline: keepDocuments(whole, chosen, only.length === 0), covers };
}

/** `keepsAddresses` keeps the lines of the contents that lead out of the manual. */
export function keepDocuments(
  parts: OutlinePart[],
  chosen: Set<string>,
  keepsAddresses = false,
): OutlinePart[] {
  const isKept = (entry: OutlineEntry): boolean => {
    if (entry.kind === "document") return chosen.has(entry.id);
    return entry.to && "document" in entry.to ? chosen.has(entry.to.document) : keepsAddresses;
  };
  return parts
    .map((part) => ({
      ...part,
      entries: part.entries.filter(isKept),
      modules: part.modules.filter((id) => chosen.has(id)),
    }))
    .filter((part) => documentsIn(part).length > 0);
}

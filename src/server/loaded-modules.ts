// Finds the documents of the modules that a server loads. When `--since` names an earlier
// manual, the server is taken to be of that earlier version.
import path from "node:path";
import { type NamedModule, stemOf } from "../read/config/module-names.js";
import { HTTPD } from "../read/files/httpd.js";
import { ENGLISH } from "../read/files/language.js";
import { moduleId } from "../read/files/names.js";
import type { Inventory } from "../read/manual/inventory.js";

/** A module of the server, with its document's id in the earlier manual and in today's. */
export interface LoadedModule extends NamedModule {
  before: string | undefined;
  now: string | undefined;
}

/** Returns the ids that a module's document may have: `mod/mod_ssl` and others for `ssl_module`. */
export function moduleIdsFor(name: string): string[] {
  const stem = stemOf(name);
  const mpm = stem.replace(/^mpmt?_/, "");
  return [
    ...new Set([`mod_${stem}`, stem, ...(mpm === stem ? [] : [mpm, `mpmt_${mpm}`]), `mpm_${stem}`]),
  ].map(moduleId);
}

export function moduleName(id: string): string {
  return path.posix.basename(id);
}

/** Returns the name that `LoadModule` takes for a module, such as `ssl_module`. */
export function identifierOf(id: string, inventory: Inventory): string | undefined {
  return inventory.manual.reader.identifierIn(inventory.fileOf({ id, lang: ENGLISH }));
}

/** Returns whether an id or a name is `core` or `mpm_common`, which every server has. */
export function isPartOfCore(id: string): boolean {
  return [HTTPD.core, HTTPD.mpmCommon].includes(moduleName(id));
}

/**
 * Finds each module's document in today's manual and in the `earlier` one. `renamed` has the new
 * name of each module that has one, by its old name.
 */
export function resolveModules(
  list: NamedModule[],
  today: Inventory,
  earlier: { inventory: Inventory; renamed: ReadonlyMap<string, string> } | undefined,
): LoadedModule[] {
  return list.map((module) => {
    const before = earlier && findModule(module.name, earlier.inventory);
    const newName = before && earlier.renamed.get(moduleName(before));
    const now = findModule(module.name, today) ?? (newName && findModule(newName, today));
    return { ...module, before, now };
  });
}

/** Returns whether neither manual describes a module, as for one from a third party. */
export function isUndescribed({ name, before, now }: LoadedModule): boolean {
  return !before && !now && !HTTPD.partsOfCore.test(stemOf(name));
}

/** Returns the id of a module's document, by its name or else its `LoadModule` identifier. */
export function findModule(name: string, inventory: Inventory): string | undefined {
  const modules = inventory.modules();
  const byName = moduleIdsFor(name).map((id) =>
    modules.find((other) => moduleName(other) === moduleName(id)),
  );
  return (
    byName.find(Boolean) ??
    modules.find((id) => identifierOf(id, inventory) === `${stemOf(name)}_module`)
  );
}

// The documents of the modules that a server loads. With an earlier manual, the server is the old one.
import path from "node:path";
import { type Report, warning } from "../base/diagnostic.js";
import type { EarlierVersion } from "../documents/earlier-version.js";
import { type NamedModule, stemOf } from "../read/config/module-names.js";
import { HTTPD } from "../read/files/httpd.js";
import { ENGLISH } from "../read/files/language.js";
import { moduleId } from "../read/files/names.js";
import type { Inventory } from "../read/manual/inventory.js";
import { nearestDocument } from "../read/manual/references.js";

/** A module that a list or a configuration names, with its id in each manual that has it. */
export interface LoadedModule extends NamedModule {
  before: string | undefined;
  now: string | undefined;
}

/** The ids that a module's document may have. */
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

/** The name that `LoadModule` takes. */
export function identifierOf(id: string, inventory: Inventory): string | undefined {
  return inventory.manual.reader.identifierIn(inventory.fileOf({ id, lang: ENGLISH }));
}

/** Those that every server has, by the names of their documents. */
export function isPartOfCore(id: string): boolean {
  return [HTTPD.core, HTTPD.mpmCommon].includes(moduleName(id));
}

/** Warns of each that neither manual describes. */
export function resolveModules(
  list: NamedModule[],
  today: Inventory,
  earlier: EarlierVersion | undefined,
  report: Report,
): LoadedModule[] {
  const successors = new Map([...(earlier?.moves ?? [])].map(([id, from]) => [from, id]));
  return list.map(({ name, at }) => {
    const before = earlier && findModule(name, earlier.inventory);
    const now = findModule(name, today) ?? (before && successors.get(before));
    if (!before && !now && !HTTPD.partsOfCore.test(stemOf(name))) {
      // What a server has loaded is spelt rightly.
      const near = name.endsWith("_module")
        ? undefined
        : nearestDocument(moduleIdsFor(name)[0]!, today.modules());
      const hint = near ? `; did you mean ${moduleName(near)}?` : "";
      report(
        warning("unknown-module", `the manual does not describe the module ${name}${hint}`, at),
      );
    }
    return { name, at, before, now };
  });
}

function findModule(name: string, inventory: Inventory): string | undefined {
  const modules = inventory.modules();
  const byName = moduleIdsFor(name).map((id) =>
    modules.find((other) => moduleName(other) === moduleName(id)),
  );
  return (
    byName.find(Boolean) ??
    modules.find((id) => identifierOf(id, inventory) === `${stemOf(name)}_module`)
  );
}

// Reads a server's configuration, and looks its modules and directives up in the manual.
import type { Diagnostic } from "../base/diagnostic.js";
import { type Configuration, readConfiguration } from "../read/config/configuration.js";
import type { ModuleChanges } from "../read/config/loaded.js";
import type { NamedModule } from "../read/config/module-names.js";
import { compareVersions } from "../read/config/versions.js";
import type { Inventory } from "../read/manual/inventory.js";
import { type ManualFacts, type UsedDirective, usedDirectives } from "./directives.js";
import { isPartOfCore, type LoadedModule, resolveModules } from "./loaded-modules.js";

/** The modules that `--modules` lists, and the main file that `--config` names. */
export interface ServerInput {
  listed: NamedModule[] | undefined;
  config: string | undefined;
}

/** What a server uses. */
export interface Usage {
  /** `undefined` if only the modules are known. */
  configuration: Configuration | undefined;
  /** The warnings from reading it, which have not been reported. */
  warnings: Diagnostic[];
  /** The modules that the server has without `LoadModule`, if they are known. */
  compiledIn: string[] | undefined;
  modules: LoadedModule[];
  /** The ids of the modules in today's manual that the server has. */
  documents: Set<string>;
  directives: UsedDirective[] | undefined;
}

/** The earlier manual, and what becomes of the server that it describes. */
interface VersionChange {
  inventory: Inventory;
  /** The new name of each module that has one, by its old name. */
  renamed: ReadonlyMap<string, string>;
  version: string;
  moduleChanges: ModuleChanges;
}

/** Since this version, an `Include` whose wildcard matches nothing stops the server. */
const STRICT_INCLUDES_SINCE = "2.4";

export async function usageOf(
  { listed, config }: ServerInput,
  facts: ManualFacts,
  change?: VersionChange,
): Promise<Usage> {
  const { inventory: today, run } = facts.tree;
  const compiledIn = listed?.map(({ name }) => name);
  const writtenFor = (change?.inventory ?? today).manual.version();
  const warnings: Diagnostic[] = [];
  const options = {
    compiledIn,
    version: change?.version,
    moduleChanges: change?.moduleChanges,
    allowsEmptyWildcard:
      writtenFor !== "" && compareVersions(writtenFor, STRICT_INCLUDES_SINCE) < 0,
    onInput: run.recordInput,
    report: (found: Diagnostic) => void warnings.push(found),
  };
  const configuration = config === undefined ? undefined : readConfiguration(config, options);

  const named = [...(listed ?? []), ...(configuration?.loaded ?? [])];
  const modules = resolveModules(named, today, change);
  const documents = new Set([
    ...today.modules().filter(isPartOfCore),
    ...modules.flatMap(({ now }) => now ?? []),
  ]);
  const directives = configuration && (await usedDirectives(configuration.uses, documents, facts));
  // The server must have the module of each directive that it uses, perhaps compiled in.
  for (const { entry } of directives ?? []) if (entry) documents.add(entry.document);
  return { configuration, warnings, compiledIn, modules, documents, directives };
}

// Finds the modules that a server does not load, but needs after its upgrade.
import { groupBy } from "../../base/collections.js";
import type { DirectiveUse } from "../../read/config/configuration.js";
import {
  isAlwaysCompiledIn,
  isMpm,
  isOftenCompiledIn,
  type NamedModule,
} from "../../read/config/module-names.js";
import type { Finding } from "../finding.js";
import { findModule, identifierOf, isPartOfCore, moduleName } from "../loaded-modules.js";
import { linesIn, type Trap } from "./traps.js";
import { EFFECTS, findingOn, type Upgrade } from "./upgrade.js";

/** One reason to load a module. */
interface Need {
  /** The id of the module's document. */
  id: string;
  effect: Finding["effect"];
  lines: (DirectiveUse | NamedModule)[];
  /** The directive that the module provides, if that is the reason. */
  directive?: string;
  advice?: string;
}

/** Matches the directives that only an MPM with threads accepts. */
const THREAD_DIRECTIVE = /^(ThreadsPerChild|ThreadLimit|(Min|Max)SpareThreads)$/i;

export function neededModules(upgrade: Upgrade): Finding[] {
  const needs = [
    ...upgrade.traps.flatMap(
      (trap) => (trap.kind === "module-needed" && needOfTrap(trap, upgrade)) || [],
    ),
    ...(upgrade.configuration ? needsOfDirectives(upgrade) : possibleNeeds(upgrade)),
  ].filter(({ id }) => !isLoaded(id, upgrade));
  return [...groupBy(needs, ({ id }) => id)].map(([id, reasons]) => {
    const effect = EFFECTS.find((each) => reasons.some((reason) => reason.effect === each));
    return findingOn(
      reasons.flatMap(({ lines }) => lines),
      {
        kind: "module-needed",
        name: moduleName(id),
        // Without the configuration, nobody knows what is in use.
        effect: upgrade.configuration && effect,
        id,
        identifier: identifierOf(id, upgrade.today),
        directives: [...new Set(reasons.flatMap(({ directive }) => directive ?? []))],
        advice: reasons.find((reason) => reason.advice && reason.effect === effect)?.advice,
      },
    );
  });
}

function isLoaded(id: string, { modules, oldBuild }: Upgrade): boolean {
  const name = moduleName(id);
  if (isPartOfCore(name) || isAlwaysCompiledIn(name)) return true;
  // Any MPM will do, since a server cannot have two.
  return modules
    .filter((module) => !oldBuild.includes(module))
    .some((module) => (isMpm(name) ? isMpm(module.name) : module.now === id));
}

function needOfTrap(trap: Trap, upgrade: Upgrade): Need | undefined {
  const { configuration, compiledIn, modules, today } = upgrade;
  const name = isMpm(trap.module!) ? suitableMpm(trap.module!, upgrade) : trap.module;
  const id = name && findModule(name, today);
  if (!id) return undefined;
  const { effect, advice, loaded, directives } = trap;
  // A list that names the module might be of the new build after all.
  const isListed = upgrade.oldBuild.some(({ now }) => now === id);
  if (!loaded && !directives) {
    return { id, effect: isListed ? "may-stop" : effect, advice, lines: [] };
  }
  const lines = loaded
    ? modules.filter(({ now }) => now && moduleName(now) === loaded)
    : configuration && linesIn(trap, configuration, compiledIn);
  if (!lines?.length) return undefined;
  const isCertain = lines.some((line) => line.isCertain !== false);
  return { id, effect: isCertain ? effect : "may-stop", advice, lines };
}

/** Returns the MPM that accepts the configuration, or `undefined` if it need not load one. */
function suitableMpm(usual: string, { configuration, oldBuild }: Upgrade): string | undefined {
  const old = oldBuild.find(({ name }) => isMpm(name))?.name;
  const certain = configuration?.uses.filter(({ isCertain }) => isCertain) ?? [];
  if (certain.some(isOnWindows) || old?.includes("winnt")) return undefined;
  return old ?? (certain.some(({ name }) => THREAD_DIRECTIVE.test(name)) ? "worker" : usual);
}

/** Returns whether a line shows a server on Windows, whose only MPM is always compiled in. */
function isOnWindows({ name, value }: DirectiveUse): boolean {
  return /^(ServerRoot|DocumentRoot)$/i.test(name) && /^"?[a-z]:/i.test(value);
}

/** Returns the needs of the directives in use whose modules no line loads. */
function needsOfDirectives(upgrade: Upgrade): Need[] {
  const { directives = [], compiledIn, facts, isMajor } = upgrade;
  return directives.flatMap(({ entry, uses }): Need[] => {
    if (!entry || isMpm(moduleName(entry.document))) return [];
    const { document: id, label, name } = entry;
    if (facts.owners.get(name.toLowerCase())!.some((owner) => isLoaded(owner, upgrade))) return [];
    const isCertain = uses.some((use) => use.isCertain);
    const mayBeCompiledIn = !compiledIn && isOftenCompiledIn(moduleName(id));
    // If the directive has not moved, the old server had its module compiled in. Only a new series
    // is likely to be built differently.
    const isMoved = hasMoved(name, upgrade);
    if (!isMoved && (!isMajor || mayBeCompiledIn)) return [];
    // The line may be under `<IfModule>` for this very module.
    if (mayBeCompiledIn && !isCertain) return [];
    const stops = isCertain && !mayBeCompiledIn && (isMoved || compiledIn !== undefined);
    return [{ id, effect: stops ? "stops" : "may-stop", lines: uses, directive: label }];
  });
}

/** Without a configuration, any directive of the core or of a loaded module may be in use. */
function possibleNeeds(upgrade: Upgrade): Need[] {
  const { earlierOwners, modules, facts } = upgrade;
  return [...earlierOwners].flatMap(([name, owners]): Need[] => {
    const lines = modules.filter(({ before = "" }) => owners.includes(before));
    if (!hasMoved(name, upgrade) || (lines.length === 0 && !owners.some(isPartOfCore))) return [];
    const directive = facts.entriesFor(name)[0]?.label ?? name;
    return [{ id: facts.owners.get(name)![0]!, effect: undefined, lines, directive }];
  });
}

/** Returns whether a directive has left its old module for one that the server does not load. */
function hasMoved(name: string, upgrade: Upgrade): boolean {
  const [before = [], now = []] = [upgrade.earlierOwners, upgrade.facts.owners].map((owners) =>
    owners.get(name.toLowerCase()),
  );
  const hasStayed = now.some(
    (id) => isLoaded(id, upgrade) || before.map(moduleName).includes(moduleName(id)),
  );
  return before.length > 0 && now.length > 0 && !hasStayed;
}

// Puts the findings of an upgrade together. The server is judged as it will be once the advice has
// been followed, since the modules that it then has decide which of its lines apply.
import type { NamedChange } from "../../changes/list.js";
import type { EarlierVersion } from "../../documents/earlier-version.js";
import type { ModuleChanges } from "../../read/config/loaded.js";
import { identifierFor, isMpm, moduleKey } from "../../read/config/module-names.js";
import { seriesOf } from "../../read/config/versions.js";
import { HTTPD } from "../../read/files/httpd.js";
import { directiveOwners } from "../../read/manual/directive-owners.js";
import type { ManualFacts } from "../directives.js";
import type { Finding } from "../finding.js";
import { moduleName } from "../loaded-modules.js";
import { type ServerInput, type Usage, usageOf } from "../usage.js";
import { changeFindings } from "./change-findings.js";
import { directiveFindings } from "./directive-findings.js";
import { moduleFindings } from "./module-findings.js";
import { neededModules } from "./needed-modules.js";
import { trapsBetween } from "./traps.js";
import { byUrgency, type Upgrade } from "./upgrade.js";

/** How often the configuration is read at most. Contrary conditions might never settle. */
const MAX_READINGS = 5;

/**
 * Reads the server as it will be. A module that must be loaded turns sections on and off, whose
 * lines may need other modules, so the configuration is read again until the modules stay the same.
 */
export async function readUpgraded(
  input: ServerInput,
  facts: ManualFacts,
  earlier: EarlierVersion,
): Promise<Upgrade> {
  const { inventory: today } = facts.tree;
  const [before, version] = [earlier.inventory.manual.version(), today.manual.version()];
  const known = {
    today,
    facts,
    earlierOwners: directiveOwners(earlier.inventory.manual),
    traps: trapsBetween(before, version),
    isMajor: Boolean(before && version) && seriesOf(before) !== seriesOf(version),
  };
  const renamed = new Map(
    [...earlier.moves].map(([newId, oldId]) => [moduleName(oldId), moduleName(newId)]),
  );
  for (const { kind, module, successors = [] } of known.traps) {
    if (kind === "module-renamed") renamed.set(module!, successors[0]!);
    if (kind === "module-removed") renamed.delete(module!);
  }

  let moduleChanges: ModuleChanges = { added: [], replaced: new Map() };
  for (let readings = 1; ; readings++) {
    const change = { inventory: earlier.inventory, renamed, version, moduleChanges };
    const usage = await usageOf(input, facts, change);
    const upgrade = { ...known, ...usage, ...builds(usage, known.isMajor) };
    const next = moduleChangesOf(upgrade);
    if (readings === MAX_READINGS || keyOf(next) === keyOf(moduleChanges)) return upgrade;
    moduleChanges = next;
  }
}

/**
 * Decides which build a list of modules describes. It is the new one, unless it looks like the
 * output of the old server, which has the core and an MPM, and no module of the new series.
 */
function builds(
  { modules, configuration, compiledIn }: Usage,
  isMajor: boolean,
): Pick<Upgrade, "compiledIn" | "oldBuild"> {
  const listed = modules.slice(0, compiledIn?.length ?? 0); // They precede the loaded modules.
  const isOld =
    isMajor &&
    listed.some(({ name }) => moduleKey(name) === HTTPD.core) &&
    listed.some(({ name }) => isMpm(name)) &&
    listed.every(({ before, now }) => before ?? !now);
  if (!isOld) return { compiledIn, oldBuild: [] };
  // Without a configuration, the list stands for its `LoadModule` lines too, which load no MPM.
  const oldBuild = listed.filter(({ name }) => configuration ?? isMpm(name));
  return { compiledIn: undefined, oldBuild };
}

function moduleChangesOf(upgrade: Upgrade): ModuleChanges {
  const gone = upgrade.modules.filter(
    ({ before, now = "" }) => before && moduleName(before) !== moduleName(now),
  );
  return {
    added: neededModules(upgrade).map(({ name }) => identifierFor(name)),
    replaced: new Map(gone.map(({ name, now }) => [name, now && identifierFor(moduleName(now))])),
  };
}

function keyOf({ added, replaced }: ModuleChanges): string {
  return [...added, ...replaced.keys()].sort().join();
}

/** Returns the findings, most urgent first, and the changes of the modules that the server has. */
export async function findingsOf(
  upgrade: Upgrade,
  earlier: EarlierVersion,
): Promise<{ findings: Finding[]; changes: NamedChange[] }> {
  const { facts, documents, configuration } = upgrade;
  const find = (): Finding[] => [
    ...directiveFindings(upgrade),
    ...moduleFindings(upgrade),
    ...neededModules(upgrade),
  ];
  // The first findings name directives whose modules may not have been read. Once those are read,
  // the second findings have the directives' proper spelling and ids.
  await facts.loadOwnersOf(
    find().flatMap(({ successors = [], directives = [] }) => [...successors, ...directives]),
  );
  const found = find();
  if (!configuration) return { findings: found.sort(byUrgency), changes: [] };

  const added = found.flatMap(({ kind, id }) => (kind === "module-needed" ? id! : []));
  const ids = [...new Set([...documents, ...added])];
  await facts.load(ids);
  const allChanges = await earlier.changesAmong(ids, () => true);
  const changes = allChanges.filter(
    ({ change, document }) => change === "removed" || ids.includes(document),
  );
  // A trap says more about a refused value than the syntax does.
  const linesKey = ({ kind, places }: Finding): string => JSON.stringify([kind, places]);
  const isKnown = (finding: Finding): boolean =>
    finding.kind === "refused" && found.map(linesKey).includes(linesKey(finding));
  const ofChanges = changeFindings(changes, upgrade).filter((finding) => !isKnown(finding));
  return { findings: [...found, ...ofChanges].sort(byUrgency), changes };
}

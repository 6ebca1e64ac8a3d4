// server/ checks one httpd server against the manual, for `--config` and `--modules`. It finds the
// modules and directives in use, and the findings: what an upgrade from an earlier version means
// for this server. It also writes the book's chapters about them.
import { groupBy } from "../base/collections.js";
import type { EarlierVersion } from "../documents/earlier-version.js";
import type { NamedChange } from "../changes/list.js";
import type { SourceTree } from "../documents/source-tree.js";
import { type Configuration, readConfiguration } from "../read/config/configuration.js";
import { readModuleList } from "../read/config/module-list.js";
import type { NamedModule } from "../read/config/module-names.js";
import { ENGLISH } from "../read/files/language.js";
import { directiveOwners } from "../read/manual/directive-owners.js";
import type { Run } from "../run/run.js";
import { describeUse, ManualFacts, type UsedDirective, usedDirectives } from "./directives.js";
import type { DirectiveInUse, Finding } from "./finding.js";
import { irrelevantGuides } from "./guides.js";
import { isPartOfCore, moduleName, resolveModules } from "./loaded-modules.js";
import {
  byUrgency,
  changeFindings,
  directiveFindings,
  moduleFindings,
  type Upgrade,
} from "./upgrade.js";
import { unknownWarnings, upgradeWarnings } from "./warnings.js";

/** The modules that `--modules` lists, and the configuration that `--config` names. */
export interface ServerFiles {
  listed: NamedModule[];
  configuration: Configuration | undefined;
}

/** What a book needs to know about the user's httpd, from `--config`, `--modules` or both. */
export interface Server {
  /** The main configuration file, if there is one. */
  file: string | undefined;
  /** Says whether a document, of today's manual or the earlier one, belongs in the book. */
  concerns: (id: string, isModule: boolean) => boolean;
  /** The ids of the modules that the server does not load, but may need after an upgrade. */
  neededModules: string[];
  /** The directives in use. `undefined` without a configuration. */
  directives: DirectiveInUse[] | undefined;
  /** The findings, most urgent first. `undefined` without an earlier version. */
  findings: Finding[] | undefined;
  /** The anchors of the changed directives that the findings are about, by document. */
  excerpts: Map<string, string[]>;
}

/** Reads the configuration and the list of modules. Returns `undefined` if neither is given. */
export function readServer(
  { config, modules }: { config?: string; modules?: string | string[] },
  run: Run,
): ServerFiles | undefined {
  if (config === undefined && modules === undefined) return undefined;
  const [onInput, report] = [run.recordInput, run.log.reporterFor(".")];
  const listed = modules === undefined ? undefined : readModuleList(modules, onInput, report);
  const compiledIn = listed?.map(({ name }) => name);
  const configuration =
    config === undefined ? undefined : readConfiguration(config, { compiledIn, onInput, report });
  return { listed: listed ?? [], configuration };
}

/**
 * Looks a server up in the manual, and warns of unknown names and of what would stop it after an
 * upgrade. `earlier` is the English manual of the server's own version.
 */
export async function examineServer(
  { listed, configuration }: ServerFiles,
  tree: SourceTree,
  earlier: EarlierVersion | undefined,
): Promise<Server> {
  const { inventory: today, report } = tree;
  const named = [...listed, ...(configuration?.loaded ?? [])];
  const modules = resolveModules(named, today, earlier, report);
  const serverModules = new Set([
    ...today.modules().filter(isPartOfCore),
    ...modules.flatMap(({ now }) => now ?? []),
  ]);

  const facts = new ManualFacts(tree);
  const directives =
    configuration && (await usedDirectives(configuration.uses, serverModules, facts));
  // The server must have the module of each directive that it uses, perhaps compiled in.
  for (const { entry } of directives ?? []) if (entry) serverModules.add(entry.document);
  const unknown = directives?.filter(({ entry }) => !entry) ?? [];
  await loadDocumentsMentioning(unknown, facts, tree);

  const earlierOwners = earlier
    ? directiveOwners(earlier.inventory.manual)
    : new Map<string, string[]>();
  const tested = configuration?.tested ?? [];
  const upgrade = { modules, tested, directives, today, facts, earlierOwners };
  const ofDirectives = await findInTwoPasses(() => directiveFindings(upgrade), facts);
  const { findings, changes } = earlier
    ? await upgradeFindings(upgrade, ofDirectives, serverModules, earlier)
    : {};

  findings
    ?.flatMap((finding) => upgradeWarnings(finding, configuration !== undefined))
    .forEach(report);
  // In an upgrade, a finding replaces the "unknown" warning. Otherwise it only gives a successor.
  for (const directive of unknown) {
    const finding = ofDirectives.find(({ name }) => name === directive.name);
    if (!finding || !earlier) {
      (await unknownWarnings(directive, finding?.successors?.[0], facts)).forEach(report);
    }
  }

  const moduleNames = new Set(
    [...serverModules, ...modules.flatMap(({ before }) => before ?? [])].map(moduleName),
  );
  const omitted = configuration ? irrelevantGuides(today, serverModules) : new Set<string>();
  return {
    file: configuration?.file,
    concerns: (id, isModule) => (isModule ? moduleNames.has(moduleName(id)) : !omitted.has(id)),
    neededModules: findings?.flatMap(({ kind, id }) => (kind === "module-needed" ? id! : [])) ?? [],
    // An unknown name that came from a variable may be a secret, so it is left out.
    directives: directives
      ?.filter(({ entry, uses }) => entry ?? uses[0]!.isLiteral)
      .map(describeUse),
    findings,
    excerpts: excerptsFor(findings ?? [], changes ?? []),
  };
}

/** Reads the documents that mention the directives, and so may say what has become of them. */
async function loadDocumentsMentioning(
  unknown: UsedDirective[],
  facts: ManualFacts,
  { inventory }: SourceTree,
): Promise<void> {
  if (unknown.length === 0) return;
  const names = unknown.map(({ name }) => name);
  const { reader } = inventory.manual;
  const ids = inventory.documents().filter((id) => inventory.kindOf(id) !== "index");
  await facts.load(
    ids.filter((id) => reader.containsAnyOf(inventory.fileOf({ id, lang: ENGLISH }), names)),
  );
}

/**
 * Calls `find` twice. The first findings name directives whose modules may not have been read. Once
 * those modules are read, the second findings have the directives' proper spelling and ids.
 */
async function findInTwoPasses(find: () => Finding[], facts: ManualFacts): Promise<Finding[]> {
  const names = find().flatMap(({ successors = [], directives = [] }) => [
    ...successors,
    ...directives,
  ]);
  await facts.loadOwnersOf(names);
  return find();
}

/** Adds the findings about modules and changed directives to `ofDirectives`, and sorts them all. */
async function upgradeFindings(
  upgrade: Upgrade,
  ofDirectives: Finding[],
  serverModules: ReadonlySet<string>,
  earlier: EarlierVersion,
): Promise<{ findings?: Finding[]; changes?: NamedChange[] }> {
  const ofModules = await findInTwoPasses(() => moduleFindings(upgrade), upgrade.facts);
  const changes = upgrade.directives
    ? await earlier.changesAmong([...serverModules], () => true)
    : [];
  const findings = [
    ...ofDirectives,
    ...ofModules,
    ...changeFindings(upgrade, changes, serverModules),
  ];
  return { findings: findings.sort(byUrgency), changes };
}

/** Returns the anchors of the changed directives that have a finding, by document id. */
function excerptsFor(findings: Finding[], changes: NamedChange[]): Map<string, string[]> {
  const ids = new Set(findings.map(({ id }) => id));
  const findingNames = new Set(findings.map(({ name }) => name.toLowerCase()));
  // A removed directive's finding has its successor's id, so it is matched by name instead.
  const wanted = changes.filter(
    ({ kind, change, id, anchor = "" }) =>
      kind === "directive" && (change === "removed" ? findingNames.has(anchor) : ids.has(id)),
  );
  const byDocument = [...groupBy(wanted, ({ document }) => document)];
  return new Map(byDocument.map(([id, group]) => [id, group.map(({ anchor }) => anchor!)]));
}

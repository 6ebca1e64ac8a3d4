// One server, held against the manual: all that a book knows of `--config` and `--modules`.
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

/** What the user's files say. */
export interface ServerFiles {
  listed: NamedModule[];
  configuration: Configuration | undefined;
}

export interface Server {
  /** Its main file, if the configuration is known. */
  file: string | undefined;
  /** Whether a document of either version is about this server. */
  concerns: (id: string, isModule: boolean) => boolean;
  /** The modules that it may need after an upgrade, though only the list of its modules is known. */
  neededModules: string[];
  directives: DirectiveInUse[] | undefined;
  /** Nothing without an earlier version. */
  findings: Finding[] | undefined;
  /** The anchors of the changed directives that the findings are about, by document. */
  excerpts: Map<string, string[]>;
}

export function readServer(
  { config, modules }: { config?: string; modules?: string | string[] },
  run: Run,
): ServerFiles | undefined {
  if (config === undefined && modules === undefined) return undefined;
  const [onInput, report] = [run.noteInput, run.log.reporterFor(".")];
  const listed = modules === undefined ? undefined : readModuleList(modules, onInput, report);
  const compiledIn = listed?.map(({ name }) => name);
  const configuration =
    config === undefined ? undefined : readConfiguration(config, { compiledIn, onInput, report });
  return { listed: listed ?? [], configuration };
}

/** `earlier` is the English manual of the server's own version. */
export async function examineServer(
  { listed, configuration }: ServerFiles,
  tree: SourceTree,
  earlier: EarlierVersion | undefined,
): Promise<Server> {
  const { inventory: today, report } = tree;
  const modules = resolveModules(
    [...listed, ...(configuration?.loaded ?? [])],
    today,
    earlier,
    report,
  );
  const serverModules = new Set([
    ...today.modules().filter(isPartOfCore),
    ...modules.flatMap(({ now }) => now ?? []),
  ]);

  const facts = new ManualFacts(tree);
  const directives =
    configuration && (await usedDirectives(configuration.uses, serverModules, facts));
  // A directive that is in use has its module, if only compiled in.
  for (const { entry } of directives ?? []) if (entry) serverModules.add(entry.document);
  const unknown = directives?.filter(({ entry }) => !entry) ?? [];
  await loadDocumentsMentioning(unknown, facts, tree);

  const earlierOwners = earlier
    ? directiveOwners(earlier.inventory.manual)
    : new Map<string, string[]>();
  const upgrade = {
    modules,
    tested: configuration?.tested ?? [],
    directives,
    today,
    facts,
    earlierOwners,
  };
  const ofDirectives = await withNamedDirectivesLoaded(() => directiveFindings(upgrade), facts);
  const { findings, changes } = earlier
    ? await upgradeFindings(upgrade, ofDirectives, serverModules, earlier)
    : {};

  findings
    ?.flatMap((finding) => upgradeWarnings(finding, configuration !== undefined))
    .forEach(report);
  for (const directive of unknown) {
    const fate = ofDirectives.find(({ name }) => name === directive.name);
    if (!fate || !earlier) {
      (await unknownWarnings(directive, fate?.successors?.[0], facts)).forEach(report);
    }
  }

  const names = new Set(
    [...serverModules, ...modules.flatMap(({ before }) => before ?? [])].map(moduleName),
  );
  const omittedGuides = configuration ? irrelevantGuides(today, serverModules) : new Set<string>();
  return {
    file: configuration?.file,
    concerns: (id, isModule) => (isModule ? names.has(moduleName(id)) : !omittedGuides.has(id)),
    neededModules: findings?.flatMap(({ kind, id }) => (kind === "module-needed" ? id! : [])) ?? [],
    directives: directives
      ?.filter(({ entry, uses }) => entry ?? uses[0]!.isLiteral)
      .map(describeUse),
    findings,
    excerpts: excerptsFor(findings ?? [], changes ?? []),
  };
}

/** Reads the documents that may say what has become of some directives. */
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

/** Findings name directives whose modules have not been read. Those are, and the findings made again. */
async function withNamedDirectivesLoaded(
  find: () => Finding[],
  facts: ManualFacts,
): Promise<Finding[]> {
  const names = find().flatMap(({ successors = [], directives = [] }) => [
    ...successors,
    ...directives,
  ]);
  await facts.loadOwnersOf(names);
  return find();
}

async function upgradeFindings(
  upgrade: Upgrade,
  ofDirectives: Finding[],
  serverModules: ReadonlySet<string>,
  earlier: EarlierVersion,
): Promise<{ findings?: Finding[]; changes?: NamedChange[] }> {
  const ofModules = await withNamedDirectivesLoaded(() => moduleFindings(upgrade), upgrade.facts);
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

function excerptsFor(findings: Finding[], changes: NamedChange[]): Map<string, string[]> {
  const ids = new Set(findings.map(({ id }) => id));
  const findingNames = new Set(findings.map(({ name }) => name.toLowerCase()));
  const wanted = changes.filter(
    ({ kind, change, id, anchor = "" }) =>
      kind === "directive" && (change === "removed" ? findingNames.has(anchor) : ids.has(id)),
  );
  const byDocument = [...groupBy(wanted, ({ document }) => document)];
  return new Map(
    byDocument.map(([document, documentChanges]) => [
      document,
      documentChanges.map(({ anchor }) => anchor!),
    ]),
  );
}

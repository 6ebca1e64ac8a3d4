// server/ checks one httpd server against the manual, for `--config` and `--modules`. It finds the
// modules and directives in use, and the findings: what an upgrade from an earlier version means
// for this server. It also writes the book's chapters about them.
import { groupBy } from "../base/collections.js";
import type { NamedChange } from "../changes/list.js";
import type { EarlierVersion } from "../documents/earlier-version.js";
import type { SourceTree } from "../documents/source-tree.js";
import { readModuleList } from "../read/config/module-list.js";
import { HTTPD } from "../read/files/httpd.js";
import type { Run } from "../run/run.js";
import { configLinesOf } from "./config-lines.js";
import { describeUse, isPrintable, ManualFacts } from "./directives.js";
import type { ConfigLines, DirectiveInUse, Finding } from "./finding.js";
import { irrelevantGuides } from "./guides.js";
import { moduleName } from "./loaded-modules.js";
import { findingsOf, readUpgraded } from "./upgrade/examine.js";
import type { Upgrade } from "./upgrade/upgrade.js";
import { type ServerInput, usageOf } from "./usage.js";
import { unknownDirectiveWarnings, unknownModuleWarnings, upgradeWarnings } from "./warnings.js";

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
  /** What the findings leave out. `undefined` without an earlier version. */
  unchecked: Unchecked | undefined;
  /** The anchors of the changed directives that the findings are about, by document. */
  excerpts: Map<string, string[]>;
  /** The id of the guide to upgrading, if the upgrade is to another series and so calls for it. */
  upgradingGuide: string | undefined;
}

/** What the check of an upgrade could not look at, beyond what it never does. */
export interface Unchecked {
  /** The `<IfDefine>` sections that only a `-D` flag turns on. */
  needingFlags: ConfigLines;
  /** The lines that include no file. */
  emptyIncludes: ConfigLines;
  /** The names of the directives that neither manual knows. */
  unknownDirectives: string[];
  /** Whether the known traps were left out, because a manual does not state its version. */
  lacksVersion: boolean;
}

/**
 * Reads the list of modules. Returns `undefined` if there is neither such a list nor a
 * configuration, which is read only once the manuals are known.
 */
export function readServer(
  { config, modules }: { config?: string; modules?: string | string[] },
  run: Run,
): ServerInput | undefined {
  if (modules === undefined) {
    return config === undefined ? undefined : { config, listed: undefined };
  }
  return { config, listed: readModuleList(modules, run.recordInput, run.log.reporterFor(".")) };
}

/**
 * Looks a server up in the manual, and warns of unknown names and of what would stop it after an
 * upgrade. `earlier` is the English manual of the server's own version.
 */
export async function examineServer(
  input: ServerInput,
  tree: SourceTree,
  earlier: EarlierVersion | undefined,
): Promise<Server> {
  const { inventory: today, run } = tree;
  const facts = new ManualFacts(tree);
  const upgrade = earlier && (await readUpgraded(input, facts, earlier));
  const usage = upgrade ?? (await usageOf(input, facts));
  const { configuration, modules, documents, directives } = usage;
  usage.warnings.forEach(run.log.reporterFor("."));

  const undescribed = directives?.filter(({ entry }) => !entry) ?? [];
  await facts.loadMentionsOf(undescribed.map(({ name }) => name));
  const { findings, changes = [] } = upgrade ? await findingsOf(upgrade, earlier) : {};
  // A finding on a directive that is gone replaces the warning that it is unknown.
  const found = new Set(findings?.map(({ name }) => name.toLowerCase()));
  const unknown = undescribed.filter(({ name }) => !found.has(name.toLowerCase()));
  [
    ...unknownModuleWarnings(modules, today, upgrade?.isMajor ?? false),
    ...(findings ?? []).flatMap((finding) => upgradeWarnings(finding, configuration !== undefined)),
    ...(await unknownDirectiveWarnings(unknown, facts)),
  ].forEach(tree.report);

  const neededModules =
    findings?.flatMap(({ kind, id }) => (kind === "module-needed" ? id! : [])) ?? [];
  const moduleNames = new Set(
    [...documents, ...modules.flatMap(({ before }) => before ?? [])].map(moduleName),
  );
  const omitted = configuration ? irrelevantGuides(today, documents) : new Set<string>();
  const unknownNames = unknown.filter(isPrintable).map((directive) => describeUse(directive).name);
  return {
    file: configuration?.file,
    concerns: (id, isModule) => (isModule ? moduleNames.has(moduleName(id)) : !omitted.has(id)),
    neededModules,
    directives: directives
      ?.filter((directive) => isPrintable(directive) || found.has(directive.name.toLowerCase()))
      .map(describeUse),
    findings,
    unchecked: upgrade && uncheckedOf(upgrade, earlier, unknownNames),
    excerpts: excerptsFor(findings ?? [], changes),
    upgradingGuide: upgrade?.isMajor ? HTTPD.upgradingGuide : undefined,
  };
}

function uncheckedOf(
  { configuration, today }: Upgrade,
  earlier: EarlierVersion,
  unknownDirectives: string[],
): Unchecked {
  return {
    needingFlags: configLinesOf(configuration?.needingFlags ?? []),
    emptyIncludes: configLinesOf(configuration?.emptyIncludes ?? []),
    unknownDirectives,
    lacksVersion: [today, earlier.inventory].some(({ manual }) => manual.version() === ""),
  };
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

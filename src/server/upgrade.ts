// Works out the findings: what the changes between two versions of the manual mean for one server.
import { compareText, groupBy } from "../base/collections.js";
import type { NamedChange } from "../changes/list.js";
import { moduleKey, type NamedModule } from "../read/config/module-names.js";
import { isEquivalentDefault } from "../read/manual/fields.js";
import type { Inventory } from "../read/manual/inventory.js";
import { termId } from "../read/manual/messages.js";
import type { ManualFacts, UsedDirective } from "./directives.js";
import type { Finding } from "./finding.js";
import { fateOfDeprecated, fateOfRemoved } from "./directive-fates.js";
import { identifierOf, isPartOfCore, type LoadedModule, moduleName } from "./loaded-modules.js";
import { configLinesOf } from "./config-lines.js";

/** The old server, and what the two manuals say. */
export interface Upgrade {
  modules: LoadedModule[];
  /** The modules that `<IfModule>` sections ask about. */
  tested: NamedModule[];
  /** `undefined` if only the modules are known. */
  directives: UsedDirective[] | undefined;
  today: Inventory;
  facts: ManualFacts;
  /** The ids of the earlier manual's modules that had each directive, by its lower-case name. */
  earlierOwners: ReadonlyMap<string, string[]>;
}

/** The kinds of finding, most urgent first. */
const ORDER: Finding["kind"][] = [
  "removed",
  "misplaced",
  "renamed",
  "deprecated",
  "module-removed",
  "module-renamed",
  "module-needed",
  "default",
  "changed",
];

/** Compares findings for sorting, most urgent first and then by name. */
export function byUrgency(a: Finding, b: Finding): number {
  const hasFieldChange = ({ fields = {} }: Finding): boolean =>
    Object.keys(fields).some((field) => field !== "status");
  const sortKey = ({ name }: Finding): string => name.replace("<", "").toLowerCase();
  return (
    ORDER.indexOf(a.kind) - ORDER.indexOf(b.kind) ||
    Number(b.stopsServer) - Number(a.stopsServer) ||
    Number(hasFieldChange(b)) - Number(hasFieldChange(a)) ||
    compareText(sortKey(a), sortKey(b))
  );
}

/** Finds the directives in use that today's manual has dropped or advises against. */
export function directiveFindings({
  directives = [],
  facts,
  earlierOwners,
  today,
}: Upgrade): Finding[] {
  const lookUp = nameLookup(facts, today);
  const remarks = [...facts.statements.values()].flatMap((statements) => statements.remarks);
  return directives.flatMap(({ name, uses, entry }): Finding[] => {
    const lines = configLinesOf(uses);
    if (entry) {
      const fate = fateOfDeprecated(entry, facts.statements.get(entry.document)!.remarks, lookUp);
      const { id } = entry;
      return fate
        ? [{ kind: "deprecated", name: entry.label, stopsServer: false, id, ...fate, ...lines }]
        : [];
    }
    // A name that came from a variable may be a secret, so the remarks are not searched for it.
    const fate = uses[0]!.isLiteral ? fateOfRemoved(name, remarks, lookUp) : undefined;
    if (!fate && !earlierOwners.has(name.toLowerCase())) return [];
    const { successors = [], remark, isRenamed, stillWorks } = fate ?? {};
    const id = facts.entriesFor(successors[0] ?? "")[0]?.id;
    const kind = isRenamed || stillWorks ? "renamed" : "removed";
    return [{ kind, name, stopsServer: !stillWorks, id, successors, remark, ...lines }];
  });
}

/** Returns a function that gives today's spelling of a directive's or a module's name. */
function nameLookup(facts: ManualFacts, today: Inventory): (word: string) => string | undefined {
  const modules = today
    .modules()
    .map(moduleName)
    .filter((name) => name.startsWith("mod_"));
  return (word) => {
    if (facts.owners.has(word.toLowerCase())) return facts.entriesFor(word)[0]?.name ?? word;
    return modules.find((name) => name === word);
  };
}

/** Finds the modules that are gone or renamed, and those to load since directives moved there. */
export function moduleFindings(upgrade: Upgrade): Finding[] {
  const { modules, tested, today } = upgrade;
  const described = modules.filter(({ before }) => before !== undefined);
  const changed = [...groupBy(described, ({ before }) => before!)].flatMap(
    ([before, lines]): Finding[] => {
      const { now } = lines[0]!;
      const name = moduleName(before);
      if (now !== undefined && moduleName(now) === name) return [];
      // An `<IfModule>` with the old name would be skipped silently, so its line is listed too.
      const tests = tested.filter((test) =>
        lines.some((line) => moduleKey(line.name) === moduleKey(test.name)),
      );
      const common = { name, stopsServer: true, ...configLinesOf([...lines, ...tests]) };
      if (now === undefined) return [{ kind: "module-removed", ...common }];
      const identifier = identifierOf(now, today);
      return [
        { kind: "module-renamed", ...common, id: now, successors: [moduleName(now)], identifier },
      ];
    },
  );

  const needed = [...groupBy(directivesInUnloadedModules(upgrade), ({ document }) => document)].map(
    ([id, moved]): Finding => ({
      kind: "module-needed",
      name: moduleName(id),
      // Without the configuration, nobody knows whether those directives are in use.
      stopsServer: upgrade.directives !== undefined,
      id,
      identifier: identifierOf(id, today),
      directives: [...new Set(moved.map(({ name }) => name))],
      ...configLinesOf([...new Set(moved.flatMap(({ lines }) => lines))]),
    }),
  );
  return [...changed, ...needed];
}

/** Returns the old server's directives that have moved to a module which it does not load. */
function directivesInUnloadedModules({
  modules,
  directives,
  facts,
  earlierOwners,
}: Upgrade): { name: string; document: string; lines: { at: NamedModule["at"] }[] }[] {
  const isLoaded = (id: string): boolean =>
    isPartOfCore(id) || modules.some(({ now }) => now === id);
  const hasMoved = (name: string): boolean => {
    const [before = [], now = []] = [earlierOwners, facts.owners].map((owners) =>
      owners.get(name.toLowerCase()),
    );
    const hasStayed = now.some(
      (id) => isLoaded(id) || before.map(moduleName).includes(moduleName(id)),
    );
    return before.length > 0 && now.length > 0 && !hasStayed;
  };
  if (directives) {
    return directives.flatMap(({ entry, uses }) =>
      entry && hasMoved(entry.name)
        ? { name: entry.label, document: entry.document, lines: uses }
        : [],
    );
  }
  // Without a configuration, any directive of the core or of a loaded module may be in use.
  return [...earlierOwners].flatMap(([name, owners]) => {
    const lines = modules.filter(({ before = "" }) => owners.includes(before));
    if (!hasMoved(name) || (lines.length === 0 && !owners.some(isPartOfCore))) return [];
    return {
      name: facts.entriesFor(name)[0]?.label ?? name,
      document: facts.owners.get(name)![0]!,
      lines,
    };
  });
}

/** Finds what has changed in the directives of the modules that the new server will have. */
export function changeFindings(
  { modules, directives }: Upgrade,
  changes: NamedChange[],
  serverModules: ReadonlySet<string>,
): Finding[] {
  if (!directives) return [];
  const used = new Map(directives.map(({ entry, uses }) => [entry?.id, uses]));
  const relevant = changes.filter(
    ({ kind, change, document }) =>
      kind === "directive" && ["changed", "moved"].includes(change) && serverModules.has(document),
  );
  return relevant.flatMap(({ id, name, document, fields = {}, from }): Finding[] => {
    const uses = used.get(id);
    const common = { name, stopsServer: false, id };
    const oldModule = from?.split(":")[0]; // `from` is "document:anchor".
    // A directive that the server does not set matters only if its default has changed.
    if (!uses) {
      const { default: values } = fields;
      if (!values || isEquivalentDefault(values.old, values.new, name)) return [];
      // The old default never applied if the directive was in a module that the server lacked.
      const hadOldModule = modules.some(({ before }) => before === oldModule);
      if (oldModule && !isPartOfCore(oldModule) && !hadOldModule) return [];
      const lines = modules.filter(({ now }) => now === document);
      return [{ kind: "default", ...common, fields: { default: values }, ...configLinesOf(lines) }];
    }
    // A line is misplaced if the old version allowed its context and the new version does not.
    const misplaced = uses.filter(
      ({ context }) =>
        allows(fields.context?.old, context) && !allows(fields.context?.new, context),
    );
    const changed: Finding = {
      kind: "changed",
      ...common,
      from: oldModule && moduleName(oldModule),
      fields,
      ...configLinesOf(uses),
    };
    if (misplaced.length === 0 || !fields.context?.new) return [changed];
    const { context } = fields;
    const details = { stopsServer: true, fields: { context }, ...configLinesOf(misplaced) };
    return [{ kind: "misplaced", ...common, ...details }, changed];
  });
}

/**
 * Returns whether a list such as "server config, directory" allows a context. A `<Proxy>` section
 * also accepts what a directory does.
 */
function allows(contexts = "", context: string | undefined): boolean {
  const allowed = contexts.split(",").map(termId);
  const contextIds =
    context === "proxy section" ? ["proxy", "directory"] : [termId(context ?? "unknown")];
  return contextIds.some((id) => allowed.includes(id));
}

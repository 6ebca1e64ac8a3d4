// Finds the lines of a configuration that the new server refuses, ignores or advises against.
import { groupBy } from "../../base/collections.js";
import type { UsedDirective } from "../directives.js";
import type { Finding } from "../finding.js";
import { moduleName } from "../loaded-modules.js";
import { fateOfDeprecated, fateOfRemoved } from "./directive-fates.js";
import { linesIn, type Trap } from "./traps.js";
import { findingsOn, type Upgrade } from "./upgrade.js";

export function directiveFindings(upgrade: Upgrade): Finding[] {
  const traps = upgrade.traps.filter(({ module }) => !module);
  // The manual's prose is asked only about directives whose fate no trap states.
  const settled = new Set(
    traps
      .filter(({ kind }) => ["removed", "renamed", "deprecated"].includes(kind))
      .flatMap(({ directives = [] }) => directives.map((name) => name.toLowerCase())),
  );
  return [
    ...traps.flatMap((trap) => findingsOfTrap(trap, upgrade)),
    ...(upgrade.directives ?? [])
      .filter(({ name }) => !settled.has(name.toLowerCase()))
      .flatMap((directive) => findingsFromManual(directive, upgrade)),
  ];
}

function findingsOfTrap(trap: Trap, { configuration, compiledIn, facts }: Upgrade): Finding[] {
  const { kind, effect, successors, advice, directives = [] } = trap;
  const lines = configuration ? linesIn(trap, configuration, compiledIn) : [];
  return [...groupBy(lines, ({ name }) => name.toLowerCase())].flatMap(([lowerName, uses]) => {
    const [entry] = facts.entriesFor(lowerName);
    const name = entry?.label ?? directives.find((each) => each.toLowerCase() === lowerName)!;
    const id = (entry ?? facts.entriesFor(successors?.[0] ?? "")[0])?.id;
    const isGone = kind === "removed" || kind === "deprecated";
    const subject = { kind, name, effect, id, successors: successors ?? (isGone ? [] : undefined) };
    return findingsOn(uses, { ...subject, advice });
  });
}

/** Returns the finding on a directive that today's manual has dropped or advises against. */
function findingsFromManual({ name, uses, entry }: UsedDirective, upgrade: Upgrade): Finding[] {
  const { facts, earlierOwners } = upgrade;
  if (entry) {
    const { remarks } = facts.statements.get(entry.document)!;
    const fate = fateOfDeprecated(entry, remarks, nameLookup(upgrade));
    const subject = { kind: "deprecated", name: entry.label, id: entry.id } as const;
    return fate ? findingsOn(uses, { ...subject, ...fate }) : [];
  }
  // A directive that neither manual has is from a third party, or is mistyped.
  if (!earlierOwners.has(name.toLowerCase())) return [];
  const { successors = [], remark, isRenamed } = fateOf(name, upgrade) ?? {};
  const id = facts.entriesFor(successors[0] ?? "")[0]?.id;
  const kind = isRenamed ? "renamed" : "removed";
  return findingsOn(uses, { kind, name, effect: "stops", id, successors, remark });
}

/** Returns what the documents that have been loaded suggest for a directive that is gone. */
export function fateOf(
  name: string,
  manual: Pick<Upgrade, "facts" | "today">,
): ReturnType<typeof fateOfRemoved> {
  const remarks = [...manual.facts.statements.values()].flatMap((each) => each.remarks);
  return fateOfRemoved(name, remarks, nameLookup(manual));
}

/** Returns a function that gives today's spelling of a directive's or a module's name. */
function nameLookup({
  facts,
  today,
}: Pick<Upgrade, "facts" | "today">): (word: string) => string | undefined {
  return (word) => {
    if (facts.owners.has(word.toLowerCase())) return facts.entriesFor(word)[0]?.name ?? word;
    return word.startsWith("mod_") && today.modules().map(moduleName).includes(word)
      ? word
      : undefined;
  };
}

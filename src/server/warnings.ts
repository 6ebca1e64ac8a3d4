// Words the warnings about a server, on which a deployment script can stop with `--strict`.
import type { DiagnosticCode } from "../base/codes.js";
import { type Diagnostic, warning } from "../base/diagnostic.js";
import { nearest, suggest } from "../base/nearest.js";
import { countOf } from "../base/strings.js";
import type { Inventory } from "../read/manual/inventory.js";
import { nearestDocument } from "../read/manual/references.js";
import { configLinesOf } from "./config-lines.js";
import { isPrintable, type ManualFacts, type UsedDirective } from "./directives.js";
import type { ConfigLines, Finding } from "./finding.js";
import { isUndescribed, type LoadedModule, moduleIdsFor, moduleName } from "./loaded-modules.js";
import { fateOf } from "./upgrade/directive-findings.js";
import { allTraps } from "./upgrade/traps.js";

/** Warns on each line of a finding (what an upgrade means), if the server may not work with it. */
export function upgradeWarnings(finding: Finding, hasConfiguration: boolean): Diagnostic[] {
  const { kind, effect } = finding;
  // A module from a third party has its warning from `unknownModuleWarnings`.
  if (!effect || effect === "changes-behavior" || kind === "module-rebuild") return [];
  // With only `--modules`, scripts expect "unknown-module" for a module that today's manual lacks.
  const code = hasConfiguration ? "upgrade" : "unknown-module";
  const doubt = effect === "may-stop" ? "this may stop the server: " : "";
  return onEachLine(code, doubt + messageFor(finding), finding);
}

function messageFor(finding: Finding): string {
  const { kind, name, successors = [], directives = [], identifier, fields, advice } = finding;
  const successor = successors.join(" or ");
  switch (kind) {
    case "renamed":
      return `${name} has been renamed to ${successor}`;
    case "misplaced":
      return `${name} is now allowed only in: ${fields!.context!.new}`;
    case "refused":
    case "behavior":
      return advice
        ? `${name} must be changed. ${advice}`
        : `${name} has a keyword that is gone from its syntax, now ${fields!.syntax!.new}`;
    case "module-renamed":
      return `${name} is now ${successor}${identifier ? `, which is loaded as ${identifier}` : ""}`;
    case "module-needed": {
      const subject = directives.join(", ") || "the server";
      const needs = `${subject} now ${directives.length > 1 ? "need" : "needs"} ${name}`;
      return `${needs}; load ${identifier ?? "it"}, or name it with --modules if it is compiled in`;
    }
    default:
      return `${name} has been removed${successor && `; see ${successor}`}`;
  }
}

/** Warns of each module that no manual describes. `isMajor` means an upgrade to a new series. */
export function unknownModuleWarnings(
  modules: LoadedModule[],
  today: Inventory,
  isMajor: boolean,
): Diagnostic[] {
  return modules.filter(isUndescribed).map(({ name, isSecret, at }) => {
    // A name such as `php_module` comes from the server itself, so it is not a typing mistake.
    const mayBeMistyped = !isSecret && !name.endsWith("_module");
    const near = mayBeMistyped && nearestDocument(moduleIdsFor(name)[0]!, today.modules());
    const rebuild = isMajor ? "; rebuild it for the new version" : "";
    const hint = near ? `; did you mean ${moduleName(near)}?` : rebuild;
    const module = isSecret ? "that a variable names here" : name;
    return warning(
      "unknown-module",
      `the manual does not describe the module ${module}${hint}`,
      at,
    );
  });
}

/** Warns of each use of the directives that the manual does not know. */
export async function unknownDirectiveWarnings(
  directives: UsedDirective[],
  facts: ManualFacts,
): Promise<Diagnostic[]> {
  const warnings: Diagnostic[] = [];
  for (const directive of directives) {
    const { name, uses } = directive;
    const message = isPrintable(directive)
      ? `the manual does not know the directive ${name}${await hintFor(name, facts)}`
      : "the manual does not know the directive on this line";
    warnings.push(...onEachLine("unknown-directive", message, configLinesOf(uses)));
  }
  return warnings;
}

/** Returns the end of a message, which names a successor or corrects a typing mistake. */
async function hintFor(name: string, facts: ManualFacts): Promise<string> {
  const trap = allTraps().find(({ directives = [] }) =>
    directives.some((other) => other.toLowerCase() === name.toLowerCase()),
  );
  const fate = trap ?? fateOf(name, { facts, today: facts.tree.inventory });
  const successor = fate?.successors?.[0];
  const other = successor ?? nearest(name, facts.owners.keys());
  if (other === undefined) return "";
  await facts.loadOwnersOf([other]); // Its module has the spelling, where `other` is in lower case.
  const spelt = facts.entriesFor(other)[0]?.name ?? other;
  return successor ? `; its successor is ${spelt}` : suggest(spelt);
}

/** Repeats a warning for each listed line. The last warning counts the unlisted lines. */
function onEachLine(
  code: DiagnosticCode,
  message: string,
  { places, count }: ConfigLines,
): Diagnostic[] {
  if (places.length === 0) return [warning(code, message)];
  const rest = count - places.length;
  return places.map((position, index) => {
    const more =
      rest > 0 && index === places.length - 1 ? ` (and on ${countOf(rest, "more line")})` : "";
    return warning(code, message + more, { ...position, column: 1 });
  });
}

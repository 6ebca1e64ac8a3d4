// Words the warnings about a server, on which a deployment script can stop with `--strict`.
import { closest } from "fastest-levenshtein";
import type { DiagnosticCode } from "../base/codes.js";
import { type Diagnostic, warning } from "../base/diagnostic.js";
import { nearest, suggest } from "../base/nearest.js";
import { countOf } from "../base/strings.js";
import type { ManualFacts, UsedDirective } from "./directives.js";
import type { Finding, ConfigLines } from "./finding.js";
import { configLinesOf } from "./config-lines.js";

/** Warns on each line of a finding (what an upgrade means), if it would stop the server. */
export function upgradeWarnings(finding: Finding, hasConfiguration: boolean): Diagnostic[] {
  // With only `--modules`, scripts expect "unknown-module" for a module that today's manual lacks.
  const code = hasConfiguration ? "upgrade" : "unknown-module";
  return finding.stopsServer ? onEachLine(code, messageFor(finding), finding) : [];
}

function messageFor({
  kind,
  name,
  successors = [],
  directives = [],
  identifier,
  fields,
}: Finding): string {
  const successor = successors.join(" or ");
  switch (kind) {
    case "renamed":
      return `${name} has been renamed to ${successor}`;
    case "misplaced":
      return `${name} is now allowed only in: ${fields!.context!.new}`;
    case "module-renamed":
      return `${name} is now ${successor}${identifier ? `, which is loaded as ${identifier}` : ""}`;
    case "module-needed":
      return `${directives.join(", ")} now ${directives.length > 1 ? "need" : "needs"} ${name}; load it, or name it with --modules if it is compiled in`;
    default:
      return `${name} has been removed${successor && `; see ${successor}`}`;
  }
}

/** Warns of each use of an unknown directive. `successor` is what the manual names instead. */
export async function unknownWarnings(
  { name, uses }: UsedDirective,
  successor: string | undefined,
  facts: ManualFacts,
): Promise<Diagnostic[]> {
  const warn = (message: string): Diagnostic[] =>
    onEachLine("unknown-directive", message, configLinesOf(uses));
  // A name that came from a variable may be a secret, so the message does not repeat it.
  if (!uses.every(({ isLiteral }) => isLiteral)) {
    return warn("a variable here gives a directive that the manual does not know");
  }
  const hint = successor ? `; its successor is ${successor}` : await nearestHint(name, facts);
  return warn(`the manual does not know the directive ${name}${hint}`);
}

/** Returns the end of a message, which suggests the most similar name of a directive. */
async function nearestHint(name: string, facts: ManualFacts): Promise<string> {
  const names = [...facts.owners.keys()];
  if (names.length === 0) return "";
  // `nearest` finds only a likely typing mistake, while `closest` always gives a name.
  const typoMatch = nearest(name, names);
  const near = typoMatch ?? closest(name.toLowerCase(), names);
  await facts.loadOwnersOf([near]); // `near` is in lower case, and its module has the spelling.
  const spelt = facts.entriesFor(near)[0]?.name ?? near;
  return typoMatch ? suggest(spelt) : `; the nearest name is ${spelt}`;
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

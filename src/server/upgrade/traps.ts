// Reads the known traps of an upgrade from data/upgrade-traps.json, and finds the lines that fall
// into them. A trap is a fact about the server itself, which no comparison of manuals could give.
import { readFileSync } from "node:fs";
import { packageFile } from "../../base/package.js";
import type { Configuration, DirectiveUse } from "../../read/config/configuration.js";
import { isOftenCompiledIn, moduleKey } from "../../read/config/module-names.js";
import { wordsOf } from "../../read/config/syntax.js";
import { compareVersions, seriesOf } from "../../read/config/versions.js";
import { hasWildcard } from "../../read/config/wildcards.js";
import type { Finding } from "../finding.js";

/** An entry of the data file. */
export interface Trap extends Pick<Finding, "kind" | "effect" | "successors"> {
  id: string;
  /** The first version of httpd that has the trap. */
  version: string;
  /** What to do, in English. Code stands between backticks. */
  advice: string;
  /** The module that is needed, renamed or removed, if the kind is about a module. */
  module?: string;
  /** A module that brings the need for `module`. Without this or `directives`, all need it. */
  loaded?: string;
  /** The directives whose lines fall into the trap. The keys below narrow those lines down. */
  directives?: string[];
  /** A regular expression for the arguments. It ignores letter case unless `matchesCase` is set. */
  value?: string;
  matchesCase?: boolean;
  /** The lower-case names of the sections that the line stands in. */
  within?: string[];
  /** Another directive that must be in use too. */
  onlyWith?: string;
  /** A directive whose use shows that the administrator has dealt with the trap. */
  unless?: string;
  condition?: "finds-no-file" | "may-be-compiled-in";
}

/** These kinds say how the new server treats a line, whichever version the line was written for. */
const LASTING_KINDS: Finding["kind"][] = ["removed", "renamed", "deprecated", "refused"];
/** The most characters of a line that a pattern is tried on, which bounds its time. */
const MAX_MATCHED_LENGTH = 8192;

export function allTraps(): Trap[] {
  const text = readFileSync(packageFile("data", "upgrade-traps.json"), "utf8");
  return (JSON.parse(text) as { traps: Trap[] }).traps;
}

/** Returns the traps of an upgrade. A version is "" if it is not known. */
export function trapsBetween(before: string, now: string): Trap[] {
  // A manual that says only "2.4" is taken for the latest release of its series.
  const has = (version: string, trap: Trap): boolean =>
    compareVersions(version, trap.version) >= 0 || version === seriesOf(trap.version);
  return allTraps().filter(
    (trap) =>
      has(now, trap) && (LASTING_KINDS.includes(trap.kind) || (before && !has(before, trap))),
  );
}

/**
 * Returns the lines that fall into a trap. `compiledIn` lists the modules that the new server has
 * without `LoadModule`, if they are known.
 */
export function linesIn(
  trap: Trap,
  { uses, emptyIncludes }: Configuration,
  compiledIn: string[] | undefined,
): DirectiveUse[] {
  const { directives = [], within, onlyWith, unless, condition } = trap;
  const isUsed = (other: string): boolean =>
    uses.some(({ name }) => name.toLowerCase() === other.toLowerCase());
  if ((onlyWith && !isUsed(onlyWith)) || (unless && isUsed(unless))) return [];
  const names = new Set(directives.map((name) => name.toLowerCase()));
  const pattern = new RegExp(trap.value ?? "", trap.matchesCase ? "" : "i");
  const meetsCondition = ({ value, isCertain }: DirectiveUse): boolean => {
    if (!condition) return true;
    const [first = ""] = wordsOf(value);
    if (condition === "finds-no-file") return hasWildcard(first) && !first.includes("${");
    // A line under an undecided condition has presumably been guarded already.
    const isListed = compiledIn?.some((name) => moduleKey(name) === moduleKey(first)) ?? true;
    return isCertain && isOftenCompiledIn(first) && isListed;
  };
  return (condition === "finds-no-file" ? emptyIncludes : uses)
    .filter(
      (use) =>
        names.has(use.name.toLowerCase()) &&
        (within?.includes(use.section) ?? true) &&
        pattern.test(use.value.slice(0, MAX_MATCHED_LENGTH)) &&
        meetsCondition(use),
    )
    .map((use) => (trap.value && use.origin === "guess" ? { ...use, isCertain: false } : use));
}

// server/upgrade/ works out the findings: what an upgrade means for one server. They come from the
// known traps (traps.ts) and from comparing the two manuals. This file has what the finders share.
import { compareText } from "../../base/collections.js";
import type { DirectiveUse } from "../../read/config/configuration.js";
import type { Inventory } from "../../read/manual/inventory.js";
import { configLinesOf } from "../config-lines.js";
import type { ManualFacts } from "../directives.js";
import type { Finding } from "../finding.js";
import type { LoadedModule } from "../loaded-modules.js";
import type { Usage } from "../usage.js";
import type { Trap } from "./traps.js";

/** The server, and what is known about the two versions. */
export interface Upgrade extends Usage {
  today: Inventory;
  facts: ManualFacts;
  /** The ids of the earlier manual's modules that had each directive, by its lower-case name. */
  earlierOwners: ReadonlyMap<string, string[]>;
  /** The listed modules, if they are those of the old server. The new server may lack them. */
  oldBuild: LoadedModule[];
  traps: Trap[];
  /** Whether the versions are of different series, as 2.2 and 2.4 are. */
  isMajor: boolean;
}

/** A finding without the keys that follow from its lines and its effect. */
type Subject = Omit<Finding, "count" | "places" | "stopsServer">;

export const EFFECTS: Finding["effect"][] = [
  "stops",
  "may-stop",
  "fails-requests",
  "changes-behavior",
  undefined,
];
/** The kinds of finding, in the order in which those of one effect are listed. */
const KINDS: Finding["kind"][] = [
  "removed",
  "misplaced",
  "refused",
  "renamed",
  "deprecated",
  "module-removed",
  "module-renamed",
  "module-needed",
  "module-rebuild",
  "behavior",
  "default",
  "new-default",
  "changed",
];

export function findingOn(lines: Parameters<typeof configLinesOf>[0], subject: Subject): Finding {
  return { ...subject, stopsServer: subject.effect === "stops", ...configLinesOf(lines) };
}

/**
 * Returns the findings on some lines. A line that would stop the server, but whose condition is
 * undecided, only may stop it. Such lines get a finding of their own.
 */
export function findingsOn(lines: DirectiveUse[], subject: Subject): Finding[] {
  const undecided = lines.filter(({ isCertain }) => !isCertain && subject.effect === "stops");
  const others = lines.filter(({ isCertain }) => isCertain || subject.effect !== "stops");
  return [
    ...(others.length > 0 ? [findingOn(others, subject)] : []),
    ...(undecided.length > 0 ? [findingOn(undecided, { ...subject, effect: "may-stop" })] : []),
  ];
}

/** Compares findings for sorting, most urgent first and then by name. */
export function byUrgency(a: Finding, b: Finding): number {
  const sortKey = ({ name }: Finding): string => name.replace("<", "").toLowerCase();
  return (
    EFFECTS.indexOf(a.effect) - EFFECTS.indexOf(b.effect) ||
    KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind) ||
    Number(hasFieldChange(b)) - Number(hasFieldChange(a)) ||
    compareText(sortKey(a), sortKey(b))
  );
}

/** Returns whether a field has changed, other than the status, which does not affect a server. */
export function hasFieldChange({ fields = {} }: Finding): boolean {
  return Object.keys(fields).some((field) => field !== "status");
}

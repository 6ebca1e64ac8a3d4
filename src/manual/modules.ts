import { compareText } from "../base/collections.js";
import type { Span } from "../model/document.js";
import { termId } from "./messages.js";

/** What the generated indexes say of a directive. */
export interface DirectiveFacts {
  /** As printed: a section's name is in angle brackets. */
  label: string;
  name: string;
  anchor: string;
  description: Span[];
  syntax: Span[];
  default: Span[];
  contexts: string[];
  overrides: string[];
  status: string;
}

/** What the generated indexes say of a module. */
export interface ModuleFacts {
  document: string;
  name: string;
  status: string;
  description: Span[];
  directives: DirectiveFacts[];
}

type Named = Pick<ModuleFacts, "name" | "status">;
export type ModuleClass = "core" | "mpmcommon" | "mpm" | "module";
const CLASS_ORDER: ModuleClass[] = ["core", "mpmcommon", "mpm", "module"];

export function classOf({ name, status }: Named): ModuleClass {
  if (name === "core") return "core";
  if (name === "mpm_common") return "mpmcommon";
  return termId(status) === "mpm" ? "mpm" : "module";
}

export function sortName(name: string): string {
  return name.replace(/^(mod|mpm|mpmt)_/, "").toLowerCase();
}

/** core, mpm_common, the MPMs, then the rest. */
export function compareModules(a: Named, b: Named): number {
  const byClass = CLASS_ORDER.indexOf(classOf(a)) - CLASS_ORDER.indexOf(classOf(b));
  return byClass || compareText(sortName(a.name), sortName(b.name));
}

/** Directive names are English in every book, so they sort the same in all: I is not ı. */
export function compareDirectives(a: { name: string }, b: { name: string }): number {
  return compareText(a.name.toLowerCase(), b.name.toLowerCase());
}

export function directiveAnchor(name: string, idType = ""): string {
  return name.toLowerCase() + idType;
}

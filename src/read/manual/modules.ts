// What the generated indexes need to know about modules and directives, and how they sort them.
import type { Span } from "../../model/document.js";
import { HTTPD } from "../files/httpd.js";
import { collatorFor } from "../files/language.js";
import type { Fields, StaleField } from "./fields.js";
import { termId } from "./messages.js";

export interface DirectiveFacts {
  /** The name as printed, which for a configuration section has angle brackets: `<Directory>`. */
  label: string;
  name: string;
  anchor: string;
  description: Span[];
  syntax: Span[];
  default: Span[];
  contexts: string[];
  overrides: string[];
  status: string;
  compatibility: string;
  /** The fields of the English source, even if these facts come from a translation. */
  english: Fields;
  /** The fields of a translation that differ from `english`. */
  stale: StaleField[];
}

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

/** Classifies a module: the core, `mpm_common`, an MPM (multi-processing module) or any other. */
export function classOf({ name, status }: Named): ModuleClass {
  if (name === HTTPD.core) return "core";
  if (name === HTTPD.mpmCommon) return "mpmcommon";
  return termId(status) === "mpm" ? "mpm" : "module";
}

/** Returns the name that a module is sorted by: "mod_SSL" gives "ssl". */
export function sortName(name: string): string {
  return name.replace(/^(mod|mpm|mpmt)_/, "").toLowerCase();
}

/** Returns a comparator: core, mpm_common, the MPMs, then the rest, each class sorted by name. */
export function moduleOrder(lang: string): (a: Named, b: Named) => number {
  const compare = collatorFor(lang);
  const rank = (module: Named): number => CLASS_ORDER.indexOf(classOf(module));
  return (a, b) => rank(a) - rank(b) || compare(sortName(a.name), sortName(b.name));
}

/** Compares names in English lower case, or Turkish would sort `Include` under its dotless i. */
export function directiveOrder(lang: string): (a: { name: string }, b: { name: string }) => number {
  const compare = collatorFor(lang);
  return (a, b) => compare(a.name.toLowerCase(), b.name.toLowerCase());
}

/** Returns a directive's anchor. `idType` tells apart two directives of the same name. */
export function directiveAnchor(name: string, idType = ""): string {
  return name.toLowerCase() + idType;
}

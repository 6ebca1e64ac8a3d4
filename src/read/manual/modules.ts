import type { Span } from "../../model/document.js";
import { HTTPD } from "../files/httpd.js";
import { collatorFor } from "../files/language.js";
import type { Fields, StaleField } from "./fields.js";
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
  compatibility: string;
  /** Those of the English source, also in a translation. */
  english: Fields;
  stale: StaleField[];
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
  if (name === HTTPD.core) return "core";
  if (name === HTTPD.mpmCommon) return "mpmcommon";
  return termId(status) === "mpm" ? "mpm" : "module";
}

export function sortName(name: string): string {
  return name.replace(/^(mod|mpm|mpmt)_/, "").toLowerCase();
}

/** core, mpm_common, the MPMs, then the rest. */
export function moduleOrder(lang: string): (a: Named, b: Named) => number {
  const compare = collatorFor(lang);
  const rank = (module: Named): number => CLASS_ORDER.indexOf(classOf(module));
  return (a, b) => rank(a) - rank(b) || compare(sortName(a.name), sortName(b.name));
}

/** Names are lowered as English first, or Turkish would sort `Include` under its dotless i. */
export function directiveOrder(lang: string): (a: { name: string }, b: { name: string }) => number {
  const compare = collatorFor(lang);
  return (a, b) => compare(a.name.toLowerCase(), b.name.toLowerCase());
}

export function directiveAnchor(name: string, idType = ""): string {
  return name.toLowerCase() + idType;
}

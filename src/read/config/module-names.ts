// Compares the names of httpd modules. `ssl_module`, `mod_ssl.c`, `mod_ssl.so` and `ssl` all name
// the same module.
import type { DiagnosticPosition } from "../../base/diagnostic.js";

/** A module's name as the user spelt it, and where. */
export interface NamedModule {
  name: string;
  at: DiagnosticPosition;
  /** Whether the name may have come from the environment, so that no message may repeat it. */
  isSecret?: boolean;
  /** It is false for a `LoadModule` line that may or may not apply. */
  isCertain?: boolean;
}

/** The multi-processing modules (MPMs), of which a server runs exactly one. */
export const MPMS = "prefork worker event winnt netware os2 beos perchild leader threadpool".split(
  " ",
);
export const ALWAYS_COMPILED_IN = ["core", "http", "so"];
/** The modules that Debian's build, or another common build, has compiled in. */
export const OFTEN_COMPILED_IN = "unixd log_config logio version watchdog systemd win32".split(" ");

/** The source files that are not named by the usual rule, by their modules' identifiers. */
const SOURCE_FILES = new Map([
  ["core_module", "core.c"],
  ["http_module", "http_core.c"],
  ["ldap_module", "util_ldap.c"],
  ["mpm_winnt_module", "mpm_winnt.c"],
  ["mpm_netware_module", "mpm_netware.c"],
  ["mpm_mpmt_os2_module", "mpmt_os2.c"],
]);

/** Strips a name's affixes: `mod_ssl.c` gives `ssl`, and `mpm_event_module` gives `mpm_event`. */
export function stemOf(name: string): string {
  return name.toLowerCase().replace(/^(mod|util)_|(_module|\.c(pp|c)?|\.so)$/g, "");
}

/** Returns a key that all names of a module share, even `event.c` and `mpm_event_module`. */
export function moduleKey(name: string): string {
  return stemOf(name).replace(/^(mpmt?_)+|(?<=^http)_core$/g, "");
}

/** Returns the identifier that `LoadModule` takes, such as `ssl_module`, for a name. */
export function identifierFor(name: string): string {
  const key = moduleKey(name);
  if (!isMpm(key)) return name.endsWith("_module") ? name : `${key}_module`;
  return key === "os2" ? "mpm_mpmt_os2_module" : `mpm_${key}_module`;
}

/** Returns the name of a module's source file: `mod_ssl.c`, but `event.c` for an MPM. */
export function sourceFileOf(identifier: string): string {
  const stem = identifier.replace(/^mod_|_module$/g, "");
  return SOURCE_FILES.get(identifier) ?? (isMpm(stem) ? `${moduleKey(stem)}.c` : `mod_${stem}.c`);
}

export function isMpm(name: string): boolean {
  return MPMS.includes(moduleKey(name));
}

export function isAlwaysCompiledIn(name: string): boolean {
  return ALWAYS_COMPILED_IN.includes(moduleKey(name));
}

export function isOftenCompiledIn(name: string): boolean {
  return OFTEN_COMPILED_IN.includes(moduleKey(name));
}

// Compares the names of httpd modules. `ssl_module`, `mod_ssl.c`, `mod_ssl.so` and `ssl` all name
// the same module.
import type { DiagnosticPosition } from "../../base/diagnostic.js";

/** A module's name as the user spelt it, and where. */
export interface NamedModule {
  name: string;
  at: DiagnosticPosition;
}

/** Matches the multi-processing modules (MPMs), of which a server runs exactly one. */
const MPMS = /^(prefork|worker|event|winnt|netware|os2|beos|perchild|leader|threadpool)$/;

/** Strips a name's affixes: `mod_ssl.c` gives `ssl`, and `mpm_event_module` gives `mpm_event`. */
export function stemOf(name: string): string {
  return name.toLowerCase().replace(/^(mod|util)_|(_module|\.c(pp|c)?|\.so)$/g, "");
}

/** Returns a key that all names of a module share, even `event.c` and `mpm_event_module`. */
export function moduleKey(name: string): string {
  return stemOf(name).replace(/^mpmt?_/, "");
}

export function isMpm(name: string): boolean {
  return MPMS.test(moduleKey(name));
}

export function isAlwaysCompiledIn(name: string): boolean {
  return /^(core|http|http_core|so)$/.test(moduleKey(name));
}

/** Returns whether Debian's build, or another common build, has the module compiled in. */
export function isOftenCompiledIn(name: string): boolean {
  return /^(unixd|log_config|logio|version|watchdog|systemd|win32)$/.test(moduleKey(name));
}

// A module goes by several names: `ssl_module`, `mod_ssl.c`, `mod_ssl.so` and `ssl` are one.
import type { DiagnosticPosition } from "../../base/diagnostic.js";

export interface NamedModule {
  name: string;
  at: DiagnosticPosition;
}

const MPMS = /^(prefork|worker|event|winnt|netware|os2|beos|perchild|leader|threadpool)$/;

/** `ssl` for all of those, and `mpm_event` for `mpm_event_module`. */
export function stemOf(name: string): string {
  return name.toLowerCase().replace(/^(mod|util)_|(_module|\.c(pp|c)?|\.so)$/g, "");
}

/** Equal for all the names of one module, so also for `event.c` and `mpm_event_module`. */
export function moduleKey(name: string): string {
  return stemOf(name).replace(/^mpmt?_/, "");
}

export function isMpm(name: string): boolean {
  return MPMS.test(moduleKey(name));
}

export function isAlwaysCompiledIn(name: string): boolean {
  return /^(core|http|http_core|so)$/.test(moduleKey(name));
}

/** In Debian's build, and in others. */
export function isOftenCompiledIn(name: string): boolean {
  return /^(unixd|log_config|logio|version|watchdog|systemd|win32)$/.test(moduleKey(name));
}

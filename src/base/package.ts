// Finds the files of the installed package, and loads libraries and modules on demand.
import { createRequire } from "node:module";
import path from "node:path";
import { getOrInsert } from "./collections.js";

const require = createRequire(import.meta.url);
const PACKAGE_JSON = require.resolve("#package"); // An alias in package.json's `imports`.
const PACKAGE_ROOT = path.dirname(PACKAGE_JSON);

export const VERSION = (require(PACKAGE_JSON) as { version: string }).version;

export function packageFile(...segments: string[]): string {
  return path.join(PACKAGE_ROOT, ...segments);
}

export function isBundledFont(file: string): boolean {
  return path.dirname(file) === packageFile("fonts");
}

/** The modules loaded so far. `require` would look the name up on disk at every call. */
const libraries = new Map<string, unknown>();

/** Loads a library at its first use, so that a run which never needs it starts faster. */
export function loadLibrary<T>(name: string): T {
  return getOrInsert(libraries, name, () => require(name) as unknown) as T;
}

/** Returns the path of a library's entry point, or of another file that it exports. */
export function libraryFile(name: string): string {
  return require.resolve(name);
}

/**
 * Loads one of the tool's own modules at its first use, by its path under dist/code/. The module
 * must not import the typesetter, whose HarfBuzz library cannot be loaded by `require`.
 */
export function loadOwn<T>(name: string): T {
  return loadLibrary(packageFile("dist", "code", name));
}

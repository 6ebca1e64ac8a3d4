import { createRequire } from "node:module";
import path from "node:path";
import { getOrInsert } from "./collections.js";

const require = createRequire(import.meta.url);
const MANIFEST = require.resolve("#package");
const PACKAGE_ROOT = path.dirname(MANIFEST);

export const VERSION = (require(MANIFEST) as { version: string }).version;

/** The path of a file that ships with the tool. */
export function packageFile(...segments: string[]): string {
  return path.join(PACKAGE_ROOT, ...segments);
}

export function isBundledFont(file: string): boolean {
  return path.dirname(file) === packageFile("fonts");
}

/** `require` looks its name up on disk at every call. */
const libraries = new Map<string, unknown>();

/** Loads a library at its first use, so that runs which never need it do not pay. */
export function loadLibrary<T>(name: string): T {
  return getOrInsert(libraries, name, () => require(name) as unknown) as T;
}

/** The path of a library's entry point, or of another file that it exports. */
export function libraryFile(name: string): string {
  return require.resolve(name);
}

/**
 * The same as `loadLibrary` for a part of the tool, by its path in the compiled code. The part must
 * not import the typesetter, as HarfBuzz can only be awaited.
 */
export function loadOwn<T>(name: string): T {
  return loadLibrary(packageFile("dist", "code", name));
}

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { remember } from "./collections.js";

const PACKAGE_ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** The path of a file that ships with the tool. */
export function packageFile(...segments: string[]): string {
  return path.join(PACKAGE_ROOT, ...segments);
}

export function isBundledFont(file: string): boolean {
  return path.dirname(file) === packageFile("fonts");
}

const manifest = JSON.parse(readFileSync(packageFile("package.json"), "utf8")) as {
  version: string;
};

export const VERSION = manifest.version;

const require = createRequire(import.meta.url);
/** `require` looks its name up on disk at every call. */
const libraries = new Map<string, unknown>();

/** The libraries that lie in the bundle, each with what starts it. The build fills this. */
export const BUNDLED_LIBRARIES = new Map<string, () => unknown>();

/** Loads a library at its first use, so that runs which never need it do not pay. */
export function loadLibrary<T>(name: string): T {
  return remember(
    libraries,
    name,
    BUNDLED_LIBRARIES.get(name) ?? (() => require(name) as unknown),
  ) as T;
}

/** The folder of a library's entry point. */
export function libraryFolder(name: string): string {
  return path.dirname(require.resolve(name));
}

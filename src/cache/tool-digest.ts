import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { digestOf, sha256 } from "../base/digest.js";
import { packageFile } from "../base/package.js";

let cachedDigest: string | undefined;

/**
 * Returns a digest of the tool's code, data files and libraries, for cache keys. The version number
 * would not do, since the code of a checkout changes under one number. Node's own ICU (for Unicode)
 * and zlib shape the output, so their versions count too. A font counts only by its name and size.
 */
export function toolDigest(): string {
  return (cachedDigest ??= digestOf([
    [...["dist/code", "data", "templates", "website"].flatMap(filesIn), packageFile("package.json")]
      .filter((file) => /\.(js|json|css)$/.test(file))
      .map((file) => sha256(readFileSync(file))),
    filesIn("fonts").map((file) => [path.basename(file), statSync(file).size]),
    libraryVersions(),
    process.versions.icu,
    process.versions.zlib,
  ]));
}

function filesIn(folder: string): string[] {
  const names = readdirSync(packageFile(folder), { recursive: true, encoding: "utf8" });
  return names.sort().map((name) => packageFile(folder, name));
}

/** Returns the installed version of each dependency, which `npm audit fix` may have changed. */
function libraryVersions(): unknown[] {
  const require = createRequire(import.meta.url);
  const { dependencies } = require("#package") as { dependencies: object };
  return Object.keys(dependencies).map((name) => {
    const candidates = require.resolve
      .paths(name)!
      .map((folder) => path.join(folder, name, "package.json"));
    const file = candidates.find((candidate) => existsSync(candidate));
    return file && (require(file) as { version: string }).version;
  });
}

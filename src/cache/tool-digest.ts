import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { digestOf, sha256 } from "../base/digest.js";
import { packageFile } from "../base/package.js";

let cachedDigest: string | undefined;

/**
 * Stands for the tool in a cache key. It is taken from the code itself, since a checkout changes
 * under one version number. Node brings zlib and ICU.
 */
export function toolDigest(): string {
  return (cachedDigest ??= digestOf([
    [...["dist/code", "templates", "website"].flatMap(filesIn), packageFile("package.json")]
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

/** Of the libraries as they are installed, which `npm audit fix` may have changed. */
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

import { readdirSync, readFileSync, statSync } from "node:fs";
import path from "node:path";
import { digestOf, sha256 } from "../base/digest.js";
import { packageFile } from "../base/package.js";

/**
 * Stands for the tool in a cache key. It is taken from the code itself, since a checkout changes
 * under one version number. package.json pins the libraries, and Node brings zlib and ICU.
 */
export function toolDigest(): string {
  const contents = [...filesIn("dist/code"), ...filesIn("templates"), packageFile("package.json")]
    .filter((file) => /\.(js|json|css)$/.test(file))
    .map((file) => sha256(readFileSync(file)));
  const fonts = filesIn("fonts").map((file) => [path.basename(file), statSync(file).size]);
  return digestOf([contents, fonts, process.versions.icu, process.versions.zlib]);
}

function filesIn(folder: string): string[] {
  const names = readdirSync(packageFile(folder), { recursive: true, encoding: "utf8" });
  return names.sort().map((name) => packageFile(folder, name));
}

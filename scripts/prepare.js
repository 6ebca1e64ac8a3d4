// npm runs this after `npm ci`, and in its own clone when it installs from git.
//
// For `npm install --global` from git, npm wrongly prepares that clone with a global install too.
// So the clone gets no compiler, and the folder that is being installed is replaced by a link to
// the clone, which loses its dependencies. Both are mended here.
import { execSync } from "node:child_process";
import {
  existsSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  unlinkSync,
  writeFileSync,
} from "node:fs";
import path from "node:path";

const { npm_config_global_prefix: prefix = "", _PACOTE_NO_PREPARE_: isInClone } = process.env;
const lib = process.platform === "win32" ? "" : "lib";
const installed = path.join(prefix, lib, "node_modules", "manual-pdf");
const isLinked =
  isInClone && existsSync(installed) && realpathSync(installed) === realpathSync(".");

function npm(command, cwd) {
  const flags = "--global=false --location=project --prefix=. --ignore-scripts --no-audit";
  execSync(`npm ${command} ${flags}`, { cwd, stdio: "inherit" });
}

if (isLinked) {
  unlinkSync(installed);
  mkdirSync(installed);
}
if (!existsSync("node_modules/typescript")) npm("ci --include=dev", ".");
await import("./build.js");
if (isLinked) {
  // npm has asked for the development tools too, so it is not told of any.
  const manifest = { ...JSON.parse(readFileSync("package.json", "utf8")), devDependencies: {} };
  writeFileSync(path.join(installed, "package.json"), JSON.stringify(manifest));
  npm("install --no-package-lock", installed);
}

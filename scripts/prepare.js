// npm runs this after `npm ci`, and in its own clone when it installs from git.
//
// For `npm install --global` from git, npm wrongly prepares that clone with a global install too.
// So the clone gets no compiler, and the folder that is being installed is replaced by a link to
// the clone, which loses its dependencies. Both are mended here.
import { execSync } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync, realpathSync, unlinkSync } from "node:fs";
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
  copyFileSync("package.json", path.join(installed, "package.json"));
  // npm has asked for --include=dev, which only another --include undoes.
  npm("install --include=prod --omit=dev --no-package-lock", installed);
}

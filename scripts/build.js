// Compiles src/ into dist/. It is plain JavaScript, since it must run before any tool is installed.
import { execFileSync, execSync } from "node:child_process";
import { chmodSync, existsSync, rmSync } from "node:fs";

const COMPILER = "node_modules/typescript/bin/tsc";

try {
  // For `npm install --global` from git, npm runs this in a clone without installing its tools.
  if (!existsSync(COMPILER)) {
    execSync("npm ci --global=false --include=dev --ignore-scripts --no-audit", {
      stdio: "inherit",
    });
  }
  rmSync("dist", { recursive: true, force: true });
  execFileSync(process.execPath, [COMPILER, ...process.argv.slice(2)], { stdio: "inherit" });
} catch {
  process.exit(1); // The program has said what is wrong.
}
chmodSync("dist/code/main.js", 0o755);

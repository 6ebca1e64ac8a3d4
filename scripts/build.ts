// Builds dist/ afresh: declarations with tsc, and code with esbuild. Node takes a millisecond to
// load each module, in every thread, so our own are joined into a few. Libraries stay outside.
import { execFileSync } from "node:child_process";
import { chmodSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { build } from "esbuild";

const compiler = createRequire(import.meta.url).resolve("typescript/bin/tsc");

rmSync("dist", { recursive: true, force: true });
try {
  execFileSync(process.execPath, [compiler], { stdio: "inherit" });
} catch {
  process.exit(1);
}
await build({
  entryPoints: { main: "src/cli/main.ts", index: "src/index.ts", worker: "src/commands/tasks/worker.ts" },
  // As deep as src/base/package.ts, which finds the package's folder from its own place.
  outdir: "dist/code",
  bundle: true,
  splitting: true,
  packages: "external",
  format: "esm",
  platform: "node",
  target: "node20",
  charset: "utf8",
});
chmodSync("dist/code/main.js", 0o755);

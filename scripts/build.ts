// Builds dist/ afresh: the declarations, the bundle and the files that start it, and two caches.
import { execFileSync } from "node:child_process";
import { chmodSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { build } from "esbuild";
import { writeBundle } from "./bundle.js";
import { writePairs } from "./pairs.js";

function runNode(...args: string[]): void {
  try {
    execFileSync(process.execPath, args, { stdio: "inherit" });
  } catch {
    process.exit(1); // It has said what is wrong.
  }
}

rmSync("dist", { recursive: true, force: true });
runNode(createRequire(import.meta.url).resolve("typescript/bin/tsc"));
// As deep as src/base/package.ts, which finds the package's folder from its own place.
await writeBundle("dist/code");
await writePairs();
await build({
  entryPoints: ["main", "index", "worker", "fill-code-cache"].map((name) => `src/start/${name}.ts`),
  outdir: "dist/code",
  bundle: true,
  format: "esm",
  platform: "node",
  target: "node20",
});
chmodSync("dist/code/main.js", 0o755);
runNode("dist/code/fill-code-cache.js", "fixtures/manual");
rmSync("dist/code/fill-code-cache.js");

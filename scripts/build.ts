// Builds dist/ afresh: declarations with tsc, and code with esbuild. Node takes a millisecond to
// load each module, in every thread, so our own are joined into a few.
import { execFileSync } from "node:child_process";
import { chmodSync, copyFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { build, type Plugin } from "esbuild";

const compiler = createRequire(import.meta.url).resolve("typescript/bin/tsc");

/**
 * Other libraries stay outside. pdfkit loads its own font, line-breaking and PNG libraries at once,
 * in a fifth of a second, and is never asked for any of that. The packages of the other two are
 * many times the size of the code that is used.
 */
const BUNDLED = ["pdfkit", "svg-to-pdfkit", "diff"];

const libraries: Plugin = {
  name: "libraries",
  setup(bundler) {
    bundler.onResolve({ filter: /^[^./]/ }, ({ path: name, importer, kind }) => {
      const isUnused =
        importer.includes("node_modules") && ["fontkit", "linebreak", "png-js"].includes(name);
      if (isUnused) return { path: name, namespace: "unused" };
      return BUNDLED.includes(name) || kind === "entry-point"
        ? undefined
        : { path: name, external: true };
    });
    bundler.onLoad({ filter: /./, namespace: "unused" }, () => ({
      contents: "module.exports = {};",
    }));
  },
};

rmSync("dist", { recursive: true, force: true });
try {
  execFileSync(process.execPath, [compiler], { stdio: "inherit" });
} catch {
  process.exit(1);
}
await build({
  entryPoints: {
    main: "src/cli/main.ts",
    index: "src/index.ts",
    worker: "src/commands/tasks/worker.ts",
  },
  // As deep as src/base/package.ts, which finds the package's folder from its own place.
  outdir: "dist/code",
  bundle: true,
  splitting: true,
  plugins: [libraries],
  format: "esm",
  platform: "node",
  target: "node20",
  charset: "utf8",
});
for (const name of BUNDLED) {
  copyFileSync(`node_modules/${name}/LICENSE`, `dist/code/${name}-LICENSE`);
}
chmodSync("dist/code/main.js", 0o755);

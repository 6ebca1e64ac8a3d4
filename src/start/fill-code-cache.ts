// Run by the build. V8 caches the functions that it has compiled, so some pages are printed first.
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { tuneRuntime } from "../cli/tuning.js";
import { CODE_CACHE, loadBundle } from "./bundle.js";

tuneRuntime();
const bundle = loadBundle();
const root = process.argv[2]!;
const output = mkdtempSync(path.join(tmpdir(), "manual-pdf-"));
try {
  // A single small document is printed on this thread.
  for (const file of readdirSync(root, { recursive: true, encoding: "utf8" }).sort()) {
    if (file.endsWith(".xml")) {
      await bundle.library().page({ files: [file], root, output, cacheDir: output });
    }
  }
  process.argv.splice(2, Infinity, "book", "--root", root, "-o", output, "--no-cache", "--quiet");
  await bundle.runCommandLine();
} finally {
  rmSync(output, { recursive: true });
}
writeFileSync(CODE_CACHE, bundle.script.createCachedData());

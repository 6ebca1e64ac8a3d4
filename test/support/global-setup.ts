import { execFileSync } from "node:child_process";
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";

/** Workers and the command line run dist/, so it is compiled from the code in hand. */
function compile() {
  execFileSync(process.execPath, ["scripts/build.js", "--noCheck"], { stdio: "inherit" });
}

/** Gives the whole run one folder, and keeps it away from the user's own cache. */
export default function setUp(project) {
  compile();
  project.onTestsRerun(compile);
  const folder = realpathSync(mkdtempSync(path.join(tmpdir(), "manual-pdf-tests-")));
  process.env.TEST_SCRATCH = folder;
  process.env.XDG_CACHE_HOME = path.join(folder, "cache");
  delete process.env.SOURCE_DATE_EPOCH;
  return () => rmSync(folder, { recursive: true, force: true });
}

import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";

/** Gives the whole run one folder, and keeps it away from the user's own cache. */
export default function setUp() {
  const folder = realpathSync(mkdtempSync(path.join(tmpdir(), "manual-pdf-tests-")));
  process.env.TEST_SCRATCH = folder;
  process.env.XDG_CACHE_HOME = path.join(folder, "cache");
  delete process.env.SOURCE_DATE_EPOCH;
  return () => rmSync(folder, { recursive: true, force: true });
}

// An optimisation must leave the output as it is.
import { execFileSync } from "node:child_process";
import path from "node:path";
import { expect, test } from "vitest";
import { buildWithout, OPTIMISATIONS } from "../../bench/optimisations.js";
import { FIXTURES, folderWith, PROJECT } from "../support/files.js";
import { checksumsIn } from "../support/release.js";

/** A book, a page and a release, from one cache. */
function printedBy(checkout) {
  const [output, cache] = [folderWith(), folderWith()];
  const env = { ...process.env, SOURCE_DATE_EPOCH: "1" };
  const common = ["--root", FIXTURES, "--lang", "ja", "--cache-dir", cache, "--jobs", "2", "-q"];
  for (const command of [["book"], ["page", "start.xml"], ["release"]]) {
    const args = [...command, ...common, "-o", `${path.join(output, command[0])}/`];
    execFileSync(process.execPath, [path.join(checkout, "dist/code/main.js"), ...args], { env });
  }
  // A fingerprint covers the tool's own code.
  return Object.entries(checksumsIn(output)).filter(([name]) => name.endsWith(".pdf"));
}

test("without any of them, the PDFs are the same", () => {
  // Spare ids show in the numbers of the objects.
  const optimisations = OPTIMISATIONS.filter(({ name }) => name !== "spare ids");
  const usual = printedBy(PROJECT);
  expect(usual).toHaveLength(4);
  expect(printedBy(buildWithout(optimisations, folderWith()))).toEqual(usual);
});

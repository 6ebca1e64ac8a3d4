// A checkout in which httpd's Ant build lies, and has run.
import { cpSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { expect, test, vi } from "vitest";
import { book, check, release } from "../../../src/index.js";
import {
  commitAll,
  filesIn,
  folderWith,
  manualPage,
  manualWith,
  PROJECT,
  writeFiles,
} from "../../support/files.js";
import { tarballManual } from "../../support/generated.js";
import { printBook } from "../../support/print.js";
import { checksumsIn, expectConsistent } from "../../support/release.js";

/** Adds what httpd's build and its targets leave in a manual. */
function runBuild(root) {
  cpSync(tarballManual(), path.join(root, "_off", "de"), { recursive: true });
  writeFiles(root, {
    "build/build.xml": '<project name="manual"><target name="en"/></project>',
    "build/notes.xml": manualPage('<p><a href="gone.html">Stray</a></p>'),
    "_tools/prereq.xml": "<project/>",
    "_chm/it/start.xml.it": manualPage("<p>Stray</p>"),
    "_chm/it/start.xml.meta": "<metafile>",
    "_dist/left.xml": "<broken",
    "images/legend.xml": manualPage("<p>Stray</p>"),
    "style/_generated/list.xml": "<broken",
  });
  return root;
}

test("the book is that of a clean copy", async () => {
  const [clean, built] = [
    await printBook({ root: manualWith() }),
    await printBook({ root: runBuild(manualWith()) }),
  ];
  expect(built.result.diagnostics).toEqual([]);
  expect(built.text).toBe(clean.text);
});

test("a module's repository is still one", async () => {
  const module = readFileSync(path.join(PROJECT, "fixtures", "lone", "mod_ripple.xml"));
  const [clean, built] = [0, 1].map(() => folderWith({ "mod/mod_ripple.xml": module }));
  expect((await printBook({ root: runBuild(built) })).text).toBe(
    (await printBook({ root: clean })).text,
  );
});

test("check finds nothing there, however it is asked", async () => {
  const root = manualWith();
  const { coverage, diagnostics } = await check({ root });
  const names = ["_off", "build/build.xml", "build/notes.xml", "_dist/left.xml"];
  commitAll(root);
  runBuild(root);
  expect(await check({ root })).toMatchObject({ diagnostics, coverage });
  expect(await check({ files: [path.dirname(root)] })).toMatchObject({ diagnostics });
  expect(await check({ root, since: "HEAD" })).toMatchObject({ diagnostics: [] });
  const files = names.map((name) => path.join(root, name));
  expect(await check({ files })).toMatchObject({ diagnostics: [] });
});

test("neither side of a comparison has them", async () => {
  const [clean, built] = [manualWith(), runBuild(manualWith())];
  for (const [root, since] of [
    [clean, built],
    [built, clean],
  ]) {
    expect(await book({ root, since, output: folderWith() })).toMatchObject({
      changes: [],
      diagnostics: [],
    });
  }
});

test("only the root's own folders are skipped, and a manual in HTML keeps its build/ and images/", async () => {
  const nested = manualWith({ "faq/build/steps.xml": manualPage("<p>Nested steps</p>") });
  expect((await printBook({ root: nested })).text).toContain("Nested steps");

  const page = (text) =>
    `<html><title>${text}</title><body><h1>${text}</h1><p>About ${text}</p></body></html>`;
  const root = folderWith({
    "index.html": page("Home"),
    "build/index.html": page("Compiling"),
    "images/base.html": page("Containers"),
  });
  expect((await printBook({ root })).text).toMatch(/About Compiling.*About Containers/);
});

test.each([[["en", "de"]], [["de"]]])(
  "a release for %j withdraws what an earlier version published from there",
  async (langs) => {
    // Today's version is made to publish such files under another name, which is then replaced.
    const copies = Array.from({ length: 12 }, (_, at) => [`-off/de/page${at}.xml`, manualPage("")]);
    const [root, output] = [manualWith(Object.fromEntries(copies)), folderWith()];
    await release({ root, output, langs: ["en", "de"] });
    for (const top of [root, output]) renameSync(path.join(top, "-off"), path.join(top, "_off"));
    const manifest = path.join(output, "manifest.json");
    writeFileSync(manifest, readFileSync(manifest, "utf8").replaceAll('"-off/', '"_off/'));

    const { ok, removed } = await release({ root, output, langs });
    expect([ok, removed.length]).toEqual([true, 24]);
    expectConsistent(output);
  },
);

test("a release inside the manual is the same after a build, and after all its PDFs are deleted", async () => {
  vi.stubEnv("SOURCE_DATE_EPOCH", "1700000000");
  const root = manualWith();
  const output = path.join(root, "pdf");
  const night = () => release({ root, output, langs: ["en", "de"] });
  await night();
  const first = checksumsIn(output);
  runBuild(root);
  expect(await night()).toMatchObject({ ok: true, written: [], removed: [] });

  const pdfs = filesIn(output).filter((name) => name.endsWith(".pdf"));
  for (const name of pdfs) rmSync(path.join(output, name));
  rmSync(path.join(root, "_off"), { recursive: true });
  expect(await night()).toMatchObject({ ok: true, written: pdfs });
  expect(checksumsIn(output)).toEqual(first);
  vi.unstubAllEnvs();
});

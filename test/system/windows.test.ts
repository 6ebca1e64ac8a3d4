// The command line on Windows' Node, under Wine.
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { edit, filesIn, folderWith, manualWith, writeFiles } from "../support/files.js";
import { inspect } from "../support/inspect.js";
import { cli } from "../support/print.js";
import { expectConsistent } from "../support/release.js";
import { useWine, windowsPath } from "../support/wine.js";

const windows = useWine();
const FIXED_DATE = { SOURCE_DATE_EPOCH: "1700000000" };
const LOCKED = "another program, such as a PDF viewer, has this file open";

const textOf = async (...segments) => (await inspect(path.join(...segments))).text;
const bytesOf = (...segments) => readFileSync(path.join(...segments));

/** A copy of the fixture manual as git checks it out on Windows. */
function manualWithCrlf(files = {}, name = "my manual") {
  const root = manualWith(files, name);
  for (const file of filesIn(root).filter((each) => !/\.(png|gif|jpe?g)$/.test(each))) {
    const text = readFileSync(path.join(root, file), "latin1");
    writeFileSync(path.join(root, file), text.replace(/\r?\n/g, "\r\n"), "latin1");
  }
  return root;
}

test.each([
  ["page", ["mod\\mod_pond.xml"], ["mod/mod_pond.xml"]],
  ["book", ["--lang", "ja"], ["--lang", "ja"]],
])("%s prints sources with CRLF as Linux prints those with LF", async (command, args, unixArgs) => {
  const [root, unixRoot] = [manualWithCrlf(), manualWith()];
  const printed = await windows.run([command, ...args, "-o", "out\\a.pdf"], root, FIXED_DATE);
  expect(printed).toEqual({ status: 0, output: expect.stringContaining("Wrote out\\a.pdf") });
  cli([command, ...unixArgs, "-o", "a.pdf"], { cwd: unixRoot, env: FIXED_DATE });
  // Equal bytes are promised only for one version of Node.
  const wordsOf = async (file) =>
    (await inspect(file)).pages.map(({ items }) => items.map(({ text, x, y }) => [text, x, y]));
  expect(await wordsOf(path.join(root, "out/a.pdf"))).toEqual(
    await wordsOf(path.join(unixRoot, "a.pdf")),
  );
});

test("page and check expand wildcards, in any letter case", async () => {
  const root = manualWithCrlf({}, "manual (1) [old]");
  const cwd = path.dirname(root);
  const pattern = "manual (1) [old]\\M?D\\MOD_*.xml";
  expect((await windows.run(["page", pattern, "-o", "pdf"], cwd)).status).toBe(0);
  const modules = readdirSync(path.join(root, "mod")).filter((name) => /^mod_.*\.xml$/.test(name));
  expect(filesIn(path.join(cwd, "pdf"))).toEqual(modules.map((name) => name.replace("xml", "pdf")));

  edit(root, "glossary.xml", "</title>", "</titel>");
  const checked = await windows.run(["check", windowsPath(path.join(root, "*.xml"))], root);
  expect(checked.output).toMatch(/^glossary\.xml:\d+:\d+: error/m);
  expect(await windows.run(["page", "mod\\*.txt"], root)).toEqual({
    status: 1,
    output: expect.stringContaining("mod\\*.txt: error: no such file"),
  });
});

test("check gives the line and column of a fault in a file with CRLF", async () => {
  const root = manualWithCrlf({
    "mod/a.xml": "<manualpage>\n<title>A</title>\n<summary>\n  <p></q>\n</summary></manualpage>",
  });
  const { status, output } = await windows.run(["check", "--lang", "en de"], root);
  expect(status).toBe(1);
  expect(output).toMatch(/^mod\\a\.xml:4:6: error: .*\n +<p><\/q>\n/m);
});

test("the command for a translator is quoted for Windows", async () => {
  const root = manualWithCrlf({}, "it's a manual");
  edit(root, "start.xml", "<manualpage", "<!-- $LastChangedRevision: 9 $ --><manualpage");
  edit(root, "start.xml.fr", "<manualpage", "<!-- English Revision: 5 --><manualpage");
  const args = ["check", "--root", "it's a manual", "--lang", "fr", "--json"];
  const { outdated } = JSON.parse((await windows.run(args, path.dirname(root))).output);
  expect(outdated.find(({ id }) => id === "start").command).toBe(
    `manual-pdf page "it's a manual/start.xml" --since r5 --redline --only-changed=sections`,
  );
});

test("Include follows wildcards in the paths of Windows", async () => {
  const includes = {
    Forward: '"C:/web/forward/*.conf"',
    Backward: "C:\\web\\backward\\*.conf",
    Top: "C:/we?/top/a.conf",
    Relative: "relative\\*.conf",
  };
  const lines = Object.values(includes).map((pattern) => `Include ${pattern}\r\n`);
  const web = path.join(windows.driveC, "web");
  writeFiles(web, { "httpd.conf": lines.join("") });
  for (const name of Object.keys(includes)) {
    writeFiles(web, { [`${name.toLowerCase()}/a.conf`]: `${name} On\r\n` });
  }
  const root = windowsPath(manualWith());
  const args = ["book", "--root", root, "--config", "httpd.conf", "--only", "start", "--json"];
  const { ok, directives } = JSON.parse((await windows.run(args, web)).output);
  expect(ok).toBe(true);
  expect(directives.map(({ name }) => name)).toEqual(expect.arrayContaining(Object.keys(includes)));
});

test("release publishes, does nothing the next night, and then follows a change", async () => {
  const root = manualWithCrlf();
  const output = path.join(folderWith(), "site");
  const args = ["release", "-o", windowsPath(output), "--lang", "en,de", "--json"];
  const night = async () => JSON.parse((await windows.run(args, root)).output);
  expect((await night()).written).toContain("mod/mod_pond.pdf");
  expectConsistent(output);
  expect(await night()).toMatchObject({ ok: true, written: [], removed: [] });

  // A PDF that would be replaced, or removed, is open: nothing at all may change.
  edit(root, "routing.xml", "A healthy site", "A thriving site");
  rmSync(path.join(root, "start.xml.de"));
  const manifest = bytesOf(output, "manifest.json");
  for (const name of ["routing.pdf", "start.de.pdf"]) {
    const close = await windows.openInViewer(path.join(output, name));
    const { published, diagnostics } = await night();
    await close();
    expect(published).toBe(false);
    expect(diagnostics.filter(({ severity }) => severity === "error")).toMatchObject([
      { file: windowsPath(path.join(output, name)), message: expect.stringContaining(LOCKED) },
    ]);
    expect(bytesOf(output, "manifest.json")).toEqual(manifest);
    expectConsistent(output);
  }
  expect(await night()).toMatchObject({ published: true, removed: ["start.de.pdf"] });
  expect(await textOf(output, "routing.pdf")).toContain("A thriving site");
  expectConsistent(output);
}, 300_000);

describe("a PDF that is open in a viewer", () => {
  test("is reported in plain words, and no volume is replaced", async () => {
    const root = manualWith({ "a.1.pdf": "old", "a.2.pdf": "old" });
    const close = await windows.openInViewer(path.join(root, "a.2.pdf"));
    const { status, output } = await windows.run(["book", "--volumes", "2", "-o", "a.pdf"], root);
    await close();
    expect(status).toBe(1);
    expect(output).toContain(`a.2.pdf: error: cannot write: ${LOCKED}`);
    expect(readFileSync(path.join(root, "a.1.pdf"), "utf8")).toBe("old");
    expect(readdirSync(root).filter((name) => name.endsWith(".tmp"))).toEqual([]);
  });

  test("is written if the viewer lets go in time", async () => {
    const root = manualWith({ "routing.pdf": "old" });
    const close = await windows.openInViewer(path.join(root, "routing.pdf"));
    const run = windows.start(["page", "routing.xml"], root);
    // The temporary file is whole just before the tool tries to move it.
    const isWaiting = () =>
      readdirSync(root).some(
        (name) => name.endsWith(".tmp") && bytesOf(root, name).includes("%%EOF"),
      );
    await expect.poll(isWaiting, { timeout: 60_000, interval: 20 }).toBe(true);
    await close();
    expect(await run.exit).toBe(0);
    expect(await textOf(root, "routing.pdf")).toContain("A healthy site");
  });
});

test("--watch prints each save, and writes a locked PDF once it is free", async () => {
  const root = manualWithCrlf();
  const run = windows.start(["page", "routing.xml", "--watch"], root);
  try {
    await run.waitFor(/Watching/);
    edit(root, "routing.xml", "A healthy site", "A thriving site");
    await run.waitFor(/Watching[^]*Wrote[^]*Watching/);
    expect(await textOf(root, "routing.pdf")).toContain("A thriving site");

    const close = await windows.openInViewer(path.join(root, "routing.pdf"));
    edit(root, "routing.xml", "A thriving site", "A blooming site");
    await run.waitFor(/has this file open[^]*will be written once it is closed/);
    await close();
    await run.waitFor(/once it is closed[^]*Wrote/);
    expect(await textOf(root, "routing.pdf")).toContain("A blooming site");
  } finally {
    run.child.kill("SIGKILL");
  }
});

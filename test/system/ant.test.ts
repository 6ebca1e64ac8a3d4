// Runs ant/manual-pdf.xml with Debian's ant, imported into a build as docs/release.md says.
import { spawnSync } from "node:child_process";
import { chmodSync, cpSync, readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { filesIn, folderWith, manualWith, PROJECT } from "../support/files.js";
import { inspect } from "../support/inspect.js";
import { MAIN } from "../support/print.js";
import { expectConsistent } from "../support/release.js";

const docs = readFileSync(path.join(PROJECT, "docs", "release.md"), "utf8");

/** Makes a manual with a build folder, in a path that has a space. */
function checkout(files = {}) {
  const [line] = /<import .*/.exec(docs);
  const build = `<project name="manual" basedir=".">${line}</project>`;
  const root = manualWith({ "build/build.xml": build, ...files }, "my docs/manual");
  cpSync(path.join(PROJECT, "ant", "manual-pdf.xml"), path.join(root, "build", "manual-pdf.xml"));
  return root;
}

function ant(root, ...args) {
  const bin = folderWith({
    "manual-pdf": `#!/bin/sh\nexec "${process.execPath}" "${MAIN}" "$@"\n`,
  });
  chmodSync(path.join(bin, "manual-pdf"), 0o755);
  const env = { ...process.env, PATH: bin + path.delimiter + process.env.PATH };
  const run = spawnSync("ant", args, { cwd: path.join(root, "build"), env, encoding: "utf8" });
  return { status: run.status, output: run.stdout + run.stderr };
}

test("-projecthelp lists the release, and a book for each of httpd's languages", () => {
  const listed = ant(checkout(), "-projecthelp").output.match(/(?<=^ pdf-)\S+/gm);
  expect(listed).toEqual("book da de en es fr ja ko pt-br release ru tr zh-cn".split(" "));
});

test("books go to _dist, each in its language and with the options", async () => {
  const root = checkout();
  const options = ["-Dpdf.lang=fr", "-Dpdf.options=--quiet --paper a5"];
  expect(ant(root, "pdf-de", "pdf-book", ...options)).toMatchObject({ status: 0 });
  expect(filesIn(path.join(root, "_dist"))).toEqual(["manual.de.pdf", "manual.fr.pdf"]);
  const pdf = await inspect(path.join(root, "_dist", "manual.de.pdf"));
  expect(pdf.text).toContain("Heron betreiben");
  expect(Math.round(pdf.pages[0].width)).toBe(420);
});

test("the release goes beside the manual, or to pdf.dir", () => {
  const [root, elsewhere] = [checkout(), folderWith()];
  expect(ant(root, "pdf-release", "-Dpdf.options=--lang de")).toMatchObject({ status: 0 });
  expect(ant(root, "pdf-release", "-Dpdf.options=--lang fr", `-Dpdf.dir=${elsewhere}`).status).toBe(
    0,
  );
  expect(filesIn(path.join(root, "..", "pdf"))).toContain("manual.de.pdf");
  expect(filesIn(elsewhere)).toContain("manual.fr.pdf");
  expectConsistent(elsewhere);
});

test.each(["pdf-en", "pdf-release"])("a broken source fails %s, with its position", (target) => {
  const { status, output } = ant(
    checkout({ "routing.xml": "<manualpage>\n<p></manualpage>" }),
    target,
  );
  expect(status).toBe(1);
  expect(output).toMatch(/routing\.xml:2:\d+: error[^]*BUILD FAILED/);
});

test("a missing command fails the build, which says how to install it", () => {
  const { status, output } = ant(checkout(), "pdf-en", "-Dpdf.command=no-such-command");
  expect(status).toBe(1);
  expect(output).toMatch(/"no-such-command" cannot be run[^]*npm install --global/);
});

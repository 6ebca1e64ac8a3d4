// The real veraPDF, through the project's own script. It needs Java and Maven.
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { book, release } from "../../src/index.js";
import {
  filesIn,
  FIXTURES,
  folderWith,
  manualPage,
  manualWith,
  PROJECT,
} from "../support/files.js";
import { printBody, printBook } from "../support/print.js";

function validate(files) {
  const run = spawnSync("npm", ["run", "-s", "validate", "--", "--json", ...files], {
    cwd: PROJECT,
    encoding: "utf8",
  });
  return { status: run.status, verdicts: JSON.parse(run.stdout) };
}

test("every book and document of the fixtures, and a house edition of their changes, meets both standards", async () => {
  const { outputs } = await release({ root: FIXTURES, output: folderWith() });
  const house = folderWith({
    "t.json":
      '{"version": 1, "watermark": "Draft", "logo": {"cover": "l.svg", "runningHead": "l.svg"}, "fonts": {"fallback": [{"regular": "c.otf"}]}}',
    "l.svg":
      '<svg xmlns="http://www.w3.org/2000/svg" width="90" height="30"><g opacity=".5"><rect width="9" height="9"/><text y="25">Heron</text></g></svg>',
    "c.otf": readFileSync(path.join(PROJECT, "fixtures", "fonts", "seac.otf")),
  });
  const odd =
    '<table><tr><th>a</th></tr><tr><td>b</td><td>&#x1F426;</td></tr></table><p>An <a href="https://heron.example/"><img src="images/hits.gif" alt="icon" width="9"/></a>.</p>';
  const root = manualWith({ "colophon.xml": manualPage(odd) });
  const edition = await book({
    root,
    since: FIXTURES,
    duplex: true,
    template: path.join(house, "t.json"),
    output: house,
  });
  const all = [...outputs, ...edition.outputs];
  expect(all.length).toBeGreaterThan(30);
  expect(all.filter(({ conformance }) => conformance.length !== 2)).toEqual([]);

  const { status, verdicts } = validate(all.map(({ file }) => file));
  expect(verdicts.flatMap(({ failures }) => failures)).toEqual([]);
  expect([status, verdicts.length]).toEqual([0, 2 * all.length]);
  for (const { standard, rules, checks } of verdicts) {
    expect(rules).toBe(standard === "PDF/UA-1" ? 106 : 153);
    expect(checks).toBeGreaterThan(500);
  }
}, 600_000);

test("a spoiled file fails both", async () => {
  const { file } = await printBody("<p>Sound.</p>");
  writeFileSync(
    file,
    readFileSync(file, "latin1").replace(/(pdfu?aid:part>)\d/g, (_, name) => `${name}9`),
    "latin1",
  );
  const { status, verdicts } = validate([file]);
  expect([status, ...verdicts.map(({ passed }) => passed)]).toEqual([1, false, false]);
}, 600_000);

test("every chapter PDF in the cache passes qpdf", async () => {
  const cacheDir = folderWith();
  await printBook({ cacheDir, lang: "ja" });
  // A part's PDF ends its entry.
  const parts = filesIn(cacheDir)
    .map((name) => readFileSync(path.join(cacheDir, name)))
    .filter((entry) => entry.includes("%%EOF"))
    .map((entry) => entry.subarray(entry.indexOf("%PDF-")));
  expect(parts.length).toBeGreaterThan(20);
  for (const part of parts) {
    const file = path.join(folderWith({ "part.pdf": part }), "part.pdf");
    expect(spawnSync("qpdf", ["--check", file]).status).toBe(0);
  }
});

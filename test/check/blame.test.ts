// Which of a change's new faults stop it, and which are only reported.
import { rmSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { check } from "../../src/index.js";
import { folderWith, manualPage } from "../support/files.js";
import { cli } from "../support/print.js";

const COMMENT = "<!-- English Revision: 200 -->\n";
const page = (...lines) => manualPage(`\n${lines.map((line) => `<p>${line}</p>\n`).join("")}`);
const anchor = (id) => `<a id="${id}"/>`;
const link = (href) => `<a href="${href}">there</a>`;
const sitemap = (...ids) =>
  `<sitemap><title>All</title><category id="a"><title>A</title>${ids.map((id) => `<page href="${id}.html">${id}</page>`).join("")}</category></sitemap>`;
const metafile = (...langs) =>
  `<metafile><variants>${langs.map((lang) => `<variant>${lang}</variant>`).join("")}</variants></metafile>`;
const module = (name, ...directives) =>
  `<modulesynopsis><name>${name}</name>\n${directives.map((directive) => `<directivesynopsis><name>${directive}</name></directivesynopsis>\n`).join("")}</modulesynopsis>`;

const OLD = {
  "sitemap.xml": sitemap("pond", "reed", "weir"),
  "pond.xml": page(anchor("deep"), anchor("late")),
  "pond.xml.de": COMMENT + page(anchor("deep")),
  "pond.xml.meta": metafile("de", "en"),
  "reed.xml": page(link("pond.html#deep")),
  "reed.xml.de": COMMENT + page('<a\nhref="weir.html">there</a>'),
  "weir.xml": page(link("pond.html#deep")),
  "mod/mod_a.xml": module("mod_a", "One", "Two"),
  "mod/mod_a.xml.de": COMMENT + module("mod_a", "One", "Two"),
  "mod/allmodules.xml": "<modulefilelist><modulefile>mod_a.xml</modulefile></modulefilelist>",
};

/** Writes both versions. A file that is `null` in `changes` is removed. */
function versions(changes) {
  const [since, root] = [folderWith(OLD), folderWith({ ...OLD, ...changes, ...emptied(changes) })];
  for (const name of Object.keys(emptied(changes))) rmSync(path.join(root, name));
  return { since, root };
}
const emptied = (changes) =>
  Object.fromEntries(Object.keys(changes).flatMap((name) => (changes[name] ? [] : [[name, ""]])));

async function verdicts(changes) {
  const { since, root } = versions(changes);
  const { ok, diagnostics } = await check({ root, since });
  expect(ok).toBe(diagnostics.every(({ advisory }) => advisory));
  return diagnostics.map(
    ({ file, code, advisory }) => `${advisory ? "passes" : "stops"} ${path.basename(file)} ${code}`,
  );
}

const GENERATED =
  '<!-- This file is generated from xml source -->\n<html lang="en"><h1>Weir</h1></html>';
const ENGLISH_LINK = { "weir.xml": page(link("pond.html#deep"), link("pond.html#late")) };

test.each([
  ["a new translation", { "pond.xml.fr": COMMENT + OLD["pond.xml"] }, []],
  ["a removed translation", { "pond.xml.de": null }, []],
  ["a new module", { "mod/mod_b.xml": module("mod_b") }, []],
  ["a removed module", { "mod/mod_a.xml": null, "mod/mod_a.xml.de": null }, []],
  ["a broken metafile", { "pond.xml.meta": "<metafile>" }, ["passes pond.xml.meta metafile"]],
  [
    "a generated page that outlives its source",
    { "old.html.en": GENERATED },
    ["passes old.html.en unlisted-document"],
  ],
  [
    "an English link to a section that is not translated",
    ENGLISH_LINK,
    ["passes weir.xml broken-reference"],
  ],
  [
    "a translated link to a section that is not translated",
    { "reed.xml.de": COMMENT + page(link("pond.html#late")) },
    ["passes reed.xml.de broken-reference"],
  ],
  [
    "a translated link to a missing section of its own",
    { "pond.xml.de": COMMENT + page(anchor("deep"), link("#late")) },
    ["stops pond.xml.de broken-reference"],
  ],
  [
    "a translated link to a section that no language has",
    { "reed.xml.de": COMMENT + page(link("pond.html#never")) },
    ["stops reed.xml.de broken-reference"],
  ],
  [
    "a dead address on the second line of a translation's link",
    { "reed.xml.de": OLD["reed.xml.de"].replace("weir.html", "wier") },
    ["stops reed.xml.de broken-reference"],
  ],
  [
    "a translation that renames an anchor",
    { "pond.xml.de": COMMENT + page(anchor("tief")) },
    ["stops weir.xml broken-reference"],
  ],
  [
    "a removed document that a translation links to",
    { "weir.xml": null, "sitemap.xml": sitemap("pond", "reed") },
    ["passes reed.xml.de broken-reference"],
  ],
  [
    "a removed directive, with the build's note in the translation",
    {
      "mod/mod_a.xml": module("mod_a", "One"),
      "mod/mod_a.xml.de": OLD["mod/mod_a.xml.de"].replace("200", "200:260 (outdated)"),
    },
    ["passes mod_a.xml.de surplus-directive"],
  ],
  [
    "a directive that a translator invents",
    { "mod/mod_a.xml.de": COMMENT + module("mod_a", "One", "Two", "Drei") },
    ["stops mod_a.xml.de surplus-directive"],
  ],
  [
    "a malformed translation",
    { "reed.xml.de": `${COMMENT}<manualpage>` },
    ["stops reed.xml.de malformed-xml"],
  ],
])("%s", async (_, changes, expected) => {
  expect(await verdicts(changes)).toEqual(expected);
});

test.each([
  ["", true],
  ["<!-- $LastChangedRevision: 260 $ -->\n", true],
  ["<!-- English Revision: 260-->\n", true],
  ["<!-- Englische Revision: 260 -->\n", true],
  ["<!-- English revision : 260 -->\n", false],
  ["<!-- English Revision: 200:260 (outdated) -->\n", false],
])("replacing the revision comment by %j is a fault: %s", async (comment, isFault) => {
  const changes = { "reed.xml.de": OLD["reed.xml.de"].replace(COMMENT, comment) };
  expect(await verdicts(changes)).toEqual(isFault ? ["stops reed.xml.de english-revision"] : []);
});

describe("the options", () => {
  const run = (changes, ...args) => {
    const { since, root } = versions(changes);
    return cli(["check", "--since", since, ...args], { cwd: root });
  };

  test("an advisory warning is marked, and fails only if a flag asks for that", () => {
    expect(run(ENGLISH_LINK)).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/no such anchor \[advisory\]$/m),
      stdout: expect.stringContaining("no fault, and 1 advisory warning"),
    });
    expect(run(ENGLISH_LINK, "--format", "github").stdout).toMatch(/^::warning /);
    expect(run(ENGLISH_LINK, "--strict").status).toBe(1);
    expect(run(ENGLISH_LINK, "--fail-on", "broken-reference").status).toBe(1);
  });

  test("--warn-only lets its kinds through, and --fail-on lets no other kind through", () => {
    const changes = { "reed.xml": page(link("pond.html#deep"), "<blink/>") };
    expect(run(changes, "--fail-on", "svg").status).toBe(1);
    expect(run(changes, "--warn-only", "svg").status).toBe(1);
    expect(run(changes, "--warn-only", "svg,unknown-element")).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/<blink>.*\[advisory\]/),
    });
  });

  test.each([
    [["--warn-only", "malformed-xml"], "always fails"],
    [["--warn-only", "svg", "--fail-on", "svg"], "in both"],
    [["--warn-only", "missing-atl"], '"missing-alt"?'],
  ])("%j is refused", (args, message) => {
    expect(run({}, ...args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  });
});

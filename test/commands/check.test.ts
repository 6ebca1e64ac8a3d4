import { execFileSync } from "node:child_process";
import { readFileSync, rmSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { check } from "../../src/index.js";
import { edit, filesIn, FIXTURES, manualPage, manualWith } from "../support/files.js";
import { cli, MAIN } from "../support/print.js";

const listed = ({ diagnostics }, root) =>
  diagnostics.map(
    ({ file, line, column, code }) =>
      `${path.relative(root, file).replaceAll(path.sep, "/")}:${line}:${column} ${code}`,
  );

test("reports each kind of fault where it stands, and writes nothing", async () => {
  const root = manualWith({
    "colophon.xml": manualPage(`
<p><a href="routing.html#ordr">a</a>
<a href="glosary.html">b</a>
<directive module="core">PondSize</directive>
<a id="x"/><a id="x"/>
<img src="none.png" alt="c"/>
<blink/></p>`),
    "faq/speed.xml": "<faq><p></faq>",
    "glossary.xml.es": readFileSync(path.join(FIXTURES, "glossary.xml")),
    "glossary.xml.meta":
      "<metafile>\n<path>/old/</path>\n<variants>\n<variant>en</variant><variant>fr</variant></variants></metafile>",
    "stray.xml": manualPage("<p>No sitemap lists this.</p>"),
    "glossary.xml.bak": "not a translation",
  });
  rmSync(path.join(root, "programs", "herond.xml"));
  edit(root, "start.xml", "<seealso><program>herond</program></seealso>", "");
  const before = filesIn(root);

  const result = await check({ root });
  expect(result.ok).toBe(false);
  expect(listed(result, root)).toEqual([
    "colophon.xml:2:4 broken-reference",
    "colophon.xml:3:1 broken-reference",
    "colophon.xml:4:1 broken-reference",
    "colophon.xml:5:12 duplicate-id",
    "colophon.xml:6:1 missing-image",
    "colophon.xml:7:1 unknown-element",
    "faq/speed.xml:1:9 malformed-xml",
    "glossary.xml.meta:2:1 metafile",
    "glossary.xml.meta:3:1 metafile",
    "glossary.xml.meta:4:22 metafile",
    "mod/core.xml.de:28:1 surplus-directive",
    "sitemap.xml:13:3 missing-document",
    "stray.xml:1:1 unlisted-document",
  ]);
  expect(
    result.diagnostics.slice(0, 3).map(({ message }) => message.split("did you mean ")[1]),
  ).toEqual(["routing.html#order?", "glossary.html?", "mod/mod_pond.html#pondsize?"]);
  expect(filesIn(root)).toEqual(before);
});

test("keeps to the languages asked for, and ends with their coverage", async () => {
  const result = await check({ root: FIXTURES, langs: ["DE"] });
  expect(listed(result, FIXTURES)).toEqual(["mod/core.xml.de:28:1 surplus-directive"]);
  expect(result).toMatchObject({
    ok: true,
    coverage: [{ language: "de", documents: 18, translated: 3, outdated: 1 }],
  });
  expect((await check({ root: FIXTURES, langs: ["de"], strict: true })).ok).toBe(false);
});

test("finds a writer's mistakes, in a folder too, and is quiet on history and on generated pages", async () => {
  const root = manualWith({
    "mod/mod_a.xml": `<modulesynopsis><name>mod_a</name><status>Experimantal</status><summary>
<highlight language="confg">a</highlight><highlight language="json">a</highlight>
<p><a href="../start.xml#x">a</a> <directive>Lissen</directive> <directive module="core">Listen</directive></p>
<p><directive>Pond</directive>* and <directive>Root</directive></p><p>Before 1.3 it was <directive>Port</directive>.</p></summary>
<directivesynopsis><name>A</name><contextlist><context>server-config</context></contextlist></directivesynopsis></modulesynopsis>`,
    "mod/mod_a.html": "URI: mod_a.html.en\n",
    "mod/mod_a.html.fr": "<!-- This file is generated from xml source --><html></html>",
  });
  const files = ["mod_a.xml", "mod_a.html", "mod_a.html.fr"].map((name) =>
    path.join(root, "mod", name),
  );
  for (const given of [files, [path.join(root, "mod")]]) {
    const { diagnostics } = await check({ files: given });
    expect(
      diagnostics
        .filter(({ file }) => file.includes("mod_a"))
        .map(({ message }) => message.split("did you mean ")[1]),
    ).toEqual([
      '"Experimental"?',
      '"config"?',
      '"../start.html#x"?',
      '"listen"?',
      "mod/mpm_common.html#listen?",
      '"server config"?',
    ]);
  }
});

test("a fault against the DTD is told once, where its element starts", async () => {
  const root = manualWith({
    "page.dtd":
      "<!ELEMENT manualpage (title,summary)><!ELEMENT title (#PCDATA)><!ELEMENT summary (p|ul)*><!ELEMENT p (#PCDATA|li)*><!ELEMENT ul (li+)><!ELEMENT li (#PCDATA)>",
    "a.xml": `<!DOCTYPE manualpage SYSTEM "page.dtd">${manualPage('\n<p>a <cde x="1">b</cde></p>\n <ul>\n</ul>')}`,
    "style/names.dtd": '<!ENTITY a "b">',
    "style/lang/da.xml":
      '<!DOCTYPE language SYSTEM "../names.dtd"><language id="da"><messages/></language>',
  });
  const result = await check({
    files: ["a.xml", "style/lang/da.xml"].map((name) => path.join(root, name)),
  });
  expect(listed(result, root)).toEqual(["a.xml:2:6 unknown-element", "a.xml:3:2 invalid"]);
});

test("a long file is not held against a DTD that only declares entities", async () => {
  const messages = '<message id="a">b</message>\n'.repeat(200);
  const root = manualWith({
    "style/names.dtd": '<!ENTITY a "b">',
    "style/lang/da.xml": `<!DOCTYPE language SYSTEM "../names.dtd"><language><messages>${messages}</messages></language>`,
  });
  const result = await check({ files: [path.join(root, "style/lang/da.xml")] });
  expect(result.diagnostics).toEqual([]);
});

test("the summary comes last when more warnings than a pipe holds go into the same pipe", () => {
  const links = Array.from(
    { length: 900 },
    (_, n) => `<a href="${"x".repeat(200)}${n}.html">a</a>`,
  );
  const root = manualWith({ "a.xml": manualPage(`<p>${links.join("\n")}</p>`) });
  const script = '"$0" "$1" check a.xml 2>&1 | cat';
  const output = execFileSync("sh", ["-c", script, process.execPath, MAIN], { cwd: root });
  expect(output.toString().trimEnd().split("\n").at(-1)).toMatch(/^Checked: .* 900 warnings$/);
});

test("lists a link that breaks only in a translated book, and ends with a table", () => {
  const root = manualWith({
    "routing.xml.de": manualPage("<p>Ohne Anker.</p>"),
    "colophon.xml": manualPage('<p><a href="routing.html#order">a</a></p>'),
  });
  const { stdout, stderr } = cli(["check", "--lang", "de"], { cwd: root });
  expect(stderr).toMatch(/^colophon.xml:1:\d+: warning: in the "de" book, routing.html#order/m);
  expect(stdout).toMatch(/Warnings +de\nbroken-reference +\d+\nsurplus-directive +1\nall/);
});

import { rmSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { check } from "../../src/index.js";
import { edit, filesIn, FIXTURES, manualPage, manualWith } from "../support/files.js";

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
    "glossary.xml.es": manualPage(""),
    "glossary.xml.meta":
      "<metafile>\n<path>/old/</path>\n<variants>\n<variant>en</variant><variant>fr</variant></variants></metafile>",
    "glossary.xml.bak": "not a translation",
  });
  rmSync(path.join(root, "programs", "herond.xml"));
  edit(root, "start.xml", "<seealso><program>herond</program></seealso>", "");
  const before = filesIn(root);

  const result = await check({ root });
  expect(result.ok).toBe(false);
  expect(listed(result, root)).toEqual([
    "colophon.xml:1:1 unlisted-document",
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
  ]);
  expect(
    result.diagnostics.slice(1, 4).map(({ message }) => message.split("did you mean ")[1]),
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

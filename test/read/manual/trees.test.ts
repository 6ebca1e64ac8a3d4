import { readFileSync } from "node:fs";
import path from "node:path";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { check, page } from "../../../src/index.js";
import {
  commitAll,
  edit,
  FIXTURES,
  folderWith,
  manualPage,
  manualWith,
  writeFiles,
} from "../../support/files.js";
import { inspect } from "../../support/inspect.js";
import { cli, printBook, printFile } from "../../support/print.js";

describe("a module's own repository", () => {
  const MODULE = `<modulesynopsis><name>mod_reed</name><description>Reeds</description><summary>
<p>See <module>mod_alias</module>, <a href="../logs.html">logs</a>, <a href="guide.html#sow">the guide</a>.</p>
<p><img src="../images/hits.gif" alt="Hits"/></p></summary>
<directivesynopsis><name>ReedHeight</name></directivesynopsis></modulesynopsis>`;
  const repository = (anchor = "sow") =>
    folderWith({
      "docs/manual/mod/mod_reed.xml": MODULE,
      "docs/manual/mod/guide.xml": manualPage(
        `<p><a id="${anchor}"/>Set <directive module="mod_reed">ReedHeight</directive>.</p>`,
        "Sowing",
      ),
      "docs/manual/index.xml": manualPage("", "Welcome"),
      "docs/manual/images/hits.gif": readFileSync(path.join(FIXTURES, "images", "hits.gif")),
    });

  test("makes a book of its own name, whose links to httpd lead to the website", async () => {
    const cwd = repository();
    expect(cli(["book", "--strict"], { cwd }).status).toBe(0);
    const pdf = await inspect(path.join(cwd, "manual.en.pdf"));
    expect(pdf.pages[0].text).toMatch(/^mod_reed/);
    expect(pdf.text).not.toMatch(/Apache HTTP Server|Foundation/);
    expect(pdf.outline[1].children.map(({ title }) => title)).toEqual([
      "Welcome",
      "Sowing",
      "mod_reed",
    ]);
    const link = (text) => pdf.links.find((each) => each.text === text);
    expect([link("mod_alias").url, link("logs").url]).toEqual(
      ["mod/mod_alias.html", "logs.html"].map(
        (page) => `https://httpd.apache.org/docs/current/${page}`,
      ),
    );
    expect(link("ReedHeight").target).toEqual(await pdf.destination("mod/mod_reed:reedheight"));
    expect(cli(["release", "--strict", "-o", "site"], { cwd }).status).toBe(0);
  });

  test("is checked for its own references only", async () => {
    const root = path.join(repository("other"), "docs", "manual");
    for (const files of [undefined, [path.join(root, "mod", "mod_reed.xml")]]) {
      expect((await check({ root, files })).diagnostics).toMatchObject([
        { code: "broken-reference", line: 2 },
      ]);
    }
  });

  test("gives a single file the pictures of its checkout, and nothing of git's own", async () => {
    const folder = repository();
    const file = path.join(folder, "docs", "manual", "mod", "mod_reed.xml");
    await printFile(file, { warnings: ["missing-image"] });
    commitAll(folder);
    await printFile(file);
    writeFiles(folder, {
      "a.xml": `<!DOCTYPE a [<!ENTITY c SYSTEM ".git/config">]>${manualPage("&c;")}`,
    });
    expect(
      (await page({ files: [path.join(folder, "a.xml")], output: folder })).diagnostics,
    ).toMatchObject([{ code: "outside-root" }]);
  });
});

describe("check on files", () => {
  const DTD = `<!ENTITY % lat PUBLIC "-//W3C//ENTITIES Latin 1 for XHTML//EN" "http://heron.example/lat.ent"> %lat;
<!ELEMENT manualpage (title, summary)> <!ELEMENT title (#PCDATA)> <!ELEMENT summary (p*)> <!ELEMENT p (#PCDATA)>`;
  const declared = (body) =>
    `<?xml version="1.0" encoding="EUC-KR"?>\n<!DOCTYPE manualpage SYSTEM "style/page.dtd">\n${manualPage(body)}`;

  test("reports only their faults, with those against the DTD", async () => {
    const root = manualWith({
      "style/page.dtd": DTD,
      "good.xml": iconv.encode(declared("<p>&eacute; 왜가리</p>"), "euc-kr"),
      "bad.xml": declared('\n<p align="left"/>'),
      "glossary.xml": "<broken",
    });
    const files = [
      "good.xml",
      "bad.xml",
      "start.xml",
      "start.xml.meta",
      "images/hits.gif",
      "style/lang/de.xml",
    ].map((name) => path.join(root, name));
    expect((await check({ files })).diagnostics).toMatchObject([
      {
        severity: "warning",
        code: "invalid",
        file: files[1],
        line: 4,
        message: expect.stringContaining("align"),
      },
    ]);
    expect(
      (await check({ root })).diagnostics.filter(({ code }) => code === "invalid"),
    ).toHaveLength(1);
    expect((await check({ files: [path.join(root, "glossary.xml")] })).ok).toBe(false);
  });

  test("takes no part of a DTD from outside the manual", async () => {
    const root = manualWith({
      "style/page.dtd": `${DTD}<!ENTITY % more SYSTEM "../../more.dtd"> %more;`,
      "../more.dtd": "<!ATTLIST p align CDATA #IMPLIED>",
      "a.xml": declared('<p align="left"/>'),
    });
    expect((await check({ files: [path.join(root, "a.xml")] })).diagnostics).toMatchObject([
      { code: "invalid" },
    ]);
  });
});

describe("an old tree", () => {
  const html = (title, body) =>
    `<html><head><title>Tab</title></head><body><!--#include virtual="header.html" --><h1 align=center>${title}</h1>${body}</body></html>`;
  const oldTree = () => {
    const root = manualWith({
      "header.html": "<h3>Banner</h3>",
      "glossary.html": html("Generated twin", ""),
      "tools.html.en": html(
        "Tools",
        '<p>Caf&eacute; <a href="start.html">start</a><h2 id=use>Use</h2><div><ul><li>one<li>two</ul></div><h4>Deep</h4><table><tr><td>cell</table><pre>a\n  b</pre>',
      ),
      "tools.html.ru.koi8-r": iconv.encode(html("Инструменты", ""), "koi8-r"),
      "tools.html.ja.jis": Buffer.from(html("\x1b$BF;6q\x1b(B", ""), "latin1"),
      "colophon.xml": manualPage('<p><a href="tools.html#use">usage</a></p>'),
      "mod/directives.xml":
        '<!DOCTYPE directiveindex [<!ENTITY list SYSTEM "allmodules.xml">]><directiveindex><title>Directives</title>&list;</directiveindex>',
      "style/lang/ru.xml": '<messages><message name="apachehttpserver">Цапля</message></messages>',
    });
    edit(root, "sitemap.xml", "<page ", '<page href="tools.html">Tools</page><page ');
    return root;
  };

  test("has its HTML documents in their places, less the furniture and the twins", async () => {
    const pdf = await printBook({ root: oldTree() });
    expect(pdf.outline[1].children[0]).toMatchObject({
      title: "Tools",
      children: [{ title: "Use", children: [{ title: "Deep" }] }],
    });
    expect(pdf.text).toContain("Tools Café start Use • one • two Deep cell a b");
    expect(pdf.text).not.toMatch(/Banner|Generated twin|core\.xml/);
    expect(pdf.links.find(({ text }) => text === "usage").target).toEqual(
      await pdf.destination("tools:use"),
    );
  });

  test.each([
    ["ru", "Инструменты"],
    ["ja", "道具"],
  ])("reads %s in the encoding that its name gives", async (lang, title) => {
    const pdf = await printBook({ root: oldTree(), lang, only: ["tools"] });
    expect(pdf.outline[1].children[0].title).toBe(title);
    expect(pdf.pages[0].text.startsWith("Цапля")).toBe(lang === "ru");
  });
});

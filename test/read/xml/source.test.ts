import { symlinkSync, truncateSync } from "node:fs";
import path from "node:path";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { page } from "../../../src/index.js";
import { textOf } from "../../../src/read/source/element.js";
import { parseFile } from "../../../src/read/xml/parse.js";
import { Sandbox } from "../../../src/read/source/sandbox.js";
import { folderWith, manualPage } from "../../support/files.js";
import { errorsOf, printBody, printXml } from "../../support/print.js";

function parse(bytes, files = {}) {
  const warnings = [];
  const { root } = parseFile(
    new Sandbox(folderWith({ "a.xml": bytes, ...files })),
    "a.xml",
    (found) => warnings.push(found),
  );
  return { root, text: textOf(root), warnings };
}

const declared = (encoding, text) => `<?xml version="1.0" encoding="${encoding}"?>\n<p>${text}</p>`;

describe("files as people save them", () => {
  const GERMAN = "Größe „ändern“ kostet 5 €";
  test.each([
    ["a byte-order mark", Buffer.from(`\ufeff${declared("UTF-8", GERMAN)}`), GERMAN],
    ["UTF-16LE", iconv.encode(declared("UTF-16", GERMAN), "utf-16le", { addBOM: true }), GERMAN],
    ["UTF-16BE with no mark", iconv.encode(declared("UTF-16", GERMAN), "utf-16be"), GERMAN],
    ["windows-1252 called Latin-1", iconv.encode(declared("ISO-8859-1", GERMAN), "cp1252"), GERMAN],
    ["CP949 called EUC-KR", iconv.encode(declared("EUC-KR", "똠방각하"), "cp949"), "똠방각하"],
    ["Shift_JIS", iconv.encode(declared("Shift_JIS", "表示の設定"), "shift_jis"), "表示の設定"],
    ["ISO-2022-JP", Buffer.from(declared("ISO-2022-JP", "\x1b$BF|K\\\x1b(B")), "日本"],
    ["KOI8-R", iconv.encode(declared("KOI8-R", "Цапля"), "koi8-r"), "Цапля"],
    ["CRLF", "<p>one\r\ntwo\rthree</p>", "one two three"],
    ["decomposed accents", "<p>cafe\u0301 \u304b\u3099 \u1112\u1161\u11ab</p>", "café が 한"],
    ["CDATA", "<p>a <![CDATA[<b> &amp; ]]]]><![CDATA[>]]> c</p>", "a <b> &amp; ]]> c"],
    ["a comment and an instruction in a word", "<p>ma<!-- don't -->r<?note it's?>sh</p>", "marsh"],
    ["a blank line before the declaration", `\n\n${declared("UTF-8", "late")}`, "late"],
    ["XHTML and numeric entities", "<p>&eacute;&#233;&#xe9;&amp;lt;&mdash;</p>", "ééé&lt;—"],
    ["names that objects have", "<p><constructor __proto__='x'>kept</constructor></p>", "kept"],
  ])("%s", (_, bytes, text) => {
    expect(parse(bytes)).toMatchObject({ text, warnings: [] });
  });

  test.each([
    [
      "UTF-8 called Latin-1",
      Buffer.from(declared("ISO-8859-1", GERMAN)),
      /declares .*ISO-8859-1 but is saved as UTF-8/,
    ],
    [
      "UTF-16 called UTF-8",
      iconv.encode(declared("UTF-8", GERMAN), "utf-16le", { addBOM: true }),
      /saved as UTF-16LE/,
    ],
  ])("%s is read rightly, and named", (_, bytes, message) => {
    expect(parse(bytes)).toMatchObject({
      text: GERMAN,
      warnings: [{ message: expect.stringMatching(message) }],
    });
  });

  test("another script called Latin-1 is not passed in silence", () => {
    const { warnings } = parse(iconv.encode(declared("ISO-8859-1", "Цапля стоит"), "koi8-r"));
    expect(warnings).toMatchObject([{ code: "encoding", line: 2, column: 4 }]);
  });

  test("Latin-1 called UTF-8 is an error at the first bad byte", async () => {
    const errors = await errorsOf(iconv.encode(declared("UTF-8", "Größe"), "latin1"));
    expect(errors).toMatchObject([
      { line: 2, column: 6, message: expect.stringContaining("not valid UTF-8") },
    ]);
  });

  test("numbers and PDF syntax stay as typed, in pages, bookmarks and metadata", async () => {
    const title = "0755 (2.40) \\n /Type 1 0 R )";
    const pdf = await printXml(manualPage("<p>0755</p><p>1e3 endstream %slot</p>", title));
    expect(pdf.text).toContain(`${title} 0755 1e3 endstream %slot`);
    expect(pdf.outline[0].title).toBe(title);
    expect((await pdf.document.getMetadata()).info.Title).toBe(title);
  });
});

describe("entities", () => {
  test("come from the internal subset, a local DTD and included files, in text and attributes", () => {
    const { root, text } = parse(
      `<!DOCTYPE p SYSTEM "style/a.dtd" [<!ENTITY bird "<b>her&#111;n</b>"><!ENTITY more SYSTEM "more.xml">]>
       <p id="v&major;">&bird; &more; &major;</p>`,
      {
        "style/a.dtd":
          '<!ENTITY % web SYSTEM "http://example.org/x.ent">%web;<!ENTITY % v SYSTEM "v.ent">%v;',
        "style/v.ent": '<!ENTITY major "3">',
        "more.xml": '<?xml encoding="UTF-8"?><i>wades</i>',
      },
    );
    expect(text).toBe("heron wades 3");
    expect(root.attributes.id).toBe("v3");
    expect(root.children[2]).toMatchObject({ name: "i", source: { file: "more.xml" } });
  });

  test("an undefined one is printed as written, with a warning", async () => {
    const pdf = await printBody("\n<p>a &egret; b</p>", { warnings: ["undefined-entity"] });
    expect(pdf.text).toContain("a &egret; b");
    expect(pdf.result.diagnostics).toMatchObject([{ line: 2, column: 6 }]);
  });
});

describe("malformed XML", () => {
  test.each([
    [
      "a truncated file",
      "<manualpage>\n<p>cut",
      2,
      7,
      "ends before <p> (opened at line 2, column 1)",
    ],
    ["a mismatched tag", "<manualpage>\n <p>a</b>", 2, 6, "</b> does not match <p>"],
    ["a bare ampersand", "<manualpage>\nR & D</manualpage>", 2, 3, '"&amp;"'],
    ["a bare less-than", "<manualpage>1 < 2</manualpage>", 1, 15, '"&lt;"'],
    ["a repeated attribute", '<manualpage a="1" a="2"/>', 1, 19, "given twice"],
    ["a second root", "<manualpage/>\n<manualpage/>", 2, 1, "after the end of the root"],
    ["an empty file", "", 1, 1, "root element"],
    ["an HTML file", "<!DOCTYPE html>\n<html><br></html>", 1, 1, "HTML file"],
  ])("%s gives one error, with its place", async (_, xml, line, column, message) => {
    expect(await errorsOf(xml)).toMatchObject([
      { line, column, message: expect.stringContaining(message) },
    ]);
  });
});

describe("a stranger's sources", () => {
  const including = (address) =>
    `<!DOCTYPE manualpage [<!ENTITY x SYSTEM "${address}">]>${manualPage("&x;")}`;

  test.each(["../secret.txt", "file:///etc/hostname", "http://127.0.0.1:9/x"])(
    "cannot include %s",
    async (address) => {
      expect(await errorsOf(including(address), { "secret.txt": "secret" })).toMatchObject([
        { code: "outside-root" },
      ]);
    },
  );

  test("cannot reach out through a symbolic link", async () => {
    const folder = folderWith({ "secret.txt": "secret", "in/a.xml": including("link.txt") });
    symlinkSync(path.join(folder, "secret.txt"), path.join(folder, "in", "link.txt"));
    const result = await page({ files: [path.join(folder, "in", "a.xml")], output: folder });
    expect(result).toMatchObject({ ok: false, diagnostics: [{ code: "outside-root" }] });
  });

  test("only web, mail, news and chat addresses become clickable", async () => {
    const safe = [
      "http://a.example/",
      "https://a.example/",
      "ftp://a.example/",
      "mailto:x@a.example",
      "news:a.b",
      "irc://a.example/b",
    ];
    const links = [
      ...safe,
      "javascript:alert(1)",
      " file:///etc/hostname",
      "java&#9;script:alert(1)",
      "data:text/html,x",
    ];
    const pdf = await printBody(links.map((href) => `<p><a href="${href}">link</a></p>`).join(""), {
      edition: "screen",
      warnings: ["refused-address"],
    });
    expect(pdf.links.map(({ url }) => url)).toEqual(safe);
    expect(pdf.text.match(/link/g)).toHaveLength(links.length);
  });

  const laughs = Array.from(
    { length: 12 },
    (_, n) => `<!ENTITY e${n + 1} "${`&e${n};`.repeat(10)}">`,
  ).join("");
  const faq = (file) =>
    `<faq all-in-one="yes"><categories><categoryfile>${file}</categoryfile></categories></faq>`;
  test.each([
    ["nesting", manualPage("<note>".repeat(5000)), "nest deeper"],
    [
      "entity expansion",
      `<!DOCTYPE a [<!ENTITY e0 "ha">${laughs}]>${manualPage("&e12;")}`,
      "entity expansion",
    ],
    [
      "entity recursion",
      `<!DOCTYPE a [<!ENTITY a "&b;"><!ENTITY b "&a;">]>${manualPage("&a;")}`,
      "a -> b -> a",
    ],
    ["an include cycle", including("loop.xml"), "includes itself"],
    ["a cycle of FAQs", faq("trial.xml"), "includes itself"],
    ["colspan", manualPage('<table><tr><td colspan="1000000000">a</td></tr></table>'), "colspan"],
    ["rowspan", manualPage('<table><tr><td rowspan="99999">a</td></tr></table>'), "rowspan"],
  ])("too much %s is refused", async (_, xml, message) => {
    const errors = await errorsOf(xml, { "manual/loop.xml": "&x;" });
    expect(errors).toMatchObject([
      { code: "limit", line: 1, message: expect.stringContaining(message) },
    ]);
  });

  test("a file that is too large is refused unread", async () => {
    const folder = folderWith({ "a.xml": "" });
    truncateSync(path.join(folder, "a.xml"), 17 * 1024 * 1024);
    const result = await page({ files: [path.join(folder, "a.xml")], output: folder });
    expect(result.diagnostics).toMatchObject([
      { code: "limit", message: expect.stringContaining("16 MiB") },
    ]);
  });
});

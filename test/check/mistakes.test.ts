import path from "node:path";
import { expect, test } from "vitest";
import { check } from "../../src/index.js";
import { folderWith, manualPage, manualWith } from "../support/files.js";
import { printBook } from "../support/print.js";

const module = (fields, name = "PondDepth") =>
  `<modulesynopsis><name>mod_a</name><status>Base</status><directivesynopsis><name>${name}</name>${fields}</directivesynopsis></modulesynopsis>`;
const context = (text) => `<contextlist><context>${text}</context></contextlist>`;

async function messagesOf(files, name = Object.keys(files).at(-1)) {
  const { diagnostics } = await check({ files: [path.join(manualWith(files), name)] });
  return diagnostics.map(({ message }) => message);
}

test.each([
  [context("virtualhost"), 'did you mean "virtual host"?'],
  [context("Directory"), 'did you mean "directory"?'],
  [context("proxy"), '"proxy" is not a known context'],
  [context(".htaccess"), "PondDepth has the context .htaccess, but no override"],
  ["<override>Options, Indexs</override>", 'did you mean "Indexes"?'],
  ["<override>Fileinfo</override>", 'did you mean "FileInfo"?'],
  ['<usage><highlight language="conifg">a</highlight></usage>', 'did you mean "config"?'],
  ["<syntax>PondSize <var>metres</var></syntax>", "the syntax of PondDepth starts with PondSize"],
  ["<syntax>PondDepth<var>metres</var></syntax>", "starts with PondDepthmetres"],
  ["<default>Listen 80</default>", "the default of PondDepth starts with Listen"],
  ["<default>PondDpeth 2</default>", "starts with PondDpeth"],
])("%s is a slip", async (fields, message) => {
  expect(await messagesOf({ "mod/mod_a.xml": module(fields) })).toEqual([
    expect.stringContaining(message),
  ]);
});

test.each([
  `${context("\n.htaccess ")}<override>AuthConfig, Limit</override>`,
  "<override>Not applicable</override>",
  "<syntax>&lt;ponddepth&gt;</syntax><default>None</default>",
  "<default>Listen to the pond first</default>",
  '<default><directive module="mod_pond">PondSize</directive></default>',
])("%s is none", async (fields) => {
  expect(await messagesOf({ "mod/mod_a.xml": module(fields) })).toEqual([]);
});

test("a metafile of another document, and a section too deep, are found in any tree", async () => {
  const nested = "<section><title>S</title>".repeat(4) + "</section>".repeat(4);
  const page = `<manualpage metafile="start.xml.meta"><title>T</title>${nested}</manualpage>`;
  expect(await messagesOf({ "a.xml": page })).toEqual([
    'the metafile is given as "start.xml.meta", but this document\'s is "a.xml.meta"',
    expect.stringContaining("nested only 3 deep"),
  ]);
});

test("where httpd's build is, a document must name its metafile and its DTD", async () => {
  const build = { "style/xsl/common.xsl": "<stylesheet/>", "a.dtd": '<!ENTITY a "b">' };
  const page =
    '<!DOCTYPE manualpage SYSTEM "a.dtd"><manualpage metafile="a.xml.meta"><title>T</title></manualpage>';
  const root = manualWith({ ...build, "a.xml": page });
  const aboutPage = async (options) =>
    (await check({ root, ...options })).diagnostics.filter(
      ({ file, code }) => file === path.join(root, "a.xml") && code === "metafile",
    );
  // The build writes the metafile itself, so only a check of the whole manual mentions it.
  expect(await aboutPage({ files: [path.join(root, "a.xml")] })).toEqual([]);
  expect(await aboutPage({ since: manualWith(build) })).toEqual([]);
  expect(await aboutPage({})).toMatchObject([{ message: expect.stringContaining("is missing") }]);
  expect(await messagesOf({ ...build, "a.xml": manualPage("") })).toEqual([
    expect.stringContaining("no DOCTYPE"),
    expect.stringContaining('metafile="a.xml.meta"'),
  ]);
});

test("says where validation has stopped", async () => {
  const messages = await messagesOf({
    "a.dtd": "<!ELEMENT manualpage ANY><!ELEMENT title ANY><!ELEMENT summary ANY><!ELEMENT p ANY>",
    "a.xml": `<!DOCTYPE manualpage SYSTEM "a.dtd">${manualPage('<p x="1">a</p>\n'.repeat(150))}`,
  });
  expect(messages.filter((text) => text.includes("stops after 100 faults"))).toHaveLength(1);
});

test("a translated name in the wrong case is called that", async () => {
  expect(
    await messagesOf({ "mod/mod_a.xml": module(""), "mod/mod_a.xml.fr": module("", "PondDEPTH") }),
  ).toEqual(["PondDEPTH is left out, as the English module spells it PondDepth"]);
});

test.each([
  ["http://nom_du_site/", []],
  ["ftp://site/", ["default"]],
  ["http://local/", ["default"]],
])("checking one translation tells whether its default %s is stale", async (value, fields) => {
  const usage = "<usage><p>It is <var>site</var>, or <var>local</var>.</p></usage>";
  const root = manualWith({
    "mod/mod_a.xml": module(`<default>PondDepth http://site/</default>${usage}`),
    "mod/mod_a.xml.fr": module(`<default>PondDepth ${value}</default>`),
  });
  const { outdated } = await check({ files: [path.join(root, "mod", "mod_a.xml.fr")] });
  expect(outdated.flatMap((each) => each.fields.map(({ field }) => field))).toEqual(fields);
});

test("an empty list of files checks nothing", async () => {
  const root = manualWith({ "a.xml": "<broken" });
  expect(await check({ root, files: [] })).toMatchObject({
    ok: true,
    diagnostics: [],
    coverage: [],
  });
});

test.each(["mod_a.xml", "mod/mod_a.xml", "a/b/mod_a.xml"])(
  "in a module's own book, %s links to httpd's pages as if it lay among them",
  async (name) => {
    const links =
      '<a href="../sections.html#x">a</a> <a href="core.html">b</a> <glossary>cgi</glossary>';
    const root = folderWith({
      [name]: module(`<usage><p>${links}</p></usage>`),
      "intro.xml": manualPage("<p>Text.</p>"),
      "NOTICE-POND": "mod_a\nCopyright 2021 The Marsh Trust\n",
      "LICENSE-POND": "Apache License\nVersion 2.0",
    });
    const pdf = await printBook({ root });
    const urls = pdf.links.map(({ url }) => url?.split("/docs/current/")[1]).filter(Boolean);
    expect([...new Set(urls)].sort()).toEqual([
      "glossary.html#cgi",
      "mod/core.html",
      "sections.html#x",
    ]);
    expect(pdf.text).toContain("Copyright 2021 The Marsh Trust. Licensed under the Apache License");
  },
);

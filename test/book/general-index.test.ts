import path from "node:path";
import { describe, expect, test } from "vitest";
import { book } from "../../src/index.js";
import { edit, FIXTURES, folderWith, manualPage, manualWith } from "../support/files.js";
import { expectTidy, printBook } from "../support/print.js";

const ROOT = '<directive module="core">Root</directive>';
const PAGE_OF_TEXT = "<p>Patience.</p>".repeat(35);

async function indexOf(options) {
  const pdf = await printBook(options);
  const pages = pdf.pages.slice((await pdf.destination("general-index")).page);
  return {
    pdf,
    pages,
    lines: pages.flatMap(({ lines }) => lines.map(({ text }) => text.replaceAll(/\s+/g, " "))),
    links: pages.flatMap(({ links }) => links),
    items: pages.flatMap(({ body }) => body),
  };
}

test("lists each kind of term in order, with its defining page first and in bold, and every number a link", async () => {
  const variables =
    '<section id="envvars"><title>Variables</title><dl><dt><code>POND_DEPTH</code></dt><dd>See <code>NOT_ONE</code>.</dd></dl></section>';
  const root = manualWith({
    "colophon.xml": `<manualpage><title>About</title>${variables}</manualpage>`,
  });
  const { pdf, lines, links, items } = await indexOf({ root });
  const folio = async (name) => pdf.pages[(await pdf.destination(name)).page].label;
  expectTidy(pdf);
  const starts = [
    `herond (program) ${await folio("programs/herond")}`,
    `mod_pond ${await folio("mod/mod_pond")}`,
    "<Perch>",
    "POND_DEPTH (environment variable)",
    `Root ${await folio("mod/core:root")}, `,
  ];
  const places = starts.map((start) => lines.findIndex((line) => line.startsWith(start)));
  expect(places).toEqual(places.filter((place) => place > 0).sort((a, b) => a - b));
  expect(lines.join()).not.toContain("NOT_ONE");
  expect(links.length).toBe(lines.join(" ").match(/\d+/g).length);
  for (const { text, target } of links) {
    expect(text.split("p. ")[1]).toBe(pdf.pages[target.page].label);
  }
  const at = items.findIndex(({ text }) => text.startsWith("Root"));
  expect(items.slice(at + 1).find(({ text }) => /\d/.test(text)).font).not.toBe(items[at].font);
  expect(pdf.pages[2].text).toContain(`Index ${await folio("general-index")}`);
});

test.each([false, true])(
  "joins runs of pages, and names no chapters (duplex: %s)",
  async (duplex) => {
    const body =
      `<p>${ROOT}</p>${PAGE_OF_TEXT}`.repeat(3) + `${PAGE_OF_TEXT.repeat(2)}<p>${ROOT}</p>`;
    const { pdf, lines } = await indexOf({
      root: manualWith({ "colophon.xml": manualPage(body, "Notes") }),
      duplex,
    });
    const first = Number(pdf.pages[(await pdf.destination("colophon")).page].label);
    expect(lines).toContainEqual(expect.stringMatching(`^Root \\d+, 2, ${first}–${first + 2}, `));
    expect(lines.join()).not.toContain("Notes");
  },
);

test("holds only what the book does, and a template can turn it off", async () => {
  const { lines } = await indexOf({ only: ["mod/mod_pond"] });
  expect(lines.join()).toContain("PondSize");
  expect(lines.join()).not.toContain("IdleLimit");
  const template = path.join(
    folderWith({ "t.json": '{"version": 1, "generalIndex": false}' }),
    "t.json",
  );
  expect(await (await printBook({ template })).destination("general-index")).toBeNull();
});

test("the contents do not repeat a program's name from a translated sitemap", async () => {
  const root = manualWith({
    "colophon.xml": chapter("wade - a tool for the shallows"),
    "sitemap.xml.de": `<sitemap><category id="guide"><title>Hilfe</title><page href="colophon.html">wade</page></category></sitemap>`,
  });
  const { pages } = await printBook({ root, lang: "de", only: ["colophon", "glossary"] });
  const lines = pages.slice(0, 3).flatMap((page) => page.lines.map(({ text }) => text));
  expect(lines.filter((line) => line.includes("shallows"))).toEqual([
    expect.stringMatching(/^wade - a/),
  ]);
});

test("the contents give a module's name and description, and a stub takes the place of its link", async () => {
  const root = manualWith({
    "moved.xml": manualPage(
      '<p>Now at <a href="https://heron.example/wiki">the wiki</a>.</p>',
      "Wiki",
    ),
  });
  edit(
    root,
    "sitemap.xml",
    "</category>",
    '<page href="http://heron.example/wiki">Wiki</page></category>',
  );
  const { text } = (await printBook({ root })).pages[2];
  expect(text).toMatch(/mod_echo – .*its own text/);
  expect(text.match(/Wiki.../g)).toEqual([expect.stringMatching(/^Wiki \d/)]);
});

test("finds subjects in titles, gives a concept one entry, and claims nothing false", async () => {
  const section = (title, body = "", id = "") =>
    `<section id="${id}"><title>${title}</title>${body}</section>`;
  const row = (...cells) =>
    `<tr>${cells.map((text) => `<td><code>${text}</code></td>`).join("")}</tr>`;
  const module = (name) =>
    `<modulesynopsis><name>${name}</name><description>Support for eel sockets</description><summary><p>${"An eel socket. ".repeat(3)}</p></summary><directivesynopsis><name>Twin</name><usage><table><tr><td>sticky|SK</td><td>Holds on.</td></tr></table></usage></directivesynopsis></modulesynopsis>`;
  const root = manualWith({
    "mod/mod_a.xml": module("mod_a"),
    "mod/mod_b.xml": module("mod_b"),
    "colophon.xml": `<manualpage><title>Guide to Tide Tables</title>${[
      section(
        "Introduction",
        '<p>See RFC 822, <directive>Pond</directive>* and <glossary ref="wl">the level</glossary>.</p>',
      ),
      section("Rotating the Mud Logs", "<p>Each mud log grows.</p>"),
      section("Fine Control", "<p>Nothing more is said of it.</p>"),
      section("WL and weirs"),
      section(
        "Renamed",
        `<table>${row("OLD_A", "NEW_A")}${row("OLD_B", "NEW_B")}</table>`,
        "variables",
      ),
      section("Known", `<table>${row("TIDE_NOW", "The height")}</table>`, "vars"),
    ].join("")}</manualpage>`,
  });
  edit(
    root,
    "glossary.xml",
    "</dl>",
    '<dt><a name="level">Water Level</a> <a name="wl">(WL)</a></dt><dd>A height.</dd></dl>',
  );
  const { pdf, lines } = await indexOf({ root });
  const folio = async (name) => pdf.pages[(await pdf.destination(name)).page].label;
  const [guide, a, b] = await Promise.all(["colophon", "mod/mod_a", "mod/mod_b"].map(folio));
  expect(lines).toEqual(
    expect.arrayContaining([
      `Tide Tables ${guide}`,
      `Mud Logs ${guide}`,
      `RFC 822: ${guide}`,
      `TIDE_NOW (variable) ${guide}`,
      `Water Level ${await folio("glossary:level")}, ${guide}`,
      "WL see Water Level",
      `eel sockets ${a}–${b}`,
      `Twin (mod_a) ${a}`,
      `Twin (mod_b) ${b}`,
      `SK (Twin) ${a}, ${b}`,
    ]),
  );
  expect(lines.join("\n")).not.toMatch(
    /Introduction|Fine Control|OLD_A|Pond \(directive|the level/,
  );
});

const chapter = (title, ...sections) =>
  `<manualpage><title>${title}</title>${sections.map(([name, body]) => `<section><title>${name}</title>${body}</section>`).join("")}</manualpage>`;
const templateWith = (text) => path.join(folderWith({ "t.json": text }), "t.json");
const withoutNumbers = (lines) => lines.map((line) => line.replace(/:? [\d–, ]+$/, ""));

test("a long entry has its definition first, then subentries, and no passing mention", async () => {
  const treats = `<p>${ROOT} and ${ROOT}.</p>`;
  const files = {
    "a.xml": chapter("Moving a Site", ["Folders", treats], ["Backups", PAGE_OF_TEXT + treats]),
    "b.xml": chapter("Heron Tutorial", ["Permissions", treats]),
  };
  for (const name of "cdef") files[`${name}.xml`] = chapter("Aside", ["Passing", `<p>${ROOT}</p>`]);
  const { pdf, lines } = await indexOf({ root: manualWith(files) });
  const folio = async (name) => Number(pdf.pages[(await pdf.destination(name)).page].label);
  const at = lines.findIndex((line) => line.startsWith("Root "));
  expect(lines[at]).toBe(`Root ${await folio("mod/core:root")}`);
  const a = await folio("a");
  expect(lines.slice(at + 1, at + 4)).toEqual(
    expect.arrayContaining([`Moving a Site ${a}–${a + 1}`, `Permissions ${await folio("b")}`]),
  );
  expect(lines.join()).not.toMatch(/Aside|Passing/);
});

test("finds status codes, acronyms, repeated names, symbols, arguments and old names", async () => {
  const text = [
    "It sends 404 Not Found, or a 410, to 200 or 300 readers.",
    "Strict Pond Security (SPSS) is on. With SPSS, and only with SPSS, it MUST be as it must be.",
    "It uses <code>zlibq</code>, and zlibq is quick. ".repeat(3),
    "Keys come from Let's Wade, as a rule. ".repeat(4),
    `${ROOT} was called <directive>HomeFolder</directive>.`,
  ];
  const root = manualWith({
    "colophon.xml": chapter(
      "About",
      ["Notes", text.map((each) => `<p>${each}</p>`).join("")],
      ["Root all", "<table><tr><td><code>%D</code></td><td>The depth</td></tr></table>"],
    ),
  });
  const entries = withoutNumbers((await indexOf({ root })).lines);
  expect(entries.slice(2, 7)).toEqual([
    "Symbols",
    "%D (About)",
    "0–9",
    "404 Not Found",
    "410 Gone",
  ]);
  expect(entries).toEqual(
    expect.arrayContaining(["SPSS", "zlibq", "Let's Wade", "HomeFolder", "Root all"]),
  );
  expect(entries.join()).not.toMatch(/MUST|200|300/);
});

test("numbers sort by their value, and a letter's other forms under the letter", async () => {
  const subjects = ["10 steps", "2 steps", "Option", "Œuvre", "Octet", "Ｏｄｅ"];
  const index = subjects.map((subject) => ({ subject, places: ["glossary"] }));
  const template = templateWith(JSON.stringify({ version: 1, index }));
  const entries = withoutNumbers((await indexOf({ template })).lines).join("|");
  expect(entries).toContain("|0–9|2 steps|10 steps|");
  expect(entries).toContain("|O|Octet|Ｏｄｅ|Œuvre|Option|");
});

test("the running head names the first and the last entry, and no range is divided", async () => {
  const names = Array.from({ length: 150 }, (_, at) => `Zone${"x".repeat(at % 40)}${at}q`);
  const directives = names.map(
    (name) => `<directivesynopsis><name>${name}</name></directivesynopsis>`,
  );
  const uses = `<p>${names.map((name) => `<directive>${name}</directive>`).join(" ")}</p>`;
  const root = manualWith({
    "mod/mod_a.xml": `<modulesynopsis><name>mod_a</name>${directives.join("")}</modulesynopsis>`,
    "colophon.xml": manualPage(uses + uses),
  });
  const { pages, lines } = await indexOf({ root });
  expect(pages[1].furniture[0]).toMatch(/^Index \w+ – Zone/);
  expect(lines.filter((line) => /\d–\d/.test(line)).length).toBeGreaterThan(10);
  expect(lines.filter((line) => /–$|^–/.test(line))).toEqual([]);
});

describe("an editor", () => {
  test("adds a subject, drops one, and makes one lead to another", async () => {
    const index = [
      { subject: "Muddy feet", places: ["mod/core:root", "start.html#install"] },
      { subject: "idlelimit", drop: true },
      { subject: "Home folder", see: "Root" },
      { subject: "Schlamm", places: ["start"], lang: "de" },
    ];
    const { pdf, lines } = await indexOf({
      template: templateWith(JSON.stringify({ version: 1, index })),
    });
    const folio = async (name) => pdf.pages[(await pdf.destination(name)).page].label;
    expect(lines).toContain(
      `Muddy feet ${await folio("start:install")}, ${await folio("mod/core:root")}`,
    );
    expect(lines).toContain("Home folder see Root");
    expect(lines.join()).not.toMatch(/IdleLimit|Schlamm/);
  });

  test.each([
    ['"places": ["start",\n"mod/core:none"]', 3, "mod/core:none"],
    ['"places": ["nowhere"]', 2, "nowhere"],
    ['"see": "Nothing"', 2, "Nothing"],
    ['"lang": "en"', 2, "must have"],
  ])("is told the line of %s", async (written, line, words) => {
    const template = templateWith(`{"version": 1, "index": [\n{"subject": "A", ${written}}]}`);
    expect(await book({ root: FIXTURES, output: folderWith(), template })).toMatchObject({
      outputs: [],
      diagnostics: [
        { code: "template", file: template, line, message: expect.stringContaining(words) },
      ],
    });
  });
});

test("the directive index has a bookmark for each directive, closed, under its letter", async () => {
  const pdf = await printBook();
  const { page } = await pdf.destination("mod/directives");
  const index = pdf.outline.flatMap(({ children }) => children).find((item) => item.page === page);
  const letter = index.children.find(({ title }) => title === "P");
  expect([index.isOpen, letter.isOpen]).toEqual([false, false]);
  expect(letter.children[0]).toMatchObject({
    title: "Perch",
    ...(await pdf.destination("mod/core:perch")),
  });
});

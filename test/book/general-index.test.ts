import path from "node:path";
import { describe, expect, test } from "vitest";
import { book } from "../../src/index.js";
import { edit, FIXTURES, folderWith, manualPage, manualWith } from "../support/files.js";
import { indexOf, templateWith, withoutNumbers } from "../support/general-index.js";
import { inspect } from "../support/inspect.js";
import { expectTidy, printBook } from "../support/print.js";

const ROOT = '<directive module="core">Root</directive>';
const PAGE_OF_TEXT = "<p>Patience.</p>".repeat(35);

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
      section("Why is my pond always dry?"),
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
      `RFC 822 ${guide}`,
      `TIDE_NOW (variable) ${guide}`,
      `Water Level ${await folio("glossary:level")}, ${guide}`,
      "WL see Water Level",
      `Twin (mod_a) ${a}`,
      `Twin (mod_b) ${b}`,
      `SK (Twin) ${a}, ${b}`,
    ]),
  );
  expect(lines.join("\n")).not.toMatch(/Introduction|always|OLD_A|Pond \(directive|the level/);
});

const chapter = (title, ...sections) =>
  `<manualpage><title>${title}</title>${sections.map(([name, body]) => `<section><title>${name}</title>${body}</section>`).join("")}</manualpage>`;
test("a long entry has its definition, and the five pages that mention it most", async () => {
  const files = {};
  for (const name of "abcde") {
    files[`${name}.xml`] = chapter("Long", ["Use", `<p>${ROOT} ${ROOT} ${ROOT}</p>`]);
  }
  for (const name of "fgh") files[`${name}.xml`] = chapter("Aside", ["Passing", `<p>${ROOT}</p>`]);
  const { lines, folio } = await indexOf({ root: manualWith(files) });
  expect(lines).toContain(
    `Root ${await folio("mod/core:root")}, ${await folio("a")}–${await folio("e")}`,
  );
});

test("finds symbols, arguments and old names", async () => {
  const root = manualWith({
    "colophon.xml": chapter(
      "About",
      ["Notes", `<p>${ROOT} was called <directive>HomeFolder</directive>.</p>`],
      ["Symbols", "<table><tr><td><code>%D</code></td><td>The depth</td></tr></table>"],
    ),
  });
  const entries = withoutNumbers((await indexOf({ root })).lines);
  expect(entries.slice(2, 4)).toEqual(["Symbols", "%D (About)"]);
  expect(entries).toContain("HomeFolder");
});

test("a number is a status code only where the text shows that it is one", async () => {
  const text = [
    "It sends 404 Not Found, a <code>410</code> error, or the status codes 301, 302 or 303.",
    "That is HTTP 400, or “Forbidden” (403).",
    "The queue holds 511, the error came after 408 seconds, and 503 readers got 200 responses.",
  ];
  const listing = "<pre>ErrorDocument 500 /oops\nListenBackLog 511\nRewriteRule a b [R=307]</pre>";
  const root = manualWith({
    "colophon.xml": manualPage(`<p>${text.join("</p><p>")}</p>${listing}`),
  });
  const { lines } = await indexOf({ root, only: ["colophon", "glossary"] });
  expect(lines.flatMap((line) => /^\d{3}/.exec(line) ?? []).join(" ")).toBe(
    "301 302 303 307 400 403 404 410 500",
  );
});

const glossary = (...terms) =>
  manualPage(
    `<dl>${terms.map((term, at) => `<dt><a name="t${at}">${term}</a></dt><dd>Text.</dd>`).join("")}</dl>`,
  );

test("a glossary's term is listed without its pronunciation", async () => {
  const root = manualWith({ "glossary.xml.de": glossary("Reiher <phonetic>raie</phonetic> (RH)") });
  const entries = withoutNumbers((await indexOf({ root, lang: "de", only: ["glossary"] })).lines);
  expect(entries).toEqual(expect.arrayContaining(["Reiher", "RH siehe Reiher"]));
});

test("Turkish sorts a word in one place, whatever follows it", async () => {
  const terms = ["Izgara", "Izgara düzeni", "İleti", "IP", "IP adresi", "IP dağıtımı"];
  const root = manualWith({ "glossary.xml.tr": glossary(...terms.toReversed()) });
  const entries = withoutNumbers((await indexOf({ root, lang: "tr", only: ["glossary"] })).lines);
  expect(entries.join("|")).toContain("|I|Izgara|Izgara düzeni|İ|İleti|IP|IP adresi|IP dağıtımı");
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

  test("adds subentries and neighbours, and a screen reader hears the subentry", async () => {
    const index = [
      { subject: "mud", subentry: "on feet", places: ["start:install"] },
      { subject: "mud", subentry: "in pipes", places: ["routing:order"] },
      { subject: "mud", seeAlso: ["Root", "Pond"] },
    ];
    const { lines, links, folio } = await indexOf({
      template: templateWith(JSON.stringify({ version: 1, index })),
    });
    const [feet, pipes] = [await folio("start:install"), await folio("routing:order")];
    expect(lines.join("|")).toContain(
      `|mud|in pipes ${pipes}|on feet ${feet}|see also Pond; Root|`,
    );
    expect(links.map(({ text }) => text)).toContainEqual(
      expect.stringMatching(`^mud, on feet, p.\\s${feet}$`),
    );
  });

  test("may name any title, or a name in the text, as an earlier release's index did", async () => {
    const root = manualWith({
      "colophon.xml": chapter("About", [
        "Some thoughts on deep mud and its uses, in brief",
        "<p>Use SPSS or ZQX.</p>",
      ]),
    });
    const index = [
      { subject: "silt", see: "deep mud" },
      { subject: "ZQX", drop: true },
      { subject: "safety", see: "SPSS" },
    ];
    const template = templateWith(JSON.stringify({ version: 1, index }));
    const { ok, diagnostics, outputs } = await book({ root, template, output: folderWith() });
    expect(ok).toBe(true);
    expect(diagnostics.filter(({ code }) => code === "template")).toMatchObject([
      { severity: "warning", message: expect.stringContaining('"SPSS"') },
    ]);
    expect((await inspect(outputs[0].file)).text).toMatch(/deep mud \d+ .* silt see deep mud/);
  });

  test.each([
    ['"seeAlso": ["Nothing"]', 2, "Nothing"],
    ['"subentry": "b", "see": "Root"', 2, "goes only with"],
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

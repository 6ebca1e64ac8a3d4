import path from "node:path";
import { expect, test } from "vitest";
import { edit, folderWith, manualPage, manualWith } from "../support/files.js";
import { expectTidy, printBook } from "../support/print.js";

const ROOT = '<directive module="core">Root</directive>';
const PAGE_OF_TEXT = "<p>Patience.</p>".repeat(40);

async function indexOf(options) {
  const pdf = await printBook(options);
  const pages = pdf.pages.slice((await pdf.destination("general-index")).page);
  return {
    pdf,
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
      `<p>${ROOT}</p>${PAGE_OF_TEXT}`.repeat(3) +
      `${PAGE_OF_TEXT.repeat(2)}<p>${ROOT}</p>`.repeat(9);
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
    `<modulesynopsis><name>${name}</name><description>Support for eel sockets</description><directivesynopsis><name>Twin</name><usage><table><tr><td>sticky|SK</td><td>Holds on.</td></tr></table></usage></directivesynopsis></modulesynopsis>`;
  const root = manualWith({
    "mod/mod_a.xml": module("mod_a"),
    "mod/mod_b.xml": module("mod_b"),
    "colophon.xml": `<manualpage><title>Guide to Tide Tables</title>${[
      section(
        "Introduction",
        '<p>See RFC 822, <directive>Pond</directive>* and <glossary ref="wl">the level</glossary>.</p>',
      ),
      section("Rotating the Mud Logs"),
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
  expect(lines.join("\n")).not.toMatch(/Introduction|OLD_A|Pond \(directive|the level/);
});

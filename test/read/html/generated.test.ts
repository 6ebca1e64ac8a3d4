import { copyFileSync, cpSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { book, check, release } from "../../../src/index.js";
import { edit, filesIn, folderWith, manualPage, writeFiles } from "../../support/files.js";
import { debianManual, tarballManual, xmlManual } from "../../support/generated.js";
import { inspect } from "../../support/inspect.js";
import { printFile } from "../../support/print.js";
import { manifestOf } from "../../support/release.js";

async function printed(options) {
  const result = await book({ output: folderWith(), ...options });
  expect(result.ok).toBe(true);
  return { ...(await inspect(result.outputs[0].file)), result };
}

/** All that a reader can see of a book or follow in it. */
async function lookOf(options) {
  const { pages, links, outline, document, result } = await printed(options);
  const texts = pages.map(({ items }) =>
    items.map(({ text, x, y }) => `${text} ${Math.round(x)} ${Math.round(y)}`),
  );
  return {
    texts,
    links,
    outline,
    names: Object.keys(await document.getDestinations()),
    diagnostics: result.diagnostics,
  };
}

describe.each([
  ["the tarball", tarballManual, "mod/mod_reed.html.de.utf8", "mod/mod_reed.html.en"],
  ["Debian", debianManual, "de/mod/mod_reed.html", "en/mod/mod_reed.html"],
])("the HTML of %s", (_, htmlManual, german, english) => {
  test.each(["en", "de"])("gives the book that its XML gives, in %s", async (lang) => {
    const look = await lookOf({ root: htmlManual(), lang });
    expect(look.names).toContain("mod/mod_reed:bedsection");
    expect(look).toEqual(await lookOf({ root: xmlManual(), lang }));
  });

  test.each(["en", "de"])("is no change from its XML, either way, in %s", async (lang) => {
    const [xml, html] = [xmlManual(), htmlManual()];
    // The build does not print a directive's own status.
    edit(xml, "mod/mod_reed.xml", "<usage>", "<status>Experimental</status><usage>");
    for (const [root, since] of [
      [xml, html],
      [html, xml],
    ]) {
      expect((await printed({ root, since, lang })).result.changes).toEqual([]);
    }
  });

  test("is known without its comment, and a retired version's banner is not printed", async () => {
    const root = htmlManual();
    const banner = '<div class="retired"><h4>Please note</h4><p>This is old.</p></div>';
    edit(root, english, "generated from xml source", "");
    edit(root, english, '<div id="page-content">', `<div id="page-content">${banner}`);
    expect(await lookOf({ root })).toEqual(await lookOf({ root: htmlManual() }));
  });

  test("says in one line that a page in another language was not compared", async () => {
    const root = htmlManual();
    cpSync(path.join(root, german), path.join(root, english));
    const options = { root, since: htmlManual(), redline: true, onlyChanged: "sections" };
    const { pageWith } = await printed(options);
    expect(pageWith("different languages").text).toMatch(
      /mod_reed The two versions are in different languages \(English, then German\), and were not compared\.\s*$/,
    );
  });

  test("is no change from itself where each page spells a label in its own way", async () => {
    const [root, since] = [htmlManual(), htmlManual()];
    for (const module of ["reed", "sedge"]) {
      const file = english.replace("reed", module);
      for (const copy of [root, since]) edit(copy, file, ">Description:", `>About ${module}:`);
      // Files with the same bytes are not compared at all.
      edit(since, file, "<body>", "<body><!-- An earlier build -->");
    }
    expect((await printed({ root, since })).result.changes).toEqual([]);
  });

  test("is released under the names of the XML, and the cache sees an edit", async () => {
    const [root, output, ofXml] = [htmlManual(), folderWith(), folderWith()];
    await release({ root, output });
    await release({ root: xmlManual(), output: ofXml });
    expect(filesIn(output)).toEqual(filesIn(ofXml));
    expect(manifestOf(output).languages).toEqual(manifestOf(ofXml).languages);
    edit(root, german, "In Fuß", "In Ellen");
    expect((await release({ root, output })).written).toContain("mod/mod_reed.de.pdf");
    expect((await check({ root })).diagnostics).toEqual([]);
  });

  test("prints one page with its manual's name, notice and addresses, even outside the tree", async () => {
    const inTree = path.join(htmlManual(), german);
    const lone = path.join(folderWith(), path.basename(german));
    copyFileSync(inTree, lone);
    for (const file of [inTree, lone]) {
      const pdf = await printFile(file);
      expect(pdf.text).toMatch(/Height-Befehl Wie hoch[^]*Copyright 2031/);
      expect(pdf.text).not.toMatch(/¶|Furniture|dict\.html/);
      expect(pdf.pages[0].furniture.join()).toContain("Apache Heron Fassung 3.1");
      expect(pdf.links.map(({ url }) => url)).toContain(
        "https://httpd.apache.org/docs/3.1/de/guide.html#tables",
      );
    }
  });
});

test("one language's folder stands for the manual in that language, also where links became copies", async () => {
  const root = folderWith();
  cpSync(debianManual(), root, { recursive: true, dereference: true });
  expect(await lookOf({ root: path.join(root, "de") })).toEqual(
    await lookOf({ root: xmlManual(), lang: "de" }),
  );
});

test("a page that is filed as English but is not says so", async () => {
  const root = debianManual();
  edit(root, "en/guide.html", 'lang="en"', 'lang="pt-br"');
  const pdf = await printed({ root });
  expect(pdf.result.diagnostics).toMatchObject([
    { code: "no-translation", file: path.join(root, "en", "guide.html") },
  ]);
  expect(pdf.text).toMatch(/The guide – Wading.*?\s\(pt-br\)[^]*Brazilian Portuguese Wading/);
});

test("XML that lies beside the HTML is what is printed", async () => {
  const root = tarballManual();
  writeFiles(root, { "guide.xml": manualPage('<p><a id="tables"/>From the source.</p>') });
  expect((await printed({ root })).text).toContain("From the source");
  expect((await printFile(path.join(root, "guide.html.en"))).text).toContain("From the source");
});

describe("a tree of HTML that was written by hand", () => {
  const html = (title, body = "") => `<title>${title}</title>${body}`;
  const link = (name) => `<a href="${name}.html">here</a>`;
  const PAGES = {
    "a.html": html("Alder"),
    "b.html.en": html("Birch"),
    "c.htm": html("Cedar"),
    "z/index.html": html("Zones", link("y") + link("x")),
    "z/x.html": html("Xylem"),
    "z/y.html": html("Yew"),
  };
  const partsOf = ({ outline }) =>
    outline
      .slice(1)
      .map(({ title, children }) => `${title}: ${children.map((child) => child.title)}`);

  test("has its pages by name", async () => {
    expect(partsOf(await printed({ root: folderWith(PAGES) }))).toEqual([
      "Documentation: Zones,Alder,Birch,Cedar,Xylem,Yew",
    ]);
  });

  test("takes its order and its title from the front page", async () => {
    const front = html(
      "Marsh Server 1.3 Documentation",
      `<table><tr><td><b>Start</b><tr><td>${link("b")}${link("a")}<tr><th>More<tr><td><a href="z/">z</a></table>`,
    );
    const pdf = await printed({
      root: folderWith({ ...PAGES, "index.html.en": front, "index.html.html": "<p>x" }),
    });
    expect(pdf.result.outputs[0].title).toBe("Marsh Server 1.3");
    expect(partsOf(pdf)).toEqual([
      "Start: Marsh Server 1.3 Documentation,Birch,Alder,Cedar",
      "More: Zones,Yew,Xylem",
    ]);
  });

  test("takes its order from a sitemap, and keeps its modules in XML", async () => {
    const sitemap = html(
      "Map",
      `<ul><li>Late<ul><li>${link("z/x")}</ul><li>Early<ul><li>${link("a")}<li>${link("mod/m")}</ul></ul>`,
    );
    const module = "<modulesynopsis><name>m</name></modulesynopsis>";
    const pdf = await printed({
      root: folderWith({ ...PAGES, "sitemap.html": sitemap, "mod/m.xml": module }),
    });
    expect(partsOf(pdf).slice(0, 3)).toEqual([
      "Late: Xylem,Zones,Yew",
      "Early: Alder,Birch,Cedar",
      "Modules: m",
    ]);
  });

  test("beside XML, has its translations, and what is left out is reported", async () => {
    const root = folderWith({
      "a.xml": manualPage(""),
      "a.html.fr": html("Aulne"),
      "b.html": html("Birch"),
      "test/data.html": html("Data"),
    });
    const pdf = await printed({ root, lang: "fr" });
    expect(partsOf(pdf)).toEqual(["Documentation: Aulne,Birch"]);
    expect(pdf.result.diagnostics).toMatchObject([
      { code: "not-a-document", file: path.join(root, "test", "data.html") },
    ]);
  });
});

import { expect, test } from "vitest";
import { svg } from "../../support/figures.js";
import { folderWith } from "../../support/files.js";
import { render } from "../../support/inspect.js";
import { MARGINS, printBook, printXml } from "../../support/print.js";
import { structureOf } from "../../support/structure.js";

const printHtml = (html, options = {}) => printXml(html, { name: "a.html", ...options });

test.each([
  [
    "hidden text",
    '<style>p.x{display:none}</style><p>a<span hidden>x</span> <b style="visibility:hidden">x</b>b<p class=x>x<dialog>x</dialog>',
    "a b",
  ],
  [
    "a table's foot",
    "<table><tfoot><tr><td>sum<tbody><tr><td>one<thead><tr><th>head</table>",
    "head one sum",
  ],
  ["a form feed", "<p>a\fb", "a b"],
  ["a decomposed accent", "<p>cafe\u0301", "café"],
  [
    "a charset in a comment",
    Buffer.from('<!-- <meta charset="koi8-r"> --><meta charset="latin1"><p>café', "latin1"),
    "café",
  ],
])("%s is read as a browser does", async (_, html, text) => {
  const pdf = await printHtml(html);
  expect(
    pdf.pages[0].lines
      .slice(1)
      .map((line) => line.text)
      .join(" "),
  ).toBe(text);
});

test.each([
  "<del>gone</del>",
  "<s><b>gone</b></s>",
  '<span style="text-decoration:line-through">gone</span>',
])("%s has a line through it", async (html) => {
  const pdf = await printHtml(`<p>kept ${html} kept`);
  const { x, y, size, width } = pdf.pages[0].find("gone");
  expect(
    (await render(pdf.pages[0], 8)).inkIn(x + 1, y - 0.275 * size, width - 4, 0.25),
  ).toBeGreaterThan(0.95);
  expect((await structureOf(pdf.file)).elements.filter(({ role }) => role === "Del")).toHaveLength(
    1,
  );
});

const BLUE_SHAPES = '<title>Blue</title><rect width="200" height="100" fill="#00f"/>';
const BLUE = svg(BLUE_SHAPES);

test.each([
  ["an inline SVG", BLUE],
  ["one that declares XLink", svg(BLUE_SHAPES, 'xmlns:xlink="http://www.w3.org/1999/xlink"')],
  ["a data address", `<img alt="Blue" src="data:image/svg+xml,${encodeURIComponent(BLUE)}">`],
])("%s is drawn", async (_, html) => {
  const [page] = (await printHtml(`<h1>T</h1><p>${html}`)).pages;
  expect((await render(page)).colorsIn(287, page.lines[0].y + 55, 0.5, 0.5)).toEqual([[0, 0, 255]]);
});

test.each(["a.HTML", "a.htm"])("an empty %s gives a warning", async (name) => {
  const { result } = await printHtml("", { name, warnings: ["not-a-document"] });
  expect(result.diagnostics).toMatchObject([{ severity: "warning", line: 1 }]);
});

const linesOf = async (html, options = {}) =>
  (await printHtml(`<h1>T</h1>${html}`, options)).pages[0].lines.slice(1).map(({ text }) => text);

test.each([
  ...["id=path", "class=top", "class=up", "id=footer"].map((name) => [
    `<div ${name}>kept</div>`,
    ["kept"],
  ]),
  ["<ol><li>a</li><ul><li>b</ul><li>c</ol>", ["1. a", "– b", "2. c"]],
  ['<ol style="list-style-type:upper-roman"><li>a<li>b</ol>', ["I. a", "II. b"]],
  ["<style>ul{list-style:inside lower-alpha}</style><ul><li>x</ul>", ["a. x"]],
  ["<dl><div><dt>a<dd>b</div><div><dt>c<dd>d</div></dl>", ["a", "b", "c", "d"]],
  ["<p><input type=checkbox checked>a <input type=checkbox>b", ["☑ a ☐ b"]],
  ['<p>Port <input value="80"><input type=password value=secret>', ["Port 80"]],
  ["<p>Press <button>Save</button> now</p><div><button>Copy</button></div>", ["Press Save now"]],
])("%s prints as %j", async (html, lines) => {
  expect(await linesOf(html)).toEqual(lines);
});

test.each([
  '<p style="direction:rtl">a',
  '<style>p::before{content:"Note: "}</style><p>a',
  '<ol style="list-style-type:lower-greek"><li>a</ol>',
  "<ol><li>a<li type=i>b</ol>",
  "<style>p, b, p:contains(a){text-decoration:line-through}</style><p>a <b>b</b>",
])("%s has a style that means something and is not applied, and says so", async (html) => {
  const { result } = await printHtml(html, { warnings: ["style"] });
  expect(result.diagnostics).toMatchObject([{ line: 1 }]);
});

test("a linked style sheet numbers a list, and hides nothing", async () => {
  const files = {
    "site.css": '@import url(lists.css); .tab{display:none} .absent::before{content:"Note"}',
    "lists.css":
      '@import "site.css"; @import "screen.css" screen; @media print{ol.steps{list-style:upper-alpha}}',
    "screen.css": "ol.steps{list-style:lower-roman!important}",
  };
  const links = [
    '<link rel="stylesheet" href="site.css?v=3">',
    '<link rel="stylesheet" href="screen.css" media="screen">',
    '<link rel="alternate stylesheet" href="screen.css">',
    '<link rel="stylesheet" href="https://heron.example/a.css">',
    '<link rel="stylesheet" href="gone.css" media="screen">',
  ];
  const html = `${links.join("")}<ol class="steps"><li>one</ol><p class="tab">two`;
  expect(await linesOf(html, { files })).toEqual(["A. one", "two"]);
});

const LIST = '<div class="draft"><ol data-n="1"><li>one</ol></div>';
/** The same CSS in the page, in a linked sheet and in an imported one. */
const placesOf = (css) => [
  [`<style>${css}</style>`, {}],
  ['<link rel="stylesheet" href="a.css">', { "a.css": css }],
  ['<style>@import url("a.css");</style>', { "a.css": css }],
];

test.each([
  ["OL{LIST-STYLE:UPPER-ALPHA}", "<!doctype html>", "A. one"],
  ["DIV.draft > OL[DATA-N]:FIRST-CHILD{list-style:upper-alpha}", "<!doctype html>", "A. one"],
  ["@MEDIA PRINT{ol{list-style:upper-alpha}}", "<!doctype html>", "A. one"],
  ["ol:not(:focus){list-style:upper-alpha}", "<!doctype html>", "A. one"],
  // Only a page with no DOCTYPE ignores the case of a class.
  [".DRAFT ol{list-style:upper-alpha}", "", "A. one"],
  [".DRAFT ol{list-style:upper-alpha}", "<!doctype html>", "1. one"],
])("%s after %j matches as in a browser", async (css, doctype, line) => {
  for (const [head, files] of placesOf(css)) {
    const { pages } = await printHtml(`${doctype}${head}<h1>T</h1>${LIST}`, { files });
    expect(pages[0].lines.at(-1).text).toBe(line);
  }
});

test.each([
  ["a nested rule", ".draft{ol{list-style:upper-alpha}}"],
  ["a nested rule with &", ".draft{color:red; & ol{list-style:upper-alpha}}"],
  ["a nested rule that looks like a declaration", ".draft{ol:first-child{list-style:upper-alpha}}"],
  ["an at-rule in a rule", "ol{@media print{list-style:upper-alpha}}"],
  ["a selector that cannot be parsed", "ol..a{list-style:upper-alpha}"],
  ["6,000 nested at-rules", `${"@media print{".repeat(6000)}ol{list-style:upper-alpha}`],
  ["the import of a missing sheet", '@import "gone.css";'],
])("%s is a warning at its sheet", async (_, css) => {
  for (const [head, files] of placesOf(css)) {
    const { result } = await printHtml(`<h1>T</h1>\n${head}${LIST}`, {
      files,
      warnings: ["style"],
    });
    expect(result.diagnostics).toMatchObject([{ line: 2, column: 1 }]);
  }
});

test("a linked style sheet that is missing is a warning", async () => {
  const html = `<h1>T</h1>\n<link rel="stylesheet" href="gone.css">${LIST}`;
  const { result } = await printHtml(html, { warnings: ["style"] });
  expect(result.diagnostics).toMatchObject([
    { line: 2, message: expect.stringContaining("gone.css") },
  ]);
});

test("text that a linked style sheet would add is a warning at its link", async () => {
  const { result } = await printHtml(
    '<style>p{color:red}</style>\n<link rel="stylesheet" href="site.css">\n<p class="old">a',
    { files: { "site.css": '.old::before{content:"Obsolete: "}' }, warnings: ["style"] },
  );
  expect(result.diagnostics).toMatchObject([{ line: 2 }]);
});

test.each(["0", "9"])("a rowspan of %s ends with its group of rows", async (span) => {
  const [page] = (
    await printHtml(
      `<table><tbody><tr><td rowspan=${span}>net<td>backlog<tr><td>linger<tbody><tr><td>disk<td>sync</table>`,
    )
  ).pages;
  expect(page.find("linger").x).toBeCloseTo(page.find("backlog").x);
  expect(page.find("disk").x).toBeCloseTo(page.find("net").x);
});

test.each(["<td align=right>", '<td style="text-align:right">'])(
  "%s is at the right",
  async (td) => {
    const [page] = (await printHtml(`<table><tr>${td}1000000<tr>${td}7</table>`)).pages;
    const endOf = (text) => page.find(text).x + page.find(text).width;
    expect(endOf("7")).toBeCloseTo(endOf("1000000"), 0);
  },
);

test("a caption is on the page where its table starts", async () => {
  for (let count = 34; count < 44; count += 1) {
    const pdf = await printHtml(
      `${"<p>Text".repeat(count)}<table><caption>Limits</caption><tr><th>Name<tr><td>a<tr><td>b</table>`,
    );
    expect(pdf.pageWith("Limits").text).toContain("Limits Name a");
  }
});

test.each(["¶", "\u200b"])(
  "the sign %j of a permalink is in no title or bookmark",
  async (sign) => {
    const pdf = await printHtml(
      `<h1>T</h1><h2 id="p">Ports<a class="headerlink" href="#p">${sign}</a></h2><p>See § 2.`,
    );
    expect(pdf.outline[0].children.map(({ title }) => title)).toEqual(["Ports"]);
    expect(pdf.text).toMatch(/Ports See § 2/);
  },
);

test.each([
  ['src="b.svg" width="100px"', () => 66],
  ['src="b.svg?v=2" width="300" style="width:100px"', () => 66],
  ['src="b.svg" style="height:50px"', () => 66],
  ['srcset="b.svg, big.svg 2x" width="100"', () => 66],
  ['src="b.svg" width="25%"', (column) => column / 4],
])("a picture with %s has that size", async (attributes, widthIn) => {
  const files = { "b.svg": BLUE };
  const [page] = (await printHtml(`<h1>T</h1><img alt="Blue" ${attributes}>`, { files })).pages;
  const row = (await render(page)).colorsIn(0, page.lines[0].y + 40, page.width, 0.5);
  const width = row.filter(([red, , blue]) => blue > 200 && red < 99).length / 2;
  expect(Math.abs(width - widthIn(page.width - MARGINS.inner - MARGINS.outer))).toBeLessThan(1);
});

test("a link to a missing file is a warning, and does not lead to httpd's website", async () => {
  const pdf = await printHtml('<p><a href="gone.html">a</a> <a href="gone.tar.gz">b</a>', {
    warnings: ["broken-reference"],
  });
  expect(pdf.result.diagnostics).toHaveLength(2);
  expect(pdf.links).toEqual([]);
});

test("a website's sitemap for search engines is not the manual's", async () => {
  const root = folderWith({
    "sitemap.xml": "<urlset><url><loc>https://example.org/tides.html</loc></url></urlset>",
    "index.html": '<h1>Almanac</h1><p><a href="tides.html">Tides</a>',
    "tides.html": "<h1>Tides</h1><p>Twice a day.",
  });
  const pdf = await printBook({ root });
  expect(pdf.pages[0].text).toContain("Almanac");
  expect(pdf.text).toContain("Twice a day.");
});

test.each([
  ["en", "Morning"],
  ["de", "Morgen"],
])("--lang %s picks a lone page's translation", async (lang, text) => {
  const pdf = await printHtml("<p>Morning", { files: { "a.html.de": "<p>Morgen" }, lang });
  expect(pdf.text).toContain(text);
});

import { expect, test } from "vitest";
import { svg } from "../../support/figures.js";
import { render } from "../../support/inspect.js";
import { printXml } from "../../support/print.js";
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

const BLUE = svg('<title>Blue</title><rect width="200" height="100" fill="#00f"/>');

test.each([
  ["an inline SVG", BLUE],
  ["a data address", `<img alt="Blue" src="data:image/svg+xml,${encodeURIComponent(BLUE)}">`],
])("%s is drawn", async (_, html) => {
  const [page] = (await printHtml(`<h1>T</h1><p>${html}`)).pages;
  expect((await render(page)).colorsIn(287, page.lines[0].y + 55, 0.5, 0.5)).toEqual([[0, 0, 255]]);
});

test.each(["a.HTML", "a.htm"])("an empty %s gives a warning", async (name) => {
  const { result } = await printHtml("", { name, warnings: ["not-a-document"] });
  expect(result.diagnostics).toMatchObject([{ severity: "warning", line: 1 }]);
});

import { readFileSync } from "node:fs";
import path from "node:path";
import { decodePDFRawStream, PDFDocument } from "pdf-lib";
import { expect, test } from "vitest";
import { page, UsageError } from "../../src/index.js";
import { folderWith } from "../support/files.js";
import { onePage } from "../support/hand-made.js";
import { render } from "../support/inspect.js";
import { errorsOf, printBody, printBook } from "../support/print.js";

async function contentStreams(file) {
  const pdf = await PDFDocument.load(readFileSync(file));
  const streams = pdf.getPages().flatMap(({ node }) => node.Contents().asArray());
  return streams.map((stream) =>
    Buffer.from(decodePDFRawStream(pdf.context.lookup(stream)).decode()).toString("latin1"),
  );
}

const templateOf = (settings) =>
  path.join(folderWith({ "t.json": JSON.stringify({ version: 1, ...settings }) }), "t.json");

test.each([
  ["a4", 595, 842],
  ["A5", 420, 595],
  ["6x9", 432, 648],
  ["170x240mm", 482, 680],
  ["17 cm × 24 cm", 482, 680],
])("on %s no text is within half an inch of the edge", async (paper, width, height) => {
  const { pages } = await printBook({ paper, duplex: true });
  expect([pages[0].width, pages[0].height].map(Math.round)).toEqual([width, height]);
  const isNear = ({ text, x, y, size, width: length }) =>
    text.trim() && Math.min(x, y - size, width - x - length, height - y - size * 0.3) < 35.7;
  expect(pages.flatMap(({ items }) => items).filter(isNear)).toEqual([]);
});

test.each(["b5", "170x240", "1x1in"])("%s is no paper", async (paper) => {
  await expect(page({ files: ["a.xml"], paper })).rejects.toThrow(UsageError);
});

test("a small page has smaller type and margins, except those that the template sets", async () => {
  const textOn = async (template) =>
    (await printBody("<p>text</p>", { paper: "a5", template })).pages[0].find("text");
  expect(await textOn({})).toMatchObject({ size: 9.6, x: expect.closeTo(52.4, 1) });
  expect(await textOn({ sizes: { text: 12 }, margins: { inner: 70, outer: 18 } })).toMatchObject({
    size: 12,
    x: 70,
  });
});

test("a margin that is too small for its running head is refused", async () => {
  const [error] = await errorsOf(
    "<manualpage/>",
    {},
    { template: templateOf({ margins: { top: 20 } }) },
  );
  expect(error.message).toContain('"margins.top" must be 40 points or more');
});

test.each(["default", "compact", "reader"])("the template %s suits any paper", async (name) => {
  const template = { extends: name };
  for (const paper of ["a4", "letter", "170x240mm", "a5", "300x185mm", "297x420mm", "90x122mm"]) {
    const text = "The tide comes in twice a day. ".repeat(9);
    const [{ lines, width }] = (await printBody(`<p>${text}</p>`, { paper, template })).pages;
    // Only on very wide paper do the margins take more than half of it.
    if (width < 700) expect(lines[1].right - lines[1].x).toBeGreaterThan(width / 2);
  }
});

test("the reader's index has one column", async () => {
  const pdf = await printBook({ template: "reader" });
  const { lines, width } = pdf.pages[(await pdf.destination("general-index")).page];
  expect(Math.round(width)).toBe(255);
  expect(Math.max(...lines.map(({ x }) => x))).toBeLessThan(40);
});

test.each([{ paper: "200x200pt" }, { paper: "90x122mm", sizes: { cover: 40 } }])(
  "with %j the cover is one page, whose title stands on its colour",
  async (settings) => {
    const { pages } = await printBook({ template: templateOf(settings), only: ["glossary"] });
    const { y } = pages[0].find("Heron");
    expect((await render(pages[0])).inkIn(2, y - 4, 4, 4)).toBe(1);
    expect(pages[0].text).toContain("English");
  },
);

test("without a cover, the book starts with a title page on plain paper", async () => {
  const { pages, result } = await printBook({ cover: false });
  expect(pages[0].text).toContain("Heron Web Server");
  expect((await render(pages[0])).inkIn(0, 0, 60, pages[0].height)).toBe(0);
  expect(result.outputs[0].conformance).toHaveLength(2);
});

test("a cover of the book's size gets no warning, with its bleed and turned", async () => {
  const turned = onePage({ page: "/MediaBox[0 0 860 613]/TrimBox[9 9 851 604]/Rotate 90" });
  const cover = path.join(folderWith({ "c.pdf": turned }), "c.pdf");
  const { result } = await printBook({ cover, only: ["glossary"], warnings: ["conformance"] });
  expect(result.diagnostics).toHaveLength(1);
});

test("black and grey are not written as RGB", async () => {
  const { file } = await printBook();
  const colors = (await contentStreams(file))
    .join("\n")
    .matchAll(/(\S+) (\S+) (\S+) (rg|RG|scn|SCN)\b/g);
  const levels = Array.from(colors, (color) => new Set(color.slice(1, 4)).size);
  expect(levels.length).toBeGreaterThan(0);
  expect(levels).not.toContain(1);
});

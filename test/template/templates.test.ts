import { readFileSync } from "node:fs";
import path from "node:path";
import opentype from "opentype.js";
import { expect, test } from "vitest";
import { page } from "../../src/index.js";
import { FIXTURES, folderWith, PROJECT } from "../support/files.js";
import { render } from "../support/inspect.js";
import { printBody, printBook } from "../support/print.js";

/** An OpenType font with CFF outlines: "b" is a full block, and "a" a flat bar. */
function blockFont() {
  const glyph = (name, unicode, height) => {
    const outline = new opentype.Path();
    outline.moveTo(50, 0);
    for (const [x, y] of [
      [950, 0],
      [950, height],
      [50, height],
    ]) {
      outline.lineTo(x, y);
    }
    outline.close();
    return new opentype.Glyph({ name, unicode, advanceWidth: 1000, path: outline });
  };
  const glyphs = [
    glyph(".notdef", undefined, 1),
    glyph("c", 99, 400),
    glyph("b", 98, 800),
    glyph("a", 97, 100),
  ];
  const font = new opentype.Font({
    familyName: "Blocks",
    styleName: "Regular",
    unitsPerEm: 1000,
    ascender: 800,
    descender: -200,
    glyphs,
  });
  return new Uint8Array(font.toArrayBuffer());
}

test("a stored template of version 1 that sets every key still opens", async () => {
  const pdf = await printBook({
    template: path.join(PROJECT, "fixtures", "templates", "version-1.json"),
  });
  expect(pdf.pages[0].width).toBeCloseTo(170 * (72 / 25.4), 1);
  expect(pdf.pages[0].text).toBe("Field Notes for Heron Web Server 3.1 Release 3.1.4 ");
  const opening = pdf.pageWith("Heron 3.1 is a small");
  expect(opening.find("Heron 3.1 is a small")).toMatchObject({ x: expect.closeTo(50), size: 9 });
  expect(pdf.pages[opening.index + 1].furniture).toContain("Running Heron First Steps");
});

test("a template extends a built-in one, or another file, in a few lines", async () => {
  const files = { "base.json": '{"version": 1, "extends": "compact", "sizes": {"text": 12}}' };
  const pdf = await printBody("<p>text</p>", {
    files,
    template: { extends: "base.json", paper: "letter" },
  });
  expect(pdf.pages[0]).toMatchObject({ width: 612 });
  expect(pdf.pages[0].find("text")).toMatchObject({ x: expect.closeTo(61, 0), size: 12 });
});

test("it can bring an OpenType font, with the built-in ones behind it", async () => {
  const template = { fonts: { text: { regular: "blocks.otf" } }, sizes: { text: 20 } };
  const pdf = await printBody("<p>bbbb</p><p>aaaa</p><p>a heron</p>", {
    files: { "blocks.otf": blockFont() },
    template,
  });
  expect(pdf.text).toBe("Trial bbbb aaaa a heron ");
  const [first] = pdf.pages;
  const { inkOf } = await render(first);
  expect(first.find("bbbb").width).toBeCloseTo(80, 1);
  expect(inkOf(first.find("bbbb"))).toBeGreaterThan(0.6);
  expect(inkOf(first.find("aaaa"))).toBeCloseTo(0.1, 1);
});

test("or a TrueType font", async () => {
  const files = {
    "own.ttf": readFileSync(path.join(PROJECT, "fonts", "SourceCodePro-Regular.ttf")),
  };
  const pdf = await printBody("<p>illicit</p>", {
    files,
    template: { fonts: { text: { regular: "own.ttf" } } },
  });
  expect(pdf.pages[0].find("illicit").width).toBeCloseTo(7 * 0.6 * 10.4, 1);
});

test.each([
  [
    '{"version": 1,\n "sizes": {"txet": 9}}',
    2,
    12,
    '"sizes.txet" is not a known key; the keys here are text,',
  ],
  [
    '{"version": 1,\n "colors": {"accent": "red"}}',
    2,
    13,
    '"colors.accent" must be a colour such as "#8a1c2b"; found "red"',
  ],
  [
    '{"version": 1, "margins": {"top": "1 furlong"}}',
    1,
    28,
    '"margins.top" must be 18 to 400 points',
  ],
  ['{"version": 1, "cover": {"title": "{titel}"}}', 1, 26, '"cover.title" may use only {manual}'],
  ['{"version": 2}', 1, 2, '"version" must be 1'],
  ["{}", 1, 1, 'must say "version": 1'],
  ['{"version": 1\n"justify": true}', 2, 1, "not valid JSON"],
  ['{"version": 1, "extends": "t.json"}', 1, 16, "leads back to this template"],
  [
    '{"version": 1, "fonts": {"code": {"regular": "t.json"}}}',
    1,
    35,
    "not a TrueType or OpenType font",
  ],
  ['{"version": 1, "fonts": {"code": {"regular": "cut.ttf"}}}', 1, 35, "cut short"],
  ['{"version": 1, "margins": {"inner": 400, "outer": 180}}', undefined, undefined, "too small"],
])("%s is refused", async (json, line, column, message) => {
  const folder = folderWith({ "t.json": json, "cut.ttf": blockFont().subarray(0, 300) });
  const template = path.join(folder, "t.json");
  const { diagnostics } = await page({
    files: [path.join(FIXTURES, "glossary.xml")],
    output: folder,
    template,
  });
  expect(diagnostics.map((found) => [found.file, found.line, found.column, found.message])).toEqual(
    [[template, line, column, expect.stringContaining(message)]],
  );
});

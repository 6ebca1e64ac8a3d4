// The fonts of fixtures/fonts each draw "A" or "Á" as plain boxes. Their README gives the sizes.
import { readFileSync } from "node:fs";
import path from "node:path";
import opentype from "opentype.js";
import { PDFDocument } from "pdf-lib";
import { expect, test } from "vitest";
import { loadDesign } from "../../src/template/load-design.js";
import { folderWith, PROJECT } from "../support/files.js";
import { render } from "../support/inspect.js";
import { printBody } from "../support/print.js";

const fixture = (name) => readFileSync(path.join(PROJECT, "fixtures", "fonts", name));
const withFont = (bytes) => ({
  files: { "f.otf": bytes },
  template: { fonts: { text: { regular: "f.otf" } }, sizes: { text: 20 } },
});

async function inkOf(body, bytes) {
  const [page] = (await printBody(`<p>${body}</p>`, withFont(bytes))).pages;
  return (await render(page, 4)).inkIn(page.lines[1].x, page.lines[1].y - 20, 20, 20);
}

/** A bundled font with one table changed. */
function altered(table, change) {
  const bytes = readFileSync(path.join(PROJECT, "fonts", "SourceSans3-Regular.ttf"));
  const entry = bytes.indexOf(table);
  change(bytes, entry, bytes.readUInt32BE(entry + 8));
  return bytes;
}

test("a variable font prints at 400, and in bold at 700", async () => {
  expect(await inkOf("A", fixture("variable.ttf"))).toBeCloseTo(0.4 * 0.5, 1);
  expect(await inkOf("<strong>A</strong>", fixture("variable.ttf"))).toBeCloseTo(0.7 * 0.5, 1);
});

test("an accent that CFF builds from two glyphs prints both", async () => {
  expect(await inkOf("Á", fixture("seac.otf"))).toBeCloseTo(0.25 + 0.15, 1);
});

test("a font's descriptor has the metrics that another reader finds in its file", async () => {
  const bytes = readFileSync(path.join(PROJECT, "fonts", "SourceSerif4-Italic.ttf"));
  const { head, hhea, os2, post } = opentype.parse(new Uint8Array(bytes).buffer).tables;
  const { file } = await printBody("<p>Slanted</p>", withFont(bytes));
  const { context } = await PDFDocument.load(readFileSync(file));
  const descriptor = context
    .enumerateIndirectObjects()
    .map(([, object]) => object.toString().replace(/\s+/g, " "))
    .find((text) => /\/FontName \S+SourceSerif4-It/.test(text));
  expect(head.unitsPerEm).toBe(1000);
  expect(descriptor).toContain(
    `/FontBBox [ ${head.xMin} ${head.yMin} ${head.xMax} ${head.yMax} ] /ItalicAngle ${post.italicAngle} ` +
      `/Ascent ${hhea.ascender} /Descent ${hhea.descender} /CapHeight ${os2.sCapHeight} `,
  );
});

test("a font with no post table prints", async () => {
  expect(
    await inkOf(
      "W",
      altered("post", (bytes, entry) => bytes.write("pose", entry)),
    ),
  ).toBeGreaterThan(0.05);
});

test.each([0x2, 0x100, 0x200])("a font whose fsType is %i is refused by name", async (fsType) => {
  const folder = folderWith({
    "t.json": '{"version": 1, "fonts": {"text": {"regular": "f.ttf"}}}',
    "f.ttf": altered("OS/2", (bytes, _, table) => bytes.writeUInt16BE(fsType, table + 8)),
  });
  expect(() => loadDesign({ template: path.join(folder, "t.json") })).toThrow(
    /"f.ttf", but its licence forbids/,
  );
});

test("a character of a running head that no font has gets a warning", async () => {
  const template = { runningHeads: { page: { footInner: "\u{10900}" } } };
  const { result } = await printBody("<p>a</p>", { template, warnings: ["missing-glyph"] });
  expect(result.diagnostics).toMatchObject([{ message: expect.stringContaining("U+10900") }]);
});

import path from "node:path";
import { expect, test } from "vitest";
import { book } from "../../src/index.js";
import { FIXTURES, folderWith, manualPage } from "../support/files.js";
import { onePage, streamOf } from "../support/hand-made.js";
import { printBook } from "../support/print.js";
import { openInChrome } from "../support/readers.js";
import { structureOf } from "../support/structure.js";

const RED_BOX = "1 0 0 rg 50 50 100 100 re f";
const says = (text) => `BT/F#3aa 12 Tf 20 170 Td(${text})Tj ET`;
const saved = (bytes, name = "given.pdf") => path.join(folderWith({ [name]: bytes }), name);
const withGiven = (options) =>
  printBook({
    only: ["glossary"],
    warnings: options.cover ? ["conformance", "cover-size"] : ["conformance"],
    ...options,
  });

/** The colour in the middle of a page, as Chrome shows it. */
async function middleOf(file, index = 0) {
  const { data, width } = await (
    await openInChrome(file)
  )
    .getPage(index)
    .render({ scale: 1, render: "bitmap" });
  return new Set(data.subarray((100 * width + 100) * 4, (100 * width + 100) * 4 + 3)).size === 1
    ? "blank"
    : "red";
}

test.each([
  ["/OFF[5 0 R]", "blank"],
  ["/BaseState/OFF", "blank"],
  ["/BaseState/OFF/ON[5 0 R]", "red"],
  ["", "red"],
])("a layer with the settings %j is %s", async (settings, expected) => {
  const cover = onePage({
    content: `/OC/L BDC ${RED_BOX} EMC`,
    catalog: `/OCProperties<</OCGs[5 0 R]/D<<${settings}>>>>`,
    resources: "/Properties<</L 5 0 R>>",
    more: ["<</Type/OCG/Name(Proof)>>"],
  });
  expect(await middleOf((await withGiven({ cover: saved(cover) })).file)).toBe(expected);
});

test("a stamp shows, and the boxes for the printer stay", async () => {
  const cover = onePage({
    page: "/TrimBox[9 9 191 191]/BleedBox[3 3 197 197]/Annots[<</Subtype/Stamp/F 4/Rect[0 0 200 200]/AP<</N 5 0 R>>>>]",
    more: [streamOf(RED_BOX, "/Subtype/Form/BBox[0 0 200 200]")],
  });
  const { file } = await withGiven({ cover: saved(cover) });
  const [first] = (await structureOf(file)).pages;
  expect(await middleOf(file)).toBe("red");
  expect([first.getTrimBox().x, first.getBleedBox().x]).toEqual([9, 3]);
});

test("the fields of two files keep their own values", async () => {
  const form = (value) =>
    saved(
      onePage({
        catalog: "/AcroForm<</Fields[5 0 R]>>",
        page: "/Annots[5 0 R]",
        more: [`<</Subtype/Widget/FT/Tx/T(site)/V(${value})/F 4/Rect[9 9 99 29]/P 3 0 R>>`],
      }),
    );
  const { document } = await withGiven({ append: [form("north"), form("south")] });
  const fields = Object.entries(await document.getFieldObjects());
  expect(fields.map(([name, [{ value }]]) => [name, value])).toEqual([
    ["site", "north"],
    ["site (2)", "south"],
  ]);
});

test("a field is not given the name that its neighbour has", async () => {
  const form = (...names) => {
    const refs = names.map((_, at) => `${5 + at} 0 R`).join(" ");
    const more = names.map((name) => `<</Subtype/Widget/FT/Tx/T(${name})/F 4/Rect[9 9 99 29]>>`);
    return saved(
      onePage({ catalog: `/AcroForm<</Fields[${refs}]>>`, page: `/Annots[${refs}]`, more }),
    );
  };
  const { document } = await withGiven({ append: [form("site"), form("site", "site (2)")] });
  expect(Object.keys(await document.getFieldObjects())).toEqual(["site", "site (3)", "site (2)"]);
});

test("a name in lower-case hex and a stream of indirect length keep their text", async () => {
  const content = says("upstream endstream");
  const cover = onePage({
    stream: `<</Length 5 0 R>>\nstream\n${content}\nendstream`,
    more: [String(content.length)],
  });
  const pdf = await withGiven({ cover: saved(cover) });
  expect(pdf.pages[0].items[0].text).toBe("upstream endstream");
  expect((await structureOf(pdf.file)).pages[0].node.Resources().toString()).toContain("/F:a");
});

test.each([
  ["cover", (file) => ({ cover: file })],
  ["appendix", (file) => ({ append: [file] })],
])("an encrypted %s is called that", async (code, options) => {
  const file = saved(
    onePage({ trailer: "/Encrypt 5 0 R", more: ["<</Filter/Standard/V 1/R 2>>"] }),
  );
  const { diagnostics } = await book({ root: FIXTURES, output: folderWith(), ...options(file) });
  expect(diagnostics).toEqual([
    { severity: "error", code, file, message: expect.stringContaining("encrypted") },
  ]);
});

test("an appendix has its line, its bookmarks, its links and the next page numbers", async () => {
  const runbook = onePage({
    content: says("Restart"),
    catalog: "/Outlines<</First 5 0 R>>/Names<</Dests<</Names[(glossary)[3 0 R/XYZ 0 150 0]]>>>>",
    page: "/Annots[<</Subtype/Link/Rect[0 0 9 9]/A<</S/GoTo/D(glossary)>>>>]",
    more: ["<</Title(At night)/Dest(glossary)/Next 5 0 R>>", "<</Title(Our runbook)>>"],
    trailer: "/Info 6 0 R",
  });
  const pdf = await withGiven({
    append: [saved(runbook), saved(onePage({}), "plain.pdf")],

    watermark: "Draft",
  });
  const { index, label, links } = pdf.pages.find(({ items }) => items[0]?.text === "Restart");
  expect(Number(label)).toBe(Number(pdf.pages[index - 1].label) + 1);
  expect(pdf.pages[2].text).toContain(`Our runbook ${label} plain.pdf ${Number(label) + 1}`);
  expect(pdf.outline.slice(2, 4)).toMatchObject([
    { title: "Our runbook", page: index, children: [{ title: "At night", page: index, top: 50 }] },
    { title: "plain.pdf" },
  ]);
  expect(links[0].target).toEqual({ page: index, top: 50 });
  expect(pdf.result).toMatchObject({ ok: true, outputs: [{ conformance: [] }] });
});

test("a lost claim is no fault, even under --strict", async () => {
  const root = folderWith({ "a.xml": manualPage("") });
  const result = await book({ root, output: root, cover: saved(onePage({})), strict: true });
  expect(result).toMatchObject({
    ok: true,
    diagnostics: { length: 2 },
  });
});

test("a name that is escaped in lower case is read rightly, also in an object stream", async () => {
  const cover = onePage({
    content: "/A#3ab Do",
    resources: "/XObject 7 0 R",
    more: [
      streamOf(RED_BOX, "/Subtype/Form/BBox[0 0 200 200]"),
      streamOf("7 0 <</A#3ab 5 0 R>>", "/Type/ObjStm/N 1/First 4"),
    ],
  });
  expect(await middleOf((await withGiven({ cover: saved(cover) })).file)).toBe("red");
});

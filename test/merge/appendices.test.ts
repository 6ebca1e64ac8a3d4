import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { book } from "../../src/index.js";
import { FIXTURES, folderWith } from "../support/files.js";
import { onePage, pdfOf, streamOf } from "../support/hand-made.js";
import { isInstalled, printBook } from "../support/print.js";
import { get, structureOf } from "../support/structure.js";

const saved = (bytes) => path.join(folderWith({ "given.pdf": bytes }), "given.pdf");
const titled = (title) =>
  saved(
    onePage({
      content: "BT/F#3aa 12 Tf 20 170 Td(Restart it)Tj ET",
      more: [`<</Title(${title})>>`],
      trailer: "/Info 5 0 R",
    }),
  );
const appended = (file, options = {}) =>
  printBook({ only: ["glossary"], warnings: ["conformance"], append: [file], ...options });
const faultOf = async (file) =>
  (await book({ root: FIXTURES, output: folderWith(), append: [file] })).diagnostics[0].message;

test("pages count whatever their type says, and must be as many as the file counts", async () => {
  const tree = (count) =>
    saved(
      pdfOf([
        "<</Type/Catalog/Pages 2 0 R>>",
        `<</Kids[3 0 R 4 0 R]/Count ${count}/MediaBox[0 0 200 200]>>`,
        "<</Type 5 0 R>>",
        "<</Parent 2 0 R>>",
        "/Page",
      ]),
    );
  expect((await appended(tree(2))).pages.filter(({ width }) => width === 200)).toHaveLength(2);
  expect(await faultOf(tree(3))).toContain("counts 3 pages, but has 2");
});

test.each([
  ["untitled", "", "given.pdf"],
  ["Microsoft Word - x.docx", "", "given.pdf"],
  ["Runbook", "=Night shift", "Night shift"],
])("the title %s with %j is listed as %s", async (title, suffix, listed) => {
  expect((await appended(titled(title) + suffix)).outline.map((item) => item.title)).toContain(
    listed,
  );
});

test("a state named SE stays, and a nested signature loses its value", async () => {
  const { file } = await appended(
    saved(
      onePage({
        catalog:
          "/AcroForm<</Fields[5 0 R<</T(a)/FT/Sig/Kids[<</T(b)/V<</ByteRange[0 1 2 3]>>>>]>>]>>",
        page: "/Annots[5 0 R]",
        more: [
          "<</Subtype/Widget/FT/Btn/T(c)/AS/SE/Rect[9 9 99 29]/AP<</N<</SE 6 0 R>>>>>>",
          streamOf("", "/Subtype/Form/BBox[0 0 9 9]"),
        ],
      }),
    ),
  );
  const fields = get(get((await structureOf(file)).catalog, "AcroForm"), "Fields");
  expect(get(get(get(fields.lookup(0), "AP"), "N"), "SE")).toBeDefined();
  expect(get(get(fields.lookup(1), "Kids").lookup(0), "V")).toBeUndefined();
});

test.each([0, 90, 180, 270])(
  "the watermark rises from left to right on a page turned by %i degrees",
  async (turn) => {
    const pdf = await appended(saved(onePage({ page: `/Rotate ${turn}` })), { watermark: "Draft" });
    const { page } = await pdf.destination("appendix:1");
    const [, across, up] = /q (\S+) (\S+) [^\n]*Watermark Do/.exec(
      (await structureOf(pdf.file)).contentOf(page),
    );
    const viewport = pdf.pages[page].proxy.getViewport({ scale: 1 });
    const [from, to] = [
      viewport.convertToViewportPoint(0, 0),
      viewport.convertToViewportPoint(+across, +up),
    ];
    expect([to[0] > from[0], to[1] < from[1]]).toEqual([true, true]);
  },
);

describe.runIf(isInstalled("qpdf"))("a file that qpdf has saved", () => {
  const rewritten = (...flags) => {
    const file = path.join(folderWith(), "b.pdf");
    execFileSync("qpdf", [
      "--allow-weak-crypto",
      "--object-streams=generate",
      ...flags,
      titled("Runbook"),
      file,
    ]);
    return file;
  };
  const locked = (user, ...more) => ["--encrypt", user, "owner", ...more, "--"];

  test.each([
    [["--linearize"]],
    [locked("", "40")],
    [locked("", "128", "--use-aes=n")],
    [locked("", "128", "--use-aes=y", "--cleartext-metadata")],
    [locked("", "256", "--force-R5")],
    [[...locked("", "256", "--form=n"), "--linearize"]],
    [[...locked("", "256"), "--object-streams=disable"]],
  ])("with %j is bound in under its title", async (flags) => {
    const pdf = await appended(rewritten(...flags));
    expect(pdf.pages[2].text).toContain("Runbook");
    expect(pdf.pages[(await pdf.destination("appendix:1")).page].text).toContain("Restart it");
  });

  test.each([
    [locked("secret", "256"), "needs a password"],
    [locked("secret", "128"), "needs a password"],
    [locked("", "256", "--modify=none"), "forbid assembling"],
    [locked("", "256", "--print=none"), "forbid printing"],
  ])("with %j is refused", async (flags, cause) => {
    expect(await faultOf(rewritten(...flags))).toContain(cause);
  });
});

test("metadata with the Identity crypt filter gives its title", async () => {
  const xmp = "<dc:title><rdf:Alt><rdf:li>Runbook</rdf:li></rdf:Alt></dc:title>";
  const filter = "/Type/Metadata/Filter[/Crypt]/DecodeParms[<</Name/Identity>>]";
  const given = onePage({ catalog: "/Metadata 5 0 R", more: [streamOf(xmp, filter)] });
  expect((await appended(saved(given))).outline.map(({ title }) => title)).toContain("Runbook");
});

test("an attached file is left out, with a warning", async () => {
  const given = onePage({
    page: "/Annots[<</Subtype/FileAttachment/Rect[9 9 29 29]/FS<</F(a.txt)/EF<</F 5 0 R>>>>>>]",
    more: [streamOf("Not for the book")],
  });
  const { file } = await appended(saved(given), { warnings: ["conformance", "appendix"] });
  expect(readFileSync(file, "latin1")).not.toContain("Not for the book");
  const { dictionaries } = await structureOf(file);
  expect(dictionaries.filter((dict) => get(dict, "FS") ?? get(dict, "EF"))).toEqual([]);
});

test("a relative link keeps the base of its file", async () => {
  const given = onePage({
    catalog: "/URI<</Base(https://heron.example/ops/)>>",
    page: "/Annots[<</Subtype/Link/Rect[9 9 99 29]/A<</S/URI/URI(../night.html)>>>>]",
  });
  const { links } = await appended(saved(given));
  expect(links.map(({ url }) => url)).toContain("https://heron.example/night.html");
});

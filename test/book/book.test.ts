import { writeFileSync } from "node:fs";
import path from "node:path";
import { PDFDocument, StandardFonts } from "pdf-lib";
import { beforeAll, describe, expect, test } from "vitest";
import { book, UsageError } from "../../src/index.js";
import { edit, FIXTURES, folderWith, manualPage, manualWith } from "../support/files.js";
import { expectTidy, MARGINS, printBook, referencesOn } from "../support/print.js";
import { get, structureOf } from "../support/structure.js";

const titles = (items) => items.map(({ title }) => title);
let pdf;
beforeAll(async () => void (pdf = await printBook()));

describe("the English book", () => {
  test("has a cover, contents, and every document once in the sitemap's order", () => {
    expectTidy(pdf);
    expect(pdf.pages[0].text).toMatch(
      /^Heron Web Server 3.1 The Administrator’s Manual 3.1.4 · English/,
    );
    expect(titles(pdf.outline)).toEqual([
      "Contents",
      "Running Heron",
      "Modules",
      "Glossary and Indexes",
      "Index",
    ]);
    expect(titles(pdf.outline[1].children)).toEqual([
      "First Steps",
      "How a Request Finds Its Answer",
      "Questions",
      "Questions About Speed",
      "herond: the Server",
      "About This Manual",
    ]);
    expect(titles(pdf.outline[2].children)).toEqual([
      "core",
      "mpm_common",
      "wader",
      "mod_echo",
      "mod_pond",
    ]);
    expect(pdf.text.match(/The pond starts empty/g)).toHaveLength(1);
    expect(pdf.text.match(/When the pond is full/g)).toHaveLength(1);
  });

  test("opens with its bookmarks showing, and closed", async () => {
    expect(await pdf.document.getPageMode()).toBe("UseOutlines");
    expect(
      [...pdf.outline, ...pdf.outline.flatMap(({ children }) => children)].filter(
        ({ isOpen }) => isOpen,
      ),
    ).toEqual([]);
  });

  test("has page numbers that match its page labels, roman in front", () => {
    expect(pdf.pages.slice(0, 4).map(({ label }) => label)).toEqual(["i", "ii", "iii", "1"]);
    for (const page of pdf.pages.slice(2)) {
      expect(page.furniture.at(-1)).toBe(`Heron Web Server 3.1 ${page.label}`);
    }
  });

  test("gives the right page in the contents and in all four indexes", () => {
    const { pages } = pdf;
    const lists = [pages[2], ...pdf.outline[3].children.slice(1).map(({ page }) => pages[page])];
    for (const page of lists) {
      const numbers = page.body.filter(({ text, x }) => /^\d+$/.test(text) && x > 465);
      expect(numbers.length).toBeGreaterThanOrEqual(2);
      for (const number of numbers) {
        const onLine = page.links.filter(({ y }) => Math.abs(y - number.y) < 4);
        const { target } = onLine.find(({ right }) => right > number.x) ?? onLine[0];
        expect(number.text).toBe(pages[target.page].label);
      }
    }
    expect(pdf.pageWith("What the owner of a folder").text).toMatch(
      /FileInfo These decide .* PondSkip .* Limit Nobody has described .* IdleLimit/,
    );
  });

  test("links inside itself, to named destinations that land on the heading", async () => {
    expect(
      pdf.pages
        .slice(2)
        .flatMap(({ links }) => links)
        .filter(({ url }) => url?.includes("httpd.apache.org")),
    ).toEqual([]);
    const place = await pdf.destination("mod/core:root");
    expect(
      pdf.pageWith("Heron is a single program").links.find(({ text }) => text === "Root").target,
    ).toEqual(place);
    const heading = pdf.pages[place.page].lines.find(({ text }) => text === "Root Directive");
    expect(heading.y - place.top).toBeGreaterThan(0);
    expect(heading.y - place.top).toBeLessThan(30);
    expect(await pdf.destination("mod/mod_pond")).toEqual({
      page: pdf.pageWith("When the pond is full").index,
      top: 0,
    });
  });
});

test("each face and image is stored once", async () => {
  const root = manualWith({
    "colophon.xml": manualPage('<p><img src="images/hits.gif" alt="again"/></p>'),
  });
  const { dictionaries } = await structureOf((await printBook({ root })).file);
  const named = (subtype) =>
    dictionaries.filter((dict) => get(dict, "Subtype")?.decodeText() === subtype);
  const faces = named("Type0").map((font) => get(font, "BaseFont").decodeText().split("+")[1]);
  expect(faces).toContain("SourceSerif4-Regular");
  expect(faces).toEqual([...new Set(faces)]);
  expect(faces.filter((face) => face.startsWith("Noto"))).toEqual([]);
  expect(named("Image").filter((image) => get(image, "Width").asNumber() === 300)).toHaveLength(1);
});

test("running heads name the directives of a module's page", async () => {
  const root = manualWith();
  edit(
    root,
    "mod/core.xml",
    "<p>A patient server",
    `${"<p>Patience.</p>".repeat(110)}<p>A patient server`,
  );
  const { pages, outline } = await printBook({ root });
  const heads = pages
    .slice(outline[2].children[0].page + 1, outline[2].children[1].page)
    .map(({ furniture }) => furniture.find((line) => line.startsWith("Heron Core")));
  expect(heads[0]).toBe("Heron Core IdleLimit (continued)");
  expect(heads.at(-1)).toMatch(/^Heron Core (IdleLimit|<Perch>) – Root$/);
});

test("a broken reference warns, and leads to the top of its document or to the website", async () => {
  const links =
    '<p><a href="routing.html#ordr">anchor</a> <a href="gone.html">document</a> <a href="sitemap.html">map</a></p>';
  const broken = await printBook({
    root: manualWith({ "colophon.xml": manualPage(links) }),
    warnings: ["broken-reference"],
  });
  const named = (text) => broken.links.find((link) => link.text === text);
  expect(named("anchor").target).toEqual(await broken.destination("routing"));
  expect(named("document").url).toBe("https://httpd.apache.org/docs/3.1/gone.html");
  expect(named("map").target.page).toBe(2);
});

test("all broken documents are reported in one run, and no book is written", async () => {
  const root = manualWith({
    "glossary.xml": "<manualpage><p>",
    "mod/wader.xml": "<modulesynopsis>&</modulesynopsis>",
  });
  const result = await book({ root, output: folderWith() });
  expect(result).toMatchObject({ ok: false, outputs: [] });
  expect(
    result.diagnostics
      .filter(({ severity }) => severity === "error")
      .map(({ file }) => path.basename(file)),
  ).toEqual(["glossary.xml", "wader.xml"]);
});

test("letter paper, the screen edition and the compact design", async () => {
  const screen = await printBook({ paper: "letter", edition: "screen", template: "compact" });
  expect([screen.pages[0].width, screen.pages[0].height]).toEqual([612, 792]);
  expectTidy(screen, { top: 54, bottom: 46, inner: 54, outer: 74 });
  expect(screen.pages.flatMap(referencesOn)).toEqual([]);
  expect(screen.text).not.toContain("heron.example/download");
});

test("duplex mirrors the margins, links included, and starts parts on the right", async () => {
  const duplex = await printBook({ duplex: true });
  for (const { page } of duplex.outline) expect(page % 2).toBe(0);
  const left = duplex.pageWith("Heron is a single program");
  expect(left.index % 2).toBe(1);
  expect(left.lines[1].x).toBeCloseTo(MARGINS.outer, 1);
  expect(left.links.find(({ text }) => text === "herond").x).toBeCloseTo(left.find("herond").x, 0);
  expect(referencesOn(left)).toContainEqual(["herond", expect.stringMatching(/^\d+$/)]);
  expect(Math.min(...duplex.pages[left.index + 1].items.map(({ x }) => x))).toBeCloseTo(
    MARGINS.inner,
    1,
  );
});

describe("--only", () => {
  test("makes a smaller book with its own contents and indexes, whose other links go to the website", async () => {
    const small = await printBook({ only: ["faq/*", "mod/mod_pond"] });
    expect(small.pages[2].text).not.toContain("First Steps");
    expect(titles(small.outline[2].children)).toEqual(["mod_pond"]);
    expect(small.text).not.toContain("Where to read about");
    expect(small.text).toMatch(/only the modules in this book\. P PondSize .* PondSkip/);
    expect(small.text).not.toContain("IdleLimit");
    expect(small.links.find(({ text }) => text === "<Perch>").url).toBe(
      "https://httpd.apache.org/docs/3.1/mod/core.html#perch",
    );
  });

  test("refuses a pattern that matches nothing", async () => {
    await expect(book({ root: FIXTURES, output: folderWith(), only: ["ssl/*"] })).rejects.toThrow(
      UsageError,
    );
  });
});

describe("--cover", () => {
  test("puts the user's own pages in front", async () => {
    const own = await PDFDocument.create();
    const font = await own.embedFont(StandardFonts.Helvetica);
    for (const text of ["Front", "Imprint"]) {
      own.addPage([300, 400]).drawText(text, { font, x: 50, y: 200 });
    }
    const cover = path.join(folderWith(), "cover.pdf");
    writeFileSync(cover, await own.save());

    const covered = await printBook({ cover, warnings: ["conformance", "cover-size"] });
    expect(covered.pages.slice(0, 2).map(({ items, width }) => [items[0].text, width])).toEqual([
      ["Front", 300],
      ["Imprint", 300],
    ]);
    expect(covered.pages[2].text).toContain("Licensed under the MIT License");
    expect(covered.pages[3]).toMatchObject({
      label: "iv",
      text: expect.stringMatching(/^Contents/),
    });
  });

  test("names a file that is no PDF", async () => {
    const cover = path.join(FIXTURES, "start.xml");
    const result = await book({ root: FIXTURES, output: folderWith(), cover });
    expect(result.diagnostics).toContainEqual({
      severity: "error",
      code: "cover",
      file: cover,
      message: expect.stringContaining("not a PDF"),
    });
  });
});

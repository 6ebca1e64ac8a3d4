import { describe, expect, test } from "vitest";
import { edit, manualWith, numberedWords } from "../../support/files.js";
import { render } from "../../support/inspect.js";
import { expectTidy, MARGINS, printBody, printBook, referencesOn } from "../../support/print.js";
import { firefoxText, READERS } from "../../support/readers.js";

const GLOSSARY = '<a href="glossary.html">the glossary</a>';
const PROSE = "The tide comes in twice a day, and goes out again. ";

/** Prints a chapter beside the glossary, and gives its pages and the glossary's number. */
async function chapter(body, more = "", options = {}) {
  const xml = `<manualpage><title>About</title><summary>${body}</summary>${more}</manualpage>`;
  const root = manualWith({ "colophon.xml": xml });
  const pdf = await printBook({ root, only: ["colophon", "glossary"], ...options });
  const [first, glossary] = await Promise.all(["colophon", "glossary"].map(pdf.destination));
  const pages = pdf.pages.slice(first.page, glossary.page);
  return {
    pdf,
    pages,
    references: pages.flatMap(referencesOn),
    folio: pdf.pages[glossary.page].label,
  };
}

describe("a link has its page after it", () => {
  test("only at its first mention on a page, in whatever words", async () => {
    const { references, folio } = await chapter(
      `<p>${PROSE.repeat(3)}${GLOSSARY} and <a href="glossary.html">its terms</a>.</p><table><tr><td>${GLOSSARY}</td></tr></table>`,
      `<seealso>${GLOSSARY}</seealso>`,
    );
    expect(references).toEqual([["the glossary", folio]]);
  });

  test("and again on each later page", async () => {
    const { pages } = await chapter(`<p>${PROSE.repeat(3)}See ${GLOSSARY}.</p>`.repeat(50));
    const withText = pages.filter(({ text }) => text.includes("See"));
    expect(withText.map((page) => referencesOn(page).length)).toEqual([1, 1, 1]);
  });

  test("and after a Korean particle", async () => {
    const xml =
      '<manualpage><title>소개</title><summary><p><a href="glossary.html">Heron</a>에서는 됩니다.</p></summary></manualpage>';
    const root = manualWith({ "colophon.xml.ko": xml });
    const pdf = await printBook({ root, lang: "ko", only: ["colophon", "glossary"] });
    expect(await firefoxText(pdf.file)).toMatch(/Heron\s?에서는 \(\d+쪽\) 됩니다/);
  });

  test.each(["s", "’s"])("and after the ending %s of its word", async (ending) => {
    const { references, folio } = await chapter(
      `<p>See <a href="glossary.html">term</a>${ending} here.</p>`,
    );
    expect(references).toEqual([[`term${ending}`, folio]]);
  });

  test("but not in a listing, nor for its own page", async () => {
    const { references } = await chapter(
      `<pre>${GLOSSARY}</pre><p><a href="#here">near</a></p><p><a id="here"/>Here.</p>`,
    );
    expect(references).toEqual([]);
  });

  test("and its chapter's page for a missing anchor", async () => {
    const { references, folio } = await chapter(
      '<p><a href="glossary.html#none">lost</a></p>',
      "",
      {
        warnings: ["broken-reference"],
      },
    );
    expect(references).toEqual([["lost", folio]]);
  });

  test.each(["a4", "6x9", "75x120mm"])("however many there are, on %s", async (paper) => {
    const names = numberedWords(400);
    const links = names.map((name) => `<a href="glossary.html#${name}">${name}</a>`);
    const { references, folio } = await chapter(`<p>${links.join(", ")}</p>`, "", {
      paper,
      warnings: ["broken-reference"],
    });
    expect(references).toEqual(names.map((name) => [name, folio]));
  });
});

test("a number that is not needed leaves no hole, and its line stays justified", async () => {
  const { pdf, pages, references } = await chapter(
    `<p>${`${PROSE}See ${GLOSSARY}, too. `.repeat(12)}</p>`,
  );
  expect(references).toHaveLength(1);
  expectTidy(pdf);
  const [page] = pages;
  expect(page.text.match(/glossary, too/g)).toHaveLength(11);
  for (const { right } of page.lines.slice(2, -1)) {
    expect(Math.abs(right - (page.width - MARGINS.outer))).toBeLessThan(0.6);
  }
  // The links have moved with their words.
  const commas = page.body.filter(({ text }) => text.startsWith(","));
  for (const { x, y } of commas.slice(1)) {
    expect(
      page.links.some((link) => Math.abs(link.right - x) < 1 && Math.abs(link.y - y) < 5),
    ).toBe(true);
  }
  expect(commas).toHaveLength(12);
});

test("a line that would be too loose without its numbers makes its paragraph ragged", async () => {
  const links = Array(8).fill('<a href="glossary.html">it</a>').join(", ");
  // So far down the page, it is not yet clear that the paragraph stays on it.
  const { pages } = await chapter(
    `<p>${GLOSSARY}</p>${"<p>Filler</p>".repeat(27)}<p>${PROSE.repeat(3)}${links}. ${PROSE.repeat(3)}</p>`,
  );
  const lines = pages[0].lines.filter(({ text }) => /tide|it,/.test(text));
  expect(lines.length).toBeGreaterThan(3);
  const shortBy = ({ right }) => pages[0].width - MARGINS.outer - right;
  // A line that was narrowed to fit stays full, and the others have their natural width.
  expect(lines.slice(0, -1).filter((line) => shortBy(line) > 1).length).toBeGreaterThan(1);
  expect(Math.max(...lines.slice(0, -1).map(shortBy))).toBeGreaterThan(40);
});

test("higher up the page, the same paragraph is justified", async () => {
  const links = Array(8).fill('<a href="glossary.html">it</a>').join(", ");
  const { pages } = await chapter(
    `<p>${GLOSSARY}</p><p>${PROSE.repeat(3)}${links}. ${PROSE.repeat(3)}</p>`,
  );
  for (const { right } of pages[0].lines.slice(3, -1)) {
    expect(right).toBeCloseTo(pages[0].width - MARGINS.outer, 0);
  }
});

test.each(READERS)("%s copies a reference in words", async (_, textOf) => {
  const { pdf, folio } = await chapter(`<p>See ${GLOSSARY} for more.</p>`);
  expect(await textOf(pdf.file)).toContain(`See the glossary (p. ${folio}) for more.`);
});

test("the arrow is the same before a number of one digit and of three", async () => {
  const pagesOf = (count) => `<p>${"x<br/>".repeat(4 * count)}</p>`;
  const arrowBefore = async (count) => {
    const body = `<p><a href="#far">x</a></p>${pagesOf(count)}<p><a id="far"/>Here</p>`;
    const [page] = (await printBody(body, { template: { paper: { width: 400, height: 215 } } }))
      .pages;
    const [[, number]] = referencesOn(page);
    const { right } = page.links[0];
    const { y } = page.find("x");
    // Walk along the arrow's shaft, which is the first ink after the link.
    const { inkIn } = await render(page, 10);
    const shaft = Array.from(
      { length: 200 },
      (_, at) => inkIn(right + 0.5 + at / 10, y - 2.5, 0.1, 0.2) > 0,
    );
    const start = shaft.indexOf(true);
    return { digits: number.length, length: shaft.indexOf(false, start) - start };
  };
  const [short, long] = [await arrowBefore(3), await arrowBefore(400)];
  expect([short.digits, long.digits]).toEqual([1, 3]);
  expect(Math.abs(long.length - short.length)).toBeLessThan(3);
});

test("an excerpt cites the sections that it has, and leaves no mark or hole for the others", async () => {
  const section = (id, text) => `<section id="${id}"><title>${id}</title><p>${text}</p></section>`;
  const links = ["colophon.html#same", "glossary.html#kept", "glossary.html#same"]
    .map((href) => `<a href="${href}">${href.slice(0, 1)}-${href.split("#")[1]}</a>,`)
    .join(" ");
  const files = {
    "colophon.xml": `<manualpage><title>C</title>${section("same", "As ever.")}${section("kept", `Once. ${links} end`)}</manualpage>`,
    "glossary.xml": `<manualpage><title>G</title>${section("same", "As ever.")}${section("kept", "Once.")}</manualpage>`,
  };
  const [since, root] = [manualWith(files), manualWith(files)];
  for (const name of Object.keys(files)) edit(root, name, "Once", "Twice");
  const pdf = await printBook({ root, since, redline: true, onlyChanged: "sections" });
  const page = pdf.pageWith("c-same");
  expect(referencesOn(page)).toEqual([
    ["g-kept", pdf.pages[(await pdf.destination("glossary")).page].label],
  ]);
  expect(page.text).toMatch(/c-same, g-kept ?, g-same, end/);
  expect(page.furniture.join()).not.toContain("www");
});

test("a book of some modules may link to a class of overrides that it leaves out", async () => {
  const root = manualWith();
  edit(root, "mod/overrides.xml", "<summary>", '<summary><p><a href="#override-all">All</a></p>');
  edit(root, "mod/core.xml", "</contextlist>", "</contextlist><override>All</override>");
  const { result } = await printBook({ root, only: ["mod/mod_pond"] });
  expect(result.diagnostics).toEqual([]);
});

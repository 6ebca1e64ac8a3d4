import { describe, expect, test } from "vitest";
import { manualWith, numberedWords } from "../../support/files.js";
import { expectTidy, MARGINS, printBook, referencesOn } from "../../support/print.js";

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
  test("at its first mention on a page, and in each entry", async () => {
    const { references, folio } = await chapter(
      `<p>${PROSE.repeat(3)}${GLOSSARY} and ${GLOSSARY}.</p>`,
      `<seealso>${GLOSSARY}</seealso><seealso>${GLOSSARY}</seealso>`,
    );
    expect(references).toEqual(Array(3).fill(["the glossary", folio]));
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

  test("and a dash for a missing anchor", async () => {
    const { references } = await chapter('<p><a href="glossary.html#none">lost</a></p>', "", {
      warnings: ["broken-reference"],
    });
    expect(references).toEqual([["lost", "–"]]);
  });

  test.each(["a4", "6x9", "75x120mm"])("however many there are, on %s", async (paper) => {
    const names = numberedWords(400);
    const links = names.map((name) => `<a href="glossary.html">${name}</a>`);
    const { pages, folio } = await chapter(`<p>${links.join(", ")}</p>`, "", { paper });
    const numbers = pages.flatMap(({ items, links: areas }) =>
      areas.filter(({ right, y }) =>
        items.some(
          (item) =>
            item.text === folio &&
            Math.abs(item.y - y) < 5 &&
            item.x > right &&
            item.x - right < 18,
        ),
      ),
    );
    expect(numbers.map(({ text }) => text)).toEqual(names);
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

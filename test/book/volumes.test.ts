import { readFileSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { divide } from "../../src/book/volumes.js";
import { book, UsageError } from "../../src/index.js";
import {
  edit,
  filesIn,
  FIXTURES,
  folderWith,
  manualPage,
  manualWith,
  numberedWords,
} from "../support/files.js";
import { inspect } from "../support/inspect.js";
import { printBody, printBook } from "../support/print.js";

test.each([false, true])(
  "volumes number on, list the whole, and link to each other (duplex: %s)",
  async (duplex) => {
    const output = folderWith();
    const result = await book({ root: FIXTURES, output, volumes: 3, duplex });
    expect(filesIn(output)).toEqual([1, 2, 3].map((number) => `manual.en.${number}.pdf`));
    const volumes = await Promise.all(result.outputs.map(({ file }) => inspect(file)));
    const folios = volumes.flatMap(({ pages }) =>
      pages.map(({ label }) => Number(label)).filter(Boolean),
    );
    expect(folios).toEqual(folios.map((_, index) => index + 1));

    let followed = 0;
    for (const [index, pdf] of volumes.entries()) {
      expect(result.outputs[index].conformance).toHaveLength(2);
      if (duplex) expect(pdf.pages.length % 2).toBe(0);
      expect(pdf.pages[0].text).toContain(`Volume ${index + 1} of 3`);
      expect(pdf.pages[1].text).toContain("How to read this book");
      expect((await pdf.destination("general-index")) !== null).toBe(index === 2);
      const contents = pdf.pages[2];
      const starts = volumes.map(
        ({ pages }, at) =>
          `Volume ${at + 1} of 3 ${pages.find(({ label }) => Number(label)).label} `,
      );
      for (const start of starts) expect(contents.text).toContain(start);
      for (const { url, y } of contents.links.filter((link) => link.url?.startsWith("manual"))) {
        const [, number, page] = /^manual\.en\.(\d)\.pdf#\[(\d+),/.exec(url);
        const line = contents.lines.find((each) => Math.abs(each.y - y) < 6);
        expect(line.text.split(" ").at(-1)).toBe(volumes[number - 1].pages[page].label);
        followed++;
      }
    }
    expect(followed).toBeGreaterThan(20);
    const all = (items) => items.flatMap((item) => [item, ...all(item.children)]);
    const bookmark = all(volumes[2].outline).find(({ title }) => title === "IdleLimit");
    const [, number, page] = /^manual\.en\.(\d)\.pdf#\[(\d+),/.exec(bookmark.url);
    expect(volumes[number - 1].pages[page].text).toContain("IdleLimit Directive");
  },
);

describe("where a book divides", () => {
  /** A body in which each number is a chapter's length in pages, and "part" opens a part. */
  const bodyOf = (...items) =>
    items.map((item) =>
      item === "part" ? { role: "opening", pageCount: 1 } : { role: "document", pageCount: item },
    );
  const lengthsOf = (volumes) =>
    volumes.map((pdfs) => pdfs.reduce((pages, { pageCount }) => pages + pageCount, 0));

  test("at a part's opening if one is near the middle, and else at the nearest chapter", () => {
    expect(lengthsOf(divide(bodyOf(95, "part", 4, 100), [], 2))).toEqual([95, 105]);
    expect(lengthsOf(divide(bodyOf(80, "part", 19, 100), [], 2))).toEqual([100, 100]);
  });

  test("the general index counts towards the last volume", async () => {
    const programs = numberedWords(1200).map((word) => `<program>${word}</program>`);
    const chapters = Array.from({ length: 12 }, (_, at) => [
      `guide${at}.xml`,
      manualPage(`<p>${programs.slice(at * 100, at * 100 + 100).join(" ")}</p>`),
    ]);
    const { outputs } = await book({
      root: folderWith(Object.fromEntries(chapters)),
      output: folderWith(),
      volumes: 2,
    });
    const [first, second] = await Promise.all(outputs.map(({ file }) => inspect(file)));
    const numbered = ({ pages }) => pages.filter(({ label }) => Number(label)).length;
    expect(second.pages.length - (await second.destination("general-index")).page).toBeGreaterThan(
      5,
    );
    expect(Math.abs(numbered(first) - numbered(second))).toBeLessThanOrEqual(1);
  });
});

test("a broken source leaves every earlier volume whole", async () => {
  const [root, output] = [manualWith(), folderWith()];
  await book({ root, output: path.join(output, "new", "b.pdf"), volumes: 2 });
  const bytes = () =>
    filesIn(output).map((name) => [name, readFileSync(path.join(output, name), "hex")]);
  const before = bytes();
  expect(before.map(([name]) => name)).toEqual(["new/b.1.pdf", "new/b.2.pdf"]);
  edit(root, "glossary.xml", "</dl>", "");
  expect((await book({ root, output: path.join(output, "new", "b.pdf"), volumes: 2 })).ok).toBe(
    false,
  );
  expect(bytes()).toEqual(before);
});

test("more volumes than chapters are refused", async () => {
  await expect(printBook({ only: ["glossary"], volumes: 2 })).rejects.toThrow(UsageError);
});

test("a duplex document has an even number of pages, and counts only the printed ones", async () => {
  const { pages } = await printBody("<p>One.</p>", { duplex: true });
  expect(pages.map(({ furniture }) => furniture.join())).toEqual([
    expect.stringContaining("Page 1 of 1"),
    "",
  ]);
});

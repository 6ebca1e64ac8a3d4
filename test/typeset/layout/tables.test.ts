// Which heads stand over which cells, and what a table repeats on its next page.
import { describe, expect, test } from "vitest";
import { numberedWords } from "../../support/files.js";
import { render } from "../../support/inspect.js";
import { expectTidy, printBody } from "../../support/print.js";
import { get, structureOf } from "../../support/structure.js";

const PROSE = "The marsh floods at the new moon, and drains again within a day. ";
const NARROW = { template: { extends: "reader" } };
const row = (name, ...cells) =>
  `<tr>${cells.map((cell) => `<${name}>${cell}</${name}>`).join("")}</tr>`;
const rows = (count, prefix) =>
  numberedWords(count, prefix)
    .map((word) => row("td", word, "x"))
    .join("");
const long = (name) => `${name}_OF_THE_EASTERN_REED_BEDS`;
const textsOf = ({ lines }) => lines.slice(1).map(({ text }) => text.replace(/\s+/g, " "));
/** What a page repeats at its top: the lines of decoration, without the running head and foot. */
const repeatedOn = ({ furniture }) => furniture.filter((text) => !/Trial|Page \d/.test(text));

describe("a later page repeats", () => {
  test("the row of heads that applies there", async () => {
    const { pages } = await printBody(
      `<table>${row("th", "Bird", "Nest")}${rows(50, "a")}${row("th", "Fish", "Pool")}${rows(60, "b")}</table>`,
    );
    expect(pages.map(repeatedOn)).toEqual([[], ["Bird Nest"], ["Fish Pool"]]);
  });

  test("no heads after a row that may or may not have new ones", async () => {
    const unclear = "<tr><td>Fish</td><th>Pool</th></tr>";
    const { pages } = await printBody(
      `<table>${row("th", "Bird", "Nest")}${rows(3, "a")}${unclear}${rows(60, "b")}</table>`,
    );
    expect(pages.map(repeatedOn)).toEqual([[], []]);
  });

  test("the heads after a row that has only a head of its own", async () => {
    const { pages } = await printBody(
      `<table>${row("th", "Bird", "Nest")}${rows(3, "a")}<tr><th>Egret</th><td/></tr>${rows(60, "b")}</table>`,
    );
    expect(repeatedOn(pages[1])).toEqual(["Bird Nest"]);
  });

  test("the subheading that applies there, and the key of a split row", async () => {
    const sub = (text) => `<tr><th colspan="2">${text}</th></tr>`;
    const tall = numberedWords(70).join("<br/>");
    const { pages } = await printBody(
      `<table>${row("th", "Key", "Text")}${sub("Older")}${rows(2, "a")}${sub("Newer")}${row("td", "ttl", tall)}</table>`,
    );
    expect(repeatedOn(pages[1])).toEqual(["Key Text", "Newer", "ttl"]);
    expect(pages[1].find("ttl").y).toBeCloseTo(pages[1].lines[0].y, 0);
  });

  const group = (name, cell) =>
    numberedWords(50, name[0].toLowerCase())
      .map(
        (word, at) =>
          `<tr>${at ? "" : `<td rowspan="50">${name}</td>`}<td>${cell(word)}</td><td>${cell("x")}</td></tr>`,
      )
      .join("");

  test.each([
    ["in columns", (word) => word, {}],
    ["stacked", long, NARROW],
  ])("the name of a group of rows, %s", async (_, cell, options) => {
    const table = `<table>${row("th", "Kind", "One", "Two")}${group("Herons", cell)}${group("Egrets", cell)}</table>`;
    const { pages } = await printBody(table, options);
    expect(pages.length).toBeGreaterThan(2);
    for (const { text, items } of pages) {
      const shows = (name) => items.some((item) => item.text.includes(name));
      expect([shows("Herons"), shows("Egrets")]).toEqual([/h\d+q/.test(text), /e\d+q/.test(text)]);
    }
  });
});

test("a second row of heads is tagged as column heads, and a row of totals is not", async () => {
  const { file } = await printBody(
    `<table>${row("th", "A", "B")}${rows(1)}${row("th", "C", "D")}${rows(1)}${row("th", "Sum", "2")}</table>`,
  );
  const heads = (await structureOf(file)).elements.filter(({ role }) => role === "TH");
  expect(heads.map(({ dict }) => get(get(dict, "A"), "Scope").decodeText()).join(" ")).toBe(
    "Column Column Column Column Row Row",
  );
});

describe("a stacked table", () => {
  test("labels its cells by the heads that apply to them", async () => {
    const data = (...names) => row("td", ...names.map(long)).repeat(2);
    const { pages } = await printBody(
      `<table>${row("th", "Bird", "Nest")}${data("A", "B")}${row("th", "Fish", "Pool")}${data("C", "D")}</table>`,
      NARROW,
    );
    const [first, second] = [
      [long("A"), `Nest ${long("B")}`],
      [long("C"), `Pool ${long("D")}`],
    ];
    expect(textsOf(pages[0])).toEqual(["Bird", ...first, ...first, "Fish", ...second, ...second]);
  });

  test("of lists side by side puts each list under its own head", async () => {
    const list = (name) => `${long(name)}<br/>${name}2`;
    const { pages } = await printBody(
      `<table>${row("th", "Birds", "Fish", "")}${row("td", list("A"), list("B"), "")}</table>`,
      NARROW,
    );
    expect(textsOf(pages[0])).toEqual(["Birds", long("A"), "A2", "Fish", long("B"), "B2"]);
  });

  test("names its descriptions once, and labels no empty cell", async () => {
    const body = ["5", "-", "&#160;", "<code>-</code>"].map((value) =>
      row("td", long("TIDE"), value, PROSE),
    );
    const { text } = await printBody(
      `<table>${row("th", "Name", "Default", "Description")}${body.join("")}</table>`,
      NARROW,
    );
    expect(text).toContain("Name · Description");
    expect(text.match(/Description/g)).toHaveLength(1);
    expect(text.match(/Default\s+\S/g).map((found) => found.at(-1))).toEqual(["5", "-"]);
  });
});

test("borders and stripes in the source make no difference", async () => {
  const pixelsOf = async (attributes) => {
    const pdf = await printBody(`<table ${attributes}>${row("th", "A", "B")}${rows(4)}</table>`);
    expectTidy(pdf);
    return (await render(pdf.pages[0], 1)).colorsIn(80, 100, 420, 120).join();
  };
  const plain = await pixelsOf("");
  for (const attributes of ['border="1"', 'style="zebra"', 'style="data"']) {
    expect((await pixelsOf(attributes)) === plain).toBe(true);
  }
});

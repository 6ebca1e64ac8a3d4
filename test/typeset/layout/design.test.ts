// What a book designer would look for.
import { expect, test } from "vitest";
import { manualWith, numberedWords } from "../../support/files.js";
import { render } from "../../support/inspect.js";
import { printBody, printBook, printXml } from "../../support/print.js";

const PROSE = "Administrators occasionally underestimate how thoroughly a configuration grows. ";
const filler = (count) => "<p>Filler</p>".repeat(count);
const row = (name, ...cells) =>
  `<tr>${cells.map((cell) => `<${name}>${cell}</${name}>`).join("")}</tr>`;

async function fullLinesOf(text) {
  const { lines } = (await printBody(`<p>${text.repeat(25)}</p>`)).pages[0];
  return lines.slice(1, -1).map((line) => line.text);
}

test("a line has about 80 characters", async () => {
  const lines = await fullLinesOf(
    "The server reads its settings once, and then answers each request in turn. ",
  );
  expect(lines.join("").length / lines.length).toBeCloseTo(82, -1);
});

test("a compound gets no second hyphen", async () => {
  const lines = await fullLinesOf(
    `${PROSE}It is a platform-independent, machine-controlled matter. `,
  );
  expect(lines.some((line) => line.endsWith("-"))).toBe(true);
  expect(lines.filter((line) => /(-\w+| plat| ma)-$/.test(line))).toEqual([]);
});

test("a command's synopsis is not justified, and breaks after no opening bracket", async () => {
  const options = numberedWords(30).map((word) => `[ -x ${word} ]`);
  const [page] = (await printBody(`<p><code>heron ${options.join(" ")}</code></p>`)).pages;
  for (const { text, x, right } of page.lines.slice(1)) {
    expect(text).not.toMatch(/\[$/);
    expect(right - x).toBeCloseTo(text.length * 0.6 * page.find("heron").size, 0);
  }
});

test("the sample book has code in two sizes: one in running text, and one everywhere else", async () => {
  const { pages } = await printBook();
  const items = pages.flatMap(({ body }) => body);
  const { font } = items.find(({ text }) => text === "herond");
  const sizes = new Set(items.filter((item) => item.font === font).map(({ size }) => size));
  expect([...sizes].sort()).toEqual([7.8, 9.15]);
});

test("a directive's head stays with its text, and the related names stay together", async () => {
  const related = `<related><directivelist>${numberedWords(40, "Name")
    .map((name) => `<directive>${name}</directive>`)
    .join("")}</directivelist></related>`;
  const directive = `<directivesynopsis><name>Tide</name><description>Turns it</description><syntax>Tide on</syntax>
    <contextlist><context>directory</context></contextlist><usage><p>${PROSE.repeat(3)}</p></usage></directivesynopsis>`;
  for (let count = 20; count < 34; count++) {
    const { pageWith } = await printXml(
      `<modulesynopsis><name>m</name><section><title>S</title>${filler(count)}${related}</section>${directive}</modulesynopsis>`,
    );
    expect(pageWith("Name0q").text).toContain("Name39q");
    expect(pageWith("Turns it").text).toMatch(
      /Tide Directive Turns it Syntax Tide on Context\sdirectory.* Administrators/,
    );
  }
});

test.each([
  ["a page that must end early", `${filler(33)}<pre>a\nb\nc\nd\ne\nf</pre>${filler(30)}`],
  ["a document that is a little longer than a page", filler(39)],
])("%s has the same spacing as any other", async (_, body) => {
  const { pages } = await printBody(body);
  expect(pages).toHaveLength(2);
  for (const { lines } of pages) {
    const ys = lines.filter(({ text }) => text === "Filler").map(({ y }) => y);
    // A line of 1.3 times 10.4 points, and a gap of 0.4 lines.
    ys.slice(1).forEach((y, at) => expect(y - ys[at]).toBeCloseTo(10.4 * 1.3 * 1.4, 0.6));
  }
});

test("only a long chapter has a list of topics", async () => {
  const hasTopics = async (count) => {
    const section = `<section><title>Tides</title>${`<p>${PROSE.repeat(4)}</p>`.repeat(count)}</section>`;
    const { text } = await printXml(
      `<manualpage><title>T</title>${section.repeat(3)}</manualpage>`,
    );
    return text.includes("Topics");
  };
  expect([await hasTopics(12), await hasTopics(24)]).toEqual([false, true]);
});

test("a table that is too wide is stacked, with every word whole", async () => {
  const names = [
    "SSLProxyMachineCertificateFile",
    "AuthLDAPCharsetConfiguration",
    "MDCertificateAuthority",
  ];
  const table = `<table>${row("th", "Old", "New", "Note")}${row("td", ...names)}${row("td", "Tide", "", "Gone")}</table>`;
  const { pages } = await printBody(table, { template: { extends: "reader" } });
  expect(pages[0].lines.slice(1).map(({ text }) => text.replace(/\s+/g, " "))).toEqual([
    "Old",
    names[0],
    `New ${names[1]}`,
    `Note ${names[2]}`,
    "Tide Note Gone",
  ]);
});

test("a short head of ideographs stays on one line", async () => {
  const table = `<table>${row("th", "コンテキスト", "説明")}${row("td", "s", "長い説明です。".repeat(12))}</table>`;
  expect((await printBody(table, { name: "a.xml.ja" })).pages[0].lines[1].text).toContain(
    "コンテキスト",
  );
});

test("every part opens with a list of its chapters, and a short chapter ends with a mark", async () => {
  const root = manualWith({
    "sitemap.xml":
      '<sitemap><title>Map</title><category id="faq"><title>Answers</title><page href="faq/">Asked</page><page href="glossary.html">Words</page></category></sitemap>',
  });
  const pdf = await printBook({ root, only: ["faq/index", "glossary"] });
  const { page: index } = await pdf.destination("part:faq");
  expect(pdf.pages[index].text).toMatch(/^Part I Answers .* 2 Glossary 3/);
  expect((await pdf.destination("faq/index")).page).toBe(index + 1);
  expect(pdf.outline[1]).toMatchObject({
    title: "Answers",
    page: index,
    children: [{ page: index + 1 }, {}],
  });

  const page = pdf.pages[index + 1];
  const ink = (await render(page, 4)).inkIn(280, page.lines.at(-1).y + 10, 20, 40);
  expect(ink * 40).toBeCloseTo(1.2, 0);
});

import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { numberedWords } from "../../support/files.js";
import { render } from "../../support/inspect.js";
import { expectTidy, MARGINS, printBody, printXml, readingOrder } from "../../support/print.js";

const SIZES = { text: 9.8, code: 8.25, table: 9, footnote: 7.5, section: 14, title: 21 };
const SMALL = { template: { paper: { width: 428, height: 338 }, margins: MARGINS, sizes: SIZES } };
const words = (count, prefix) => numberedWords(count, prefix).join(" ");
const lines = (count, prefix) => numberedWords(count, prefix).join("<br/>");
const filler = (count) =>
  numberedWords(count, "f")
    .map((word) => `<p>${word}</p>`)
    .join("");
const row = (...cells) => `<tr>${cells.map((cell) => `<td>${cell}</td>`).join("")}</tr>`;
const link = (number) => `<a href="https://example.org/${number}">link</a>`;

function textOfHeads(body) {
  let depth = 0;
  const isInHead = (piece) =>
    (depth += Number(/^<th\b/.test(piece)) - Number(piece === "</th>")) > 0;
  return body
    .split(/(<\/?th\b[^>]*>)/)
    .filter(isInHead)
    .join(" ");
}

/** Prints a body, and checks that its numbered words come out once, in order, and tidily. */
async function expectWhole(body, options = SMALL, margins = undefined) {
  const pdf = await printBody(body, options);
  expectTidy(pdf, margins, { anyMayBeWide: /<(table|example|pre)/.test(body) });
  const numbered = /[a-p]\d+q/g;
  const printed = (await readingOrder(pdf)).match(numbered);
  // In a stacked table, the words of a column's head label each of its cells.
  const inHeads = new Set(textOfHeads(body).match(numbered));
  const others = (list) => list.filter((word) => !inHeads.has(word));
  expect(others(printed)).toEqual(others(body.match(numbered)));
  expect(new Set(printed)).toEqual(new Set(body.match(numbered)));
  return pdf;
}

/** Moves a body down the page a line at a time, so that it meets the foot in every way. */
async function atEveryHeight(body, check) {
  for (let count = 4; count < 11; count++) check(await printBody(filler(count) + body, SMALL));
}

/**
 * Moves a body over the foot of an A4 page a line at a time, and returns the PDFs. Half a page of
 * text follows it, or else the rule against a short last page would decide where the page ends.
 */
async function overTheFoot(body) {
  const pdfs = [];
  for (let count = 32; count < 51; count++) {
    const before = `<p>${lines(count, "f")}</p>`;
    pdfs.push(await printBody(`${before}<p>Start</p>${body}<p>End</p><p>${lines(30, "g")}</p>`));
  }
  // The body has gone all the way from the first page to the second.
  expect([pdfs[0].pageWith("End").index, pdfs.at(-1).pageWith("Start").index]).toEqual([0, 1]);
  return pdfs;
}

/** How many of the words a0q, a1q and so on the first page has, in each case where it has only some. */
async function splitsOf(body, total) {
  const counts = (await overTheFoot(body)).map(
    ({ pages }) => pages[0].text.match(/a\dq/g)?.length ?? 0,
  );
  return [...new Set(counts.filter((count) => count > 0 && count < total))].sort();
}

describe("at the foot of a page", () => {
  const each = (count, markup) => numberedWords(count, "a").map(markup).join("");

  test.each([
    ["a heading", "<section><title>Head</title><p>Body</p></section>"],
    ["a term", "<dl><dt>Head</dt><dd>Body</dd></dl>"],
    ["a sentence that ends in a colon", "<p>Head:</p><p>Body</p>"],
    [
      "a table's header",
      `<table><tr><th>Head</th></tr>${row("Body")}${row("x").repeat(8)}</table>`,
    ],
    ["the start of a short listing", "<pre>Head\n2\n3\nBody</pre>"],
  ])("%s is not left behind", async (_, body) => {
    for (const pdf of await overTheFoot(body)) {
      expect(pdf.pageWith("Head").index).toBe(pdf.pageWith("Body").index);
    }
  });

  // On A4, the cost of dividing the note at all would be enough to move it.
  test("a note's title is not left behind, even on a small page", () =>
    atEveryHeight(`<note><title>Head</title><p>Body ${words(200)}</p></note>`, (pdf) =>
      expect(pdf.pageWith("Head").index).toBe(pdf.pageWith("Body").index),
    ));

  test("a paragraph leaves no single line on either page", async () => {
    expect(await splitsOf(`<p>${lines(5, "a")}</p>`, 5)).toEqual([2, 3]);
  });

  test("a list leaves no single item on either page", async () => {
    expect(await splitsOf(`<ul>${each(5, (word) => `<li>${word}</li>`)}</ul>`, 5)).toEqual([2, 3]);
  });

  test("a table leaves no single row on either page", async () => {
    expect(await splitsOf(`<table>${each(9, (word) => row(word, "x"))}</table>`, 9)).toEqual([
      2, 3, 4, 5, 6, 7,
    ]);
  });

  test("a short row of a long table is not split", async () => {
    const rows = `${row("x", "y").repeat(2)}${row("x", lines(4, "a"))}${row("x", "y").repeat(3)}`;
    expect(await splitsOf(`<table>${rows}</table>`, 4)).toEqual([]);
  });

  test("a page does not end in a divided word", async () => {
    const prose =
      "Internationalization notwithstanding, administrators characteristically misunderstand implementations. ";
    const pdfs = await overTheFoot(`<p>${prose.repeat(6)}</p>`);
    expect(
      pdfs[0].pages[0].lines.filter(({ endsInHyphen }) => endsInHyphen).length,
    ).toBeGreaterThan(1);
    for (const { pages } of pdfs) expect(pages[0].lines.at(-1).endsInHyphen).toBe(false);
  });

  test("a directive's heading stays with its table", async () => {
    for (let count = 0; count < 12; count++) {
      const directive = (name, usage) =>
        `<directivesynopsis><name>${name}</name><description>About ${name}</description><usage>${usage}</usage></directivesynopsis>`;
      const pdf = await printXml(
        `<modulesynopsis><name>m</name>${directive("A", filler(count))}${directive("B", "")}</modulesynopsis>`,
        SMALL,
      );
      expect(pdf.pageWith("B Directive").text).toContain("About B");
    }
  });

  test("a long listing splits rather than leave a hole, and its background follows", async () => {
    const pdf = await expectWhole(`${filler(3)}<example>${lines(30, "c")}</example>`);
    expect(pdf.pages[0].text).toContain("c5q");
    const { x, y } = pdf.pages[1].lines[1];
    expect((await render(pdf.pages[1], 1)).colorsIn(x + 100, y, 1, 1)[0]).toEqual([243, 243, 243]);
  });
});

test("a list of topics in columns is read downwards, and gives them up for a title of two lines", async () => {
  const sections = (titles) =>
    titles.map((title) => `<section><title>${title}</title><p>x</p></section>`).join("");
  const topicsOf = async (titles) => {
    const pdf = await printXml(
      `<manualpage><title>T</title>${sections(titles)}${filler(200)}</manualpage>`,
    );
    expectTidy(pdf);
    return ["A", "B", "C", "D"].map((title) =>
      pdf.pages[0].body.find(({ text }) => text === title),
    );
  };
  const [a, b, c] = await topicsOf(["A", "B", "C", "D"]);
  expect([b.x, c.y]).toEqual([a.x, expect.closeTo(a.y)]);
  expect(
    new Set((await topicsOf(["A<br/>more", "B", "C", "D"])).map(({ x }) => Math.round(x))).size,
  ).toBe(1);
});

describe("tables", () => {
  test("columns fit their content, even against a hint that is too narrow", async () => {
    const spec = '<columnspec><column width=".02"/><column width=".98"/></columnspec>';
    const pdf = await printBody(
      `<table>${spec}${row("<code>KeepAliveTimeout</code>", words(60))}</table>`,
    );
    const name = pdf.pages[0].find("KeepAliveTimeout");
    expect(pdf.pages[0].find("w0q").x - (name.x + name.width)).toBeCloseTo(7.4, 0);
  });

  test("header rows repeat on every page, as decoration", async () => {
    const rows = numberedWords(40, "a").map((word) => row(word, "x"));
    const pdf = await expectWhole(
      `<table><tr><th>Name</th><th>Value</th></tr>${rows.join("")}</table>`,
    );
    expect(pdf.pages.length).toBeGreaterThan(2);
    for (const page of pdf.pages.slice(1)) expect(page.furniture).toContain("Name Value");
    expect(pdf.text.match(/Name/g)).toHaveLength(1);
  });

  test.each([
    [
      "a cell taller than a page",
      `<table>${row(words(9, "a"), words(400, "b"))}${row("c0q", "d0q")}</table>`,
    ],
    [
      "a rowspan taller than a page",
      `<table><tr><td rowspan="3">${lines(60, "a")}</td><td>b0q</td></tr>${row(lines(20, "c"))}${row("d0q")}</table>`,
    ],
    [
      "a header row taller than a page",
      `<table><tr><th>${lines(50, "a")}</th><th>b0q</th></tr>${row("c0q", lines(30, "d"))}</table>`,
    ],
    [
      "a nested table across pages",
      `<table><tr><th>a0q</th><th>b0q</th></tr>${row(
        "c0q",
        `<table><tr><th>d0q</th></tr>${numberedWords(40, "e")
          .map((word) => row(word))
          .join("")}</table>`,
      )}</table>`,
    ],
    [
      "a dozen columns of long identifiers",
      `<table>${row(...numberedWords(12, "a").map((word) => `<code>SSLProxyMachineCertificate_${word}</code>`))}</table>`,
    ],
    [
      "two hundred columns",
      `<table>${row(...numberedWords(200, "a"))}${row(...numberedWords(200, "b"))}</table>`,
    ],
    [
      "spans that collide and overshoot",
      `<table><tr><td>a0q</td><td rowspan="9">b0q</td></tr><tr><td colspan="900">${words(9, "c")}</td></tr><tr/></table>`,
    ],
  ])("%s loses nothing", (_, body) => expectWhole(body));
});

describe("nesting until no width is left", () => {
  test.each([
    ["lists", "<ul><li>", "</li></ul>"],
    ["warnings", '<note type="warning">', "</note>"],
    ["definitions", "<dl><dt>t</dt><dd>", "</dd></dl>"],
    ["tables", "<table><tr><td>t</td><td>", "</td></tr></table>"],
  ])("%s", (_, open, close) => expectWhole(open.repeat(60) + words(30, "a") + close.repeat(60)));
});

describe("footnotes", () => {
  const notesOn = (page) =>
    page.lines.map(({ text }) => text).filter((text) => /^\d+ https:/.test(text));

  test("give an address once on a page, and none where the text is the address", async () => {
    const pdf = await printBody(
      `<p>${link(1)} ${link(1)} <a href="https://a.example/">a.example</a></p><note>${link(2)}</note>`,
    );
    expect(notesOn(pdf.pages[0])).toEqual(["1 https://example.org/1", "2 https://example.org/2"]);
    expect(pdf.text).toContain("link1 link1 a.example link2");
  });

  test("stand in the order of their numbers, though a later cell's link is on an earlier line", async () => {
    const pdf = await printBody(`<table>${row(`a<br/>${link(1)}`, link(2))}</table>`);
    expect(notesOn(pdf.pages[0])).toEqual(["1 https://example.org/1", "2 https://example.org/2"]);
  });

  test("are for links, not for the names of directives and modules", async () => {
    const pdf = await printBody(
      '<p><a href="other.html">it</a> <module>mod_a</module> <directive module="core">B</directive></p>',
    );
    expect(notesOn(pdf.pages[0])).toEqual(["1 https://httpd.apache.org/docs/current/other.html"]);
    expect(pdf.links.filter(({ url }) => url.includes("/mod/"))).toHaveLength(2);
  });

  test("the mark hugs its word in a justified line", async () => {
    const [page] = (await printBody(`<p>${`some words and a ${link(1)} then `.repeat(20)}</p>`))
      .pages;
    const marks = page.body.flatMap((item, at) =>
      item.tag === "Reference" ? [item.x - page.body[at - 1].x - page.body[at - 1].width] : [],
    );
    expect(marks).toHaveLength(20);
    for (const gap of marks) expect(Math.abs(gap)).toBeLessThan(0.2);
  });

  test("follow their row to the next page", () =>
    atEveryHeight(
      `<table>${row("a", "b")}${row("Here", `one<br/>two ${link(7)}`)}</table>`,
      (pdf) => {
        expectTidy(pdf);
        expect(pdf.pageWith("example.org/7").index).toBe(pdf.pageWith("two link").index);
      },
    ));

  test("run on when one line has more than the page can hold", async () => {
    const many = Array.from(
      { length: 24 },
      (_, n) => `<a href="https://example.org/${"long/".repeat(30)}end${n}x">i</a>`,
    );
    const pdf = await expectWhole(`<p>${many.join("")} a0q</p><p>${words(80, "b")}</p>`);
    expect(pdf.text.match(/end\d+x/g)).toEqual(many.map((_, n) => `end${n}x`));
  });

  test("the screen edition has none, and colours its links", async () => {
    const pdf = await printBody(`<p>${link(1)}</p>`, { edition: "screen" });
    expect(pdf.text).toBe("Trial link ");
    const { x, y, width } = pdf.pages[0].find("link");
    expect(
      (await render(pdf.pages[0], 4))
        .colorsIn(x, y - 7, width, 7)
        .some(([red, , blue]) => blue > red + 90),
    ).toBe(true);
    expect(pdf.links).toMatchObject([{ url: "https://example.org/1" }]);
  });
});

test("for random documents and page sizes, every word comes out once, in order, inside the page", async () => {
  const word = fc.oneof(
    {
      weight: 12,
      arbitrary: fc.constantFrom("@", "@,", "<code>@</code>", "<em>@</em>", "documentation @"),
    },
    fc.constantFrom(
      "@<br/>",
      `@${"Wide".repeat(25)}`,
      "<a href='https://example.org/x'>@</a>",
      "<a name='#'/>@",
      "日本語@、",
    ),
  );
  const text = fc.array(word, { maxLength: 40, size: "max" }).map((list) => list.join(" "));
  const { blocks } = fc.letrec((tie) => {
    const inside = fc.oneof({ maxDepth: 3, depthIdentifier: "d" }, text, tie("blocks"));
    const some = (arbitrary, maxLength) =>
      fc.array(arbitrary, { maxLength }).map((list) => list.join(""));
    const span = fc.constantFrom(1, 1, 1, 2, 3);
    const cell = fc
      .tuple(fc.constantFrom("td", "td", "th"), span, span, inside)
      .map(
        ([name, across, down, body]) =>
          `<${name} colspan="${across}" rowspan="${down}">${body}</${name}>`,
      );
    const wrap = (open, close, body) => body.map((inner) => open + inner + close);
    const block = fc.oneof(
      wrap("<p>", "</p>", text),
      wrap("<pre>", "</pre>", text),
      wrap("<example><title>@</title>", "</example>", inside),
      wrap("<note type='warning'>", "</note>", inside),
      wrap("<ol>", "</ol>", some(wrap("<li>", "</li>", inside), 3)),
      wrap("<dl>", "</dl>", some(wrap("<dt>@</dt><dd>", "</dd>", inside), 2)),
      wrap("<table border='1'>", "</table>", some(wrap("<tr>", "</tr>", some(cell, 3)), 3)),
    );
    return { blocks: some(block, 3) };
  });
  const paper = fc.record({
    width: fc.integer({ min: 310, max: 700 }),
    height: fc.integer({ min: 250, max: 900 }),
  });
  const property = fc.asyncProperty(blocks, paper, async (written, size) => {
    let count = 0;
    const body = `<p>@</p>${written}`
      .replace(/@/g, () => `a${count++}q`)
      .replace(/'#'/g, () => `'n${count++}'`);
    await expectWhole(body, { template: { paper: size, margins: MARGINS } });
  });
  await fc.assert(property, {
    seed: Number(process.env.FUZZ_SEED ?? 1),
    numRuns: Number(process.env.FUZZ_RUNS ?? 40),
    endOnFailure: true,
  });
});

import { PNG } from "pngjs";
import { expect, test } from "vitest";
import { manualPage, numberedWords } from "../../support/files.js";
import { render } from "../../support/inspect.js";
import { errorsOf, expectTidy, printBody, readingOrder } from "../../support/print.js";
import { structureOf } from "../../support/structure.js";
const lines = (count) => Array.from({ length: count }, (_, at) => `<p>Line ${at}.</p>`).join("");

test("no document ends on a nearly empty page, whatever its length", async () => {
  for (const count of [37, 38, 39, 41, 43, 45, 78, 80, 83, 122]) {
    const pdf = await printBody(lines(count));
    expectTidy(pdf);
    expect(pdf.text.match(/Line/g)).toHaveLength(count);
    expect(pdf.pages.at(-1).lines.at(-1).y).toBeGreaterThan(150);
  }
});

test("a figure shrinks before it leaves a hole", async () => {
  const files = { "a.png": PNG.sync.write(new PNG({ width: 400, height: 600 })) };
  const pdf = await printBody(
    `${lines(20)}<p class="figure"><img src="a.png" alt="Tall"/><br/>Caption</p>${lines(30)}`,
    { files },
  );
  expect(pdf.pageWith("Caption").index).toBe(0);
  expectTidy(pdf);
});

test("so does a figure below a table that comes from the page before", async () => {
  const files = { "a.png": PNG.sync.write(new PNG({ width: 400, height: 600 })) };
  const table = `<table><tr><th>Head</th></tr>${"<tr><td>Row</td></tr>".repeat(57)}</table>`;
  const pdf = await printBody(
    `${table}<p class="figure"><img src="a.png" alt="Tall"/><br/>Caption</p>${lines(30)}`,
    { files },
  );
  expect(pdf.pageWith("Caption").index).toBe(1);
  expectTidy(pdf);
});

test("a figure after footnotes that run on is printed, however much room they leave", async () => {
  const files = { "a.png": PNG.sync.write(new PNG({ width: 400, height: 700 })) };
  for (let count = 20; count < 60; count += 6) {
    const links = Array.from(
      { length: count },
      (_, at) => `<a href="https://example.org/${"long/".repeat(60)}${at}">i</a>`,
    );
    const pdf = await printBody(
      `<p>${links.join("")}</p><p><img src="a.png" alt="Tall"/></p>${lines(300)}`,
      { files },
    );
    expect(pdf.text.match(/Line/g)).toHaveLength(300);
  }
});

test("footnote numbers run without gaps, though an address comes again", async () => {
  const cite = (name) => `<p>See <a href="https://heron.example/${name}">this</a>.</p>`;
  const { pages } = await printBody(
    ["a", "b", "c"].map(cite).join("") + lines(50) + ["a", "d"].map(cite).join("") + lines(10),
  );
  expect(pages.map(({ text }) => text.match(/\d(?= https)/g).join())).toEqual(["1,2,3", "4,5"]);
});

test("a columnspec that would make a table long is not obeyed", async () => {
  const rows = `<tr><td>key</td><td>${"A long account of the key. ".repeat(8)}</td></tr>`.repeat(3);
  const heightWith = async (spec) =>
    (await printBody(`<table>${spec}${rows}</table>`)).pages[0].lines.at(-1).y;
  expect(
    await heightWith('<columnspec><column width=".7"/><column width=".3"/></columnspec>'),
  ).toBe(await heightWith(""));
});

test("ragged rows are filled out for screen readers", async () => {
  const { file } = await printBody(
    '<table><tr><td rowspan="2">a</td><td>b</td><td>c</td></tr><tr><td>d</td></tr><tr/><tr><td>e</td></tr></table>',
  );
  const rows = (await structureOf(file)).elements.filter(({ role }) => role === "TR");
  expect(rows.map(({ children }) => children.length)).toEqual([3, 2, 2]);
});

test("lists count as they are told to", async () => {
  const { text } = await printBody(
    '<ol start="4"><li>a</li><li value="9">b</li><li>c</li></ol><ol type="I" start="3"><li>d</li><li>e</li></ol><ol type="a" start="0"><li>f</li><li>g</li></ol>',
  );
  expect(text).toContain("4. a 9. b 10. c III. d IV. e 0. f a. g");
});

test("pages are cut from a long table or listing while it is set, and nothing is lost", async () => {
  const words = numberedWords(2500);
  const table = `<table><tr><th>Head</th></tr>${words.map((word) => `<tr><td>${word}</td></tr>`).join("")}</table>`;
  const pdf = await printBody(
    `<ol><li><note>${table}</note></li><li><pre>${words.join("\n")}</pre></li></ol>`,
  );
  expectTidy(pdf);
  expect(await readingOrder(pdf)).toBe(`Trial1.Head${words.join("")}2.${words.join("")}`);
  expect(pdf.pages[40].furniture).toContain("Head");
  expect((await render(pdf.pages.at(-12))).colorsIn(400, 400, 1, 1)[0]).toEqual([243, 243, 243]);
});

test.each([
  ["a paragraph", `<p>${"word ".repeat(210_000)}</p>`],
  ["a row", `<table><tr><td>${"<p>word word</p>".repeat(120_000)}</td></tr></table>`],
  ["a listing", `<pre>${"a\n".repeat(500_001)}</pre>`],
])("%s beyond the limits is refused", async (_, body) => {
  expect(await errorsOf(manualPage(body))).toMatchObject([{ code: "limit", line: 1 }]);
});

test("a paragraph that only its entities make too long is refused", async () => {
  const doctype = `<!DOCTYPE manualpage [<!ENTITY a "${"word ".repeat(2000)}">]>`;
  const errors = await errorsOf(doctype + manualPage(`<p>${"&a;".repeat(110)}</p>`));
  expect(errors).toMatchObject([
    { code: "limit", message: expect.stringContaining("a paragraph") },
  ]);
});

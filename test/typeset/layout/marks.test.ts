// What a proofreader marked in printed books.
import { expect, test } from "vitest";
import { manualWith, numberedWords } from "../../support/files.js";
import { render } from "../../support/inspect.js";
import { MARGINS, printBody, printBook, printXml } from "../../support/print.js";
import { structureOf } from "../../support/structure.js";

const lines = (count) =>
  numberedWords(count)
    .map((word) => `<p>${word}</p>`)
    .join("");
const RIGHT = 595.28 - MARGINS.outer;

test("a subheading never ends a page", async () => {
  const rows = numberedWords(90).map(
    (word) => `<tr><th colspan="2">head</th></tr><tr><td>${word}</td><td>x</td></tr>`,
  );
  const { pages } = await printBody(`<table><tr><th>A</th><th>B</th></tr>${rows.join("")}</table>`);
  for (const page of pages) expect(page.lines.at(-1).text).not.toBe("head");
});

test("the running head does not name a section that starts at the foot", async () => {
  const { pages } = await printXml(
    `<manualpage><title>T</title><section><title>Early</title>${lines(66)}</section><section><title>Late</title>${lines(60)}</section></manualpage>`,
  );
  expect(pages[1].find("Late").y).toBeGreaterThan(430);
  expect(pages[1].furniture[0]).toContain("Early (continued)");
});

test("a split listing has a dotted line under it, and only there", async () => {
  const { pages } = await printBody(`<pre>${numberedWords(100).join("\n")}</pre>`);
  const dotted = await Promise.all(
    pages.map(
      async (page) => (await render(page, 4)).inkIn(200, page.lines.at(-1).y + 6.5, 200, 1) > 0.1,
    ),
  );
  expect(dotted).toEqual([true, false]);
});

test("a paragraph that cannot be justified well is ragged as a whole", async () => {
  const words = (count) => "the cat sat on a mat and had a nap ".repeat(count);
  const path = `<code>/var/cache/${"x".repeat(60)}</code>`;
  const fullLines = async (text) =>
    (await printBody(`<p>${text}</p>`)).pages[0].lines.filter(({ right }) => right > RIGHT - 0.2);
  expect((await fullLines(words(14))).length).toBeGreaterThan(4);
  expect(await fullLines(`${words(1)}${path} ${words(13)}`)).toEqual([]);
});

test("a paragraph's last word is not divided", async () => {
  const paragraphs = Array.from(
    { length: 25 },
    (_, at) => `<p>${"word ".repeat(14)}${"i ".repeat(at)}internationalization.</p>`,
  );
  const { pages } = await printBody(paragraphs.join(""));
  expect(pages.flatMap((page) => page.lines).filter(({ endsInHyphen }) => endsInHyphen)).toEqual(
    [],
  );
});

test("TeX's quotes are quotes, and a warning says so once", async () => {
  const { text } = await printBody(
    `<p>Say \`\`<code>yes</code>''.</p><note type="warning"><strong>Warning:</strong> Hot.</note>`,
  );
  expect(text).toContain('Say "yes". Warning: Hot.');
  expect(text.match(/Warning/g)).toHaveLength(1);
});

test.each([
  ["In the '90s it was new", "In the ’90s it was new", "In the '90s it was the admins' job"],
  ['A mark (") and one (") here', 'A mark (") and one (")', undefined],
])("%s has the right marks", async (written, curled, longer = written) => {
  const options = { template: { typographicQuotes: false } };
  const pdfs = [await printBody(`<p>${longer}</p>`), await printBody(`<p>${curled}</p>`, options)];
  const [ours, wanted] = await Promise.all(
    pdfs.map(async ({ pages }) =>
      (await render(pages[0], 3)).colorsIn(72, pages[0].lines[1].y - 9, 60, 11),
    ),
  );
  expect(ours).toEqual(wanted);
});

test("an English paragraph in a translation is tagged as English", async () => {
  const body =
    "<p>El servidor guarda cada página en el disco.</p><p>The server keeps each of the pages on disk.</p>";
  const { file } = await printBody(body, { name: "a.xml.es" });
  const paragraphs = (await structureOf(file)).elements.filter(({ role }) => role === "P");
  expect(paragraphs.map(({ lang }) => lang)).toEqual([undefined, "en"]);
});

test("the quick reference has letters, guide words and modules, and the contents have chapters' own titles", async () => {
  const pdf = await printBook();
  const chapters = pdf.outline.slice(0, -1).flatMap(({ children }) => children);
  const reference = chapters.find(({ title }) => title === "Directives at a Glance");
  expect(reference.children.map(({ title }) => title)).toEqual(["I", "L", "P", "R"]);
  expect(pdf.pages[reference.page].text).toContain("stays open (core)");
  for (const { title } of chapters) expect(pdf.pages[2].text).toContain(title);

  const many = numberedWords(60, "Dir").map(
    (name) =>
      `<directivesynopsis><name>${name}</name><description>Does.</description></directivesynopsis>`,
  );
  const long = await printBook({
    root: manualWith({
      "mod/mod_a.xml": `<modulesynopsis><name>mod_a</name>${many.join("")}</modulesynopsis>`,
    }),
  });
  const page = long.pages[(await long.destination("mod/quickreference")).page + 1];
  const names = page.text.match(/Dir\d+q/g);
  expect(page.furniture.join()).toContain(`${names[0]} – ${names.at(-1)}`);
});

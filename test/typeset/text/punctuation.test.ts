// Dashes, quotation marks and spaces, as each language wants them.
import path from "node:path";
import { describe, expect, test } from "vitest";
import { FIXTURES, numberedWords } from "../../support/files.js";
import { render } from "../../support/inspect.js";
import { printBody, printFile, printXml } from "../../support/print.js";
import { READERS } from "../../support/readers.js";

/** Returns the pixels of the first line under the title. */
async function lookOf(text, options = {}) {
  const [page] = (await printBody(`<p>${text}</p>`, options)).pages;
  return (await render(page, 2)).colorsIn(88, page.lines[1].y - 10, 400, 14).join();
}

async function expectSameLook(text, other, options = {}) {
  const plain = { ...options, template: { typographicQuotes: false } };
  expect((await lookOf(text, options)) === (await lookOf(other, plain))).toBe(true);
}

describe("a hyphen with a space on each side", () => {
  test("is printed as the language's dash", async () => {
    await expectSameLook("<em>low</em> - or high", "<em>low</em> – or high");
    await expectSameLook("да - нет", "да — нет", { name: "a.xml.ru" });
  });

  test("stays a hyphen in code, and so does any other hyphen", () => {
    const text = "<code>tar xf - a</code> well-known -x pre- and";
    return expectSameLook(text, text);
  });

  test.each(READERS)(
    "is copied by %s as the source has it, wherever lines end",
    async (_, textOf) => {
      const text = numberedWords(120).join(" - and ");
      const { file } = await printBody(`<p>${text} – so</p>`, { template: { justify: false } });
      expect((await textOf(file)).replace(/\s+/g, " ")).toContain(`${text} – so`);
    },
  );
});

test.each([
  ["a dash", " — ", /^—/],
  ["a dash without spaces", "—", /^—/],
  ["an ellipsis", ' <a href="https://heron.example/">more ...</a> ', /^\.\.\./],
])("no line starts with %s", async (_, between, start) => {
  const words = numberedWords(200).map((word, at) => word + "i".repeat(at % 7));
  const { pages } = await printBody(`<p>${words.join(between)}</p>`);
  expect(pages[0].lines.filter(({ text }) => start.test(text))).toEqual([]);
});

test.each([
  'RewriteRule "^/reeds/(.+)" "/marsh/$1"',
  'RewriteRule "^/reeds" - [F]',
  "RewriteRule ^/reeds - [F]",
  'Header set Cache-Control "no-store"',
  'Write ProxyPass "/a" "http://b/" to pass it on.',
  'Then &lt;Proxy "http://a/b"&gt; matches.',
])("configuration that is not marked as code is printed as typed: %s", (text) =>
  expectSameLook(text, text),
);

test.each([
  ['Prevent "Image Theft"', "Prevent “Image Theft”"],
  ['The path "/reeds" is short.', "The path “/reeds” is short."],
  ['Say RewriteRule "^a" and "hello".', 'Say RewriteRule "^a" and “hello”.'],
])("prose keeps its curled marks: %s", (text, curled) => expectSameLook(text, curled));

test("a sentence that only starts like configuration is printed, however many phrases it quotes", async () => {
  const { text } = await printBody(`<p>Alias "/a"${' "b"'.repeat(60)} and so on</p>`);
  expect(text).toContain("and so on");
});

test.each([
  ["a.xml", "“a ‘b “c”’ d”"],
  ["a.xml.de", "„a ‚b „c“‘ d“"],
  ["a.xml.ja", "「a 『b 「c」』 d」"],
])("nested quotations alternate their marks in %s", async (name, expected) => {
  const { text } = await printBody("<p><q>a <q>b <q>c</q></q> d</q></p>", { name });
  expect(text.replaceAll(" ", "")).toContain(expected.replaceAll(" ", ""));
});

test("in Chinese, an apostrophe is narrow and a quotation mark is wide", async () => {
  const widthOf = async (text) => {
    const { lines } = (await printBody(`<p>${text}</p>`, { name: "a.xml.zh-cn" })).pages[0];
    return lines[1].right - lines[1].x;
  };
  expect((await widthOf("Let’s")) - (await widthOf("Lets"))).toBeLessThan(4);
  expect((await widthOf("‘苇’a")) - (await widthOf("苇a"))).toBeGreaterThan(18);
});

test.each([
  ['詳細は <a href="https://heron.example/">潮見表</a> です', "詳細は潮見表1です"],
  ["適切な値に 設定します", "適切な値に設定します"],
  ["山田 太郎", "山田 太郎"],
  ["<code>設定 の 値</code>", "設定 の 値"],
  ["Heron の Root", "Heron の Root"],
])("in Japanese, %s has no stray space", async (source, expected) => {
  const { pages } = await printBody(`<p>${source}</p>`, { name: "a.xml.ja" });
  expect(pages[0].lines[1].text).toBe(expected);
});

test("a Japanese label ends in a full-width colon", async () => {
  const { text } = await printFile(path.join(FIXTURES, "start.xml.ja"));
  expect(text).toMatch(/他の言語：\S/);
});

test("a running head has the dash of its title", async () => {
  const xml = `<manualpage><title>wade - a tool</title>${"<p>x</p>".repeat(60)}</manualpage>`;
  expect((await printXml(xml)).pages[1].furniture[0]).toBe("wade – a tool");
});

import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { loadDesign } from "../../../src/template/load-design.js";
import { FontLibrary } from "../../../src/typeset/text/font-library.js";
import { textOfRun } from "../../../src/typeset/text/lines.js";
import { breakParagraph } from "../../../src/typeset/text/paragraph.js";
import { render } from "../../support/inspect.js";
import { expectTidy, isInstalled, MARGINS, printBody } from "../../support/print.js";

const fonts = new FontLibrary(loadDesign({}).fonts);
const fontOf = (family, lang = "en") => fonts.font({ family, bold: false, italic: false, lang });
const RIGHT_EDGE = 595.28 - MARGINS.outer;
const PROSE =
  "Administrators occasionally misunderstand sophisticated configuration mechanisms, although efficient documentation offers considerable encouragement. ";

/** Lines of the code font at 10 points, where every character is 6 points wide. */
function linesOf(text, columns, { verbatim = false, lang = "en", hyphenate = false } = {}) {
  const segment = { text, font: fontOf("code", lang), size: 10, verbatim, attached: false };
  const lines = breakParagraph([segment], {
    width: columns * 6,
    hang: 0,
    justify: false,
    hyphenate,
  });
  return lines.map(({ runs }) =>
    runs
      .flatMap(({ wordsAndGaps: parts }) => parts.map((part) => part.text ?? ""))
      .join("")
      .trimEnd(),
  );
}

describe("line breaking", () => {
  test("weighs the whole paragraph, where first fit would leave a hole", () => {
    expect(linesOf("aaa bb cc ddddd eeeeee", 6)).toEqual(["aaa", "bb cc", "ddddd", "eeeeee"]);
  });

  test.each([
    ["a path", "/usr/local/heron/conf", 12, ["/usr/local/", "heron/conf"]],
    ["a module's name", "mod_proxy_balancer", 12, ["mod_proxy_", "balancer"]],
    ["a directive's name", "AuthDigestNonceLifetime", 16, ["AuthDigestNonce", "Lifetime"]],
    ["anything, as a last resort", "abcdefghij", 4, ["abcd", "efgh", "ij"]],
  ])("breaks %s without a hyphen", (_, text, columns, expected) => {
    expect(linesOf(text, columns, { verbatim: true, hyphenate: true })).toEqual(expected);
  });

  test("adds no hyphen to a URL or a name that has no markup", () => {
    for (const text of [
      "https://documentation.example/administration",
      "AdministrationConfiguration",
    ]) {
      expect(linesOf(text, 12, { hyphenate: true }).join("")).toBe(text);
    }
  });

  test.each([
    ["en", "documentation"],
    ["da", "dokumentationen"],
    ["de", "Zugriffsberechtigung"],
    ["es", "documentación"],
    ["fr", "documentation"],
    ["pt-br", "documentação"],
    ["ru", "документация"],
    ["tr", "İletişimlerinde"],
  ])("hyphenates %s", (lang, word) => {
    const lines = linesOf(word, word.length - 3, { lang, hyphenate: true });
    expect(lines[0]).toMatch(/-$/);
    expect(lines.join("").replaceAll("-", "")).toBe(word);
  });

  test("keeps French punctuation off the start of a line, at any width", () => {
    for (let columns = 15; columns < 30; columns++) {
      const lines = linesOf("Il dit : « oui » ; puis non ! Et vous ? « peut-être » !", columns, {
        lang: "fr",
      });
      expect(lines.filter((line) => /^[:;!?»]|«$/.test(line))).toEqual([]);
    }
  });

  test("obeys the Japanese prohibitions, and breaks Korean only between words", () => {
    const korean = "설정 파일을 먼저 검사합니다 그리고 서버를 시작합니다";
    for (let columns = 12; columns < 30; columns++) {
      const lines = linesOf(
        "サーバは「設定」を読み、ファイル（ちょっと）を返します。リクエストーです。",
        columns,
        { lang: "ja" },
      );
      expect(lines.filter((line) => /^[、。」）ーっょァ]|[「（]$/.test(line))).toEqual([]);
      expect(linesOf(korean, columns, { lang: "ko" }).join(" ")).toBe(korean);
    }
  });

  test("loses nothing and overfills no line, whatever the text", () => {
    const text = fc.string({
      unit: fc.constantFrom(..."abmW/_-.:(« »日、한é", " ", " ", "\n", "configuration"),
      minLength: 1,
      maxLength: 120,
    });
    const property = fc.property(
      text,
      fc.integer({ min: 15, max: 400 }),
      fc.boolean(),
      fc.boolean(),
      (written, width, justify, verbatim) => {
        const segment = {
          text: written,
          font: fontOf("text"),
          size: 10,
          verbatim,
          attached: false,
        };
        const lines = breakParagraph([segment], { width, hang: 2, justify, hyphenate: true });
        const printed = lines.map(({ runs, hyphenated }) =>
          runs
            .map(textOfRun)
            .join("")
            .slice(0, hyphenated ? -1 : undefined),
        );
        expect(printed.join("")).toBe(written.replaceAll("\n", ""));
        expect(
          lines.filter((line) => line.width > width - (line.continues ? 2 : 0) + 0.05),
        ).toEqual([]);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 1500 });
  });
});

describe("in print", () => {
  test("prose is justified and hyphenated, and pdf.js finds its words again", async () => {
    const pdf = await printBody(`<p>${PROSE.repeat(8)}</p>`);
    const lines = pdf.pages[0].lines.slice(1, -1);
    for (const line of lines.filter(({ endsInHyphen }) => !endsInHyphen)) {
      expect(line.right).toBeCloseTo(RIGHT_EDGE, 0);
    }
    expect(lines.some(({ endsInHyphen }) => endsInHyphen)).toBe(true);
    expect(pdf.text).toBe(`Trial ${PROSE.repeat(8)}`);
  });

  test.skipIf(!isInstalled("pdftotext"))(
    "poppler copies divided words, ligatures and odd spaces exactly",
    async () => {
      const { file } = await printBody(`<p>${PROSE.repeat(8)}</p>`);
      const words = execFileSync("pdftotext", [file, "-"], { encoding: "utf8" }).split(/\s+/);
      expect(words.join(" ")).toContain(PROSE.repeat(8).trim());
    },
  );

  test("characters that share a glyph are each copied as themselves", async () => {
    const text = "office \ufb01 -\u2010 \u00b5\u03bc 人\u2f08";
    expect((await printBody(`<p>${text}</p>`)).text).toContain(text);
  });

  test("a paragraph that long names would make gappy goes ragged", async () => {
    const name = "<code>AnExceedinglyLongDirectiveNameThatWillNotBreakAtAll</code>";
    const pdf = await printBody(`<p>${`Use ${name} or `.repeat(4)}none.</p>`);
    for (const { right } of pdf.pages[0].lines) expect(right).toBeLessThan(RIGHT_EDGE - 20);
  });

  test("a wrapped line of code has a mark that is seen but not copied, and no ligatures", async () => {
    const code = `office ${"argument ".repeat(14)}end`;
    const pdf = await printBody(`<pre>${code}</pre>`);
    const [, first, second] = pdf.pages[0].lines;
    expect(pdf.text).toBe(`Trial ${code} `);
    expect(first.right - first.x).toBeCloseTo(first.text.length * 0.6 * 7.8, 1);
    const { inkIn } = await render(pdf.pages[0], 4);
    expect(inkIn(first.x, second.y - 6, second.x - first.x - 1, 6)).toBeGreaterThan(0.02);
  });

  test.each([
    ["text", (token) => `<p>before ${token} after</p>`],
    ["code", (token) => `<pre>before ${token} after</pre>`],
    ["a term", (token) => `<dl><dt>before ${token}</dt><dd>after</dd></dl>`],
    ["a heading", (token) => `<section><title>before ${token}</title><p>after</p></section>`],
  ])("a token of 300 characters wraps in %s", async (_, wrap) => {
    const token = "x9W".repeat(100);
    const pdf = await printBody(wrap(token));
    expectTidy(pdf);
    expect(pdf.text.replaceAll(" ", "")).toBe(`Trialbefore${token}after`);
  });
});

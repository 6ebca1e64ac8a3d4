import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { book } from "../../../src/index.js";
import { FIXTURES, folderWith, manualPage, PROJECT } from "../../support/files.js";
import { render } from "../../support/inspect.js";
import {
  expectTidy,
  isInstalled,
  MARGINS,
  printBody,
  printBook,
  printFile,
  printXml,
} from "../../support/print.js";
import { get, structureOf } from "../../support/structure.js";

afterEach(() => vi.unstubAllEnvs());

const translation = (lang) => printFile(path.join(FIXTURES, `start.xml.${lang}`));
const inLanguage = (lang, body) => printXml(manualPage(body), { name: `trial.xml.${lang}` });

async function facesOf({ file }) {
  const { dictionaries } = await structureOf(file);
  return dictionaries.flatMap((dict) => get(dict, "FontName")?.decodeText().split("+")[1] ?? []);
}

test("the German book lacks nothing, and marks what is still English", async () => {
  vi.stubEnv("SOURCE_DATE_EPOCH", "1709251200");
  const pdf = await printBook({ lang: "DE", warnings: ["surplus-directive"] });
  expectTidy(pdf);
  expect(pdf.pages[0].text).toContain("Deutsch · 1. März 2024");
  expect(pdf.pages[2].text).toMatch(
    /^Inhalt Übersetzte Kapitel: 2 von 16\. Sie sind mit \(de\) .* I.Heron betreiben 1 Erste Schritte.\(de\) 2 How a Request Finds Its Answer 3/,
  );
  expect(pdf.pageWith("Between the arrival").text).toMatch(/^Teil I · Noch nicht übersetzt/);

  const core = pdf.pageWith("Heron-Kern Diese Übersetzung hinkt").text;
  expect(core).toMatch(
    /IdleLimit-Anweisung .* Noch nicht übersetzt: englische Fassung A patient server/,
  );
  expect(core).toContain("Der Pfad einer Anfrage");
  expect(pdf.text).not.toContain("ausgeflogen");
});

test("a book that is mostly translated marks the English chapters instead", async () => {
  const only = [
    "start",
    "mod/core",
    "glossary",
    "!mod/index",
    "!mod/directives",
    "!mod/quickreference",
    "!mod/overrides",
  ];
  const { pages } = await printBook({ lang: "de", only, warnings: ["surplus-directive"] });
  expect(pages[2].text).toContain("Übersetzte Kapitel: 2 von 3. Kapitel mit (en) erscheinen");
  expect(pages[2].text.match(/\((de|en)\) \d/g)).toEqual([expect.stringContaining("(en)")]);
});

test("an unknown language lists those that the tree has", async () => {
  await expect(book({ root: FIXTURES, lang: "pt_BR", output: folderWith() })).rejects.toThrow(
    "it has en, de, fr, ja, ko, ru, tr, zh-cn",
  );
  expect(
    (await printFile(path.join(FIXTURES, "start.xml"), { lang: "zh_CN" })).outline[0].title,
  ).toBe("入门");
});

test("every language has every built-in label, with the same placeholders", () => {
  const folder = path.join(PROJECT, "templates", "labels");
  const placeholdersIn = (name) => {
    const labels = JSON.parse(readFileSync(path.join(folder, name), "utf8"));
    delete labels.apachehttpserver; // Names, which stay as they are.
    delete labels.mpm;
    delete labels.htaccess;
    return Object.entries(labels).map(([id, text]) => [id, text.match(/\{\w+\}/g)?.sort()]);
  };
  expect(readdirSync(folder)).toHaveLength(11);
  for (const name of readdirSync(folder)) {
    expect(placeholdersIn(name)).toEqual(placeholdersIn("en.json"));
  }
});

test("anchors do not follow Turkish case rules", async () => {
  const { links } = await translation("tr");
  expect(links.find(({ text }) => text === "IdleLimit").url).toMatch(/#idlelimit$/);
});

const SAMPLES = [
  ["fr", "Faut-il redémarrer après chaque publication ?"],
  ["ru", "Heron — небольшой веб-сервер"],
  ["tr", "bir şey kıpırdayana kadar"],
  ["ja", "じっと待つ小さなウェブサーバです。"],
  ["ko", "기다리는 작은 웹 서버입니다."],
  ["zh-cn", "在有动静之前它一直静静等待。"],
];

describe.each(SAMPLES)("%s", (lang, sample) => {
  test("is copied exactly, and leaves ink", async () => {
    const pdf = await translation(lang);
    expectTidy(pdf);
    expect(pdf.text).toContain(sample);
    const { inkOf } = await render(pdf.pages[0]);
    expect(
      pdf.pages[0].body.filter((item) => /\p{L}{2}/u.test(item.text) && inkOf(item) < 0.05),
    ).toEqual([]);
  });

  test.skipIf(!isInstalled("pdftotext") || !isInstalled("mutool"))(
    "is copied exactly by poppler and MuPDF",
    async () => {
      const { file } = await translation(lang);
      expect(execFileSync("pdftotext", [file, "-"], { encoding: "utf8" })).toContain(sample);
      expect(
        execFileSync("mutool", ["draw", "-q", "-F", "txt", file], {
          encoding: "utf8",
          stdio: "pipe",
        }),
      ).toContain(sample);
    },
  );
});

describe("CJK", () => {
  test("each language has its own glyph forms, and a real bold", async () => {
    for (const [lang, family] of [
      ["ja", "JP"],
      ["zh-cn", "SC"],
      ["ko", "KR"],
    ]) {
      const faces = await facesOf(await inLanguage(lang, "<p>直 <strong>骨</strong></p>"));
      expect(faces.filter((face) => face.startsWith("Noto")).sort()).toEqual([
        `NotoSans${family}-Bold`,
        `NotoSans${family}-Regular`,
      ]);
    }
  });

  test("a watermark, which is drawn from outlines, leaves ink", async () => {
    const shadedShare = async (options) => {
      const [page] = (await printBody("<p>Text</p>", options)).pages;
      const colors = (await render(page, 1)).colorsIn(150, 270, 300, 300);
      return colors.filter(([red]) => red < 250).length / colors.length;
    };
    expect(await shadedShare({})).toBe(0);
    expect(await shadedShare({ watermark: "草稿" })).toBeGreaterThan(0.1);
  });

  test("emphasis is bold and never slanted, and Latin text is sans-serif", async () => {
    const pdf = await inLanguage("ja", "<p><em>大切</em></p><p>です Heron</p>");
    const [page] = pdf.pages;
    expect(page.find("大切").slant).toBe(0);
    expect(page.find("大切").font).not.toBe(page.find("です").font);
    expect((await facesOf(pdf)).filter((face) => face.includes("Serif"))).toEqual([]);
  });

  test("no paragraph ends with one character on a line", async () => {
    const body = Array.from(
      { length: 8 },
      (_, extra) => `<p>${"あ".repeat(43 + extra)}す。</p>`,
    ).join("");
    const { lines } = (await inLanguage("ja", body)).pages[0];
    expect(lines.length).toBeGreaterThan(12);
    expect(lines.filter(({ text }) => /^.。$/.test(text))).toEqual([]);
  });

  test("marks that meet are closed up, and no space follows a full stop", async () => {
    const [page] = (
      await inLanguage(
        "ja",
        "<p>あ」。<code>a</code></p><p>あああ<code>b</code></p><p>です。\n <code>c</code></p>",
      )
    ).pages;
    const last = (text) => page.body.findLast((item) => item.text === text);
    const inEms = (from, to) => (last(to).x - last(from).x) / page.find("あ").size;
    expect(inEms("a", "b")).toBeGreaterThan(0.35);
    expect(inEms("b", "c")).toBeLessThan(0.15);
  });

  test("a title breaks between phrases", async () => {
    const pdf = await printXml(
      manualPage("", "サーバのコンフィギュレーションファイルとディレクティブ"),
      { name: "trial.xml.ja" },
    );
    expect(pdf.pages[0].lines[1].text).toMatch(/^(ファイルと)?ディレクティブ$/);
  });

  test("lines mixed with Latin are justified between the characters, and gain no spaces", async () => {
    const sentence = "サーバはHeronの設定ファイルを読み、requestごとに応答を返します。";
    const { lines } = (await inLanguage("ja", `<p>${sentence.repeat(8)}</p>`)).pages[0];
    for (const { right } of lines.slice(1, -1)) {
      expect(right).toBeCloseTo(595.28 - MARGINS.outer, 0);
    }
    expect(
      lines
        .slice(1)
        .map(({ text }) => text)
        .join(""),
    ).toBe(sentence.repeat(8));
  });

  test("text in code takes two columns for each character", async () => {
    const [page] = (await inLanguage("ja", "<pre>日本語x\nabcdef<em>y</em></pre>")).pages;
    expect(page.find("x").x).toBeCloseTo(page.find("y").x, 1);
  });
});

test("any document falls back for any character, and one that no font has is a box with a warning", async () => {
  const pdf = await printBody("<p>ʃ 鷺 왜\n and &#x1F426;</p>", { warnings: ["missing-glyph"] });
  expect(pdf.text).toContain("ʃ 鷺 왜 and □");
  expect(pdf.result.diagnostics).toMatchObject([
    { line: 2, column: 6, message: expect.stringContaining("U+1F426") },
  ]);
});

import path from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { folderWith, manualPage, numberedWords } from "../support/files.js";
import { render } from "../support/inspect.js";
import { expectTidy, isInstalled, printFile } from "../support/print.js";
import { chromeText, popplerText } from "../support/readers.js";
import { structureOf } from "../support/structure.js";

function redline(before, now, { name = "a.xml", ...options } = {}) {
  const [since, folder] = [before, now].map((body) =>
    folderWith({ "a.xml": manualPage(""), [name]: manualPage(body) }),
  );
  return printFile(path.join(folder, name), { since, redline: true, ...options });
}

/** The text after the title in reading order, as pieces that are kept, new (Ins) or removed (Del). */
async function piecesOf(pdf) {
  const pieces = [];
  for (const { roles, page, mark } of (await structureOf(pdf.file)).leaves) {
    if (roles.includes("H1") || roles.includes("TOC") || roles.includes("Lbl")) continue;
    const items = pdf.pages[page].body.filter(({ id }) => id.endsWith(`_mc${mark}`));
    const text = items.map((item) => item.text).join(" ");
    const role = roles.findLast((each) => each === "Ins" || each === "Del") ?? "kept";
    if (pieces.at(-1)?.[0] === role) pieces.at(-1)[1] += ` ${text}`;
    else if (text.trim()) pieces.push([role, text]);
  }
  return pieces.map(([role, text]) => [role, text.replace(/\s+/g, " ").trim()]);
}

test("after any edits, the redline less its struck words is the new text, and less its underlined words the old", async () => {
  const kinds = {
    paragraph: (texts) => texts.map((text) => `<p>${text}</p>`).join(""),
    list: (texts) => `<ol>${texts.map((text) => `<li>${text}</li>`).join("")}</ol>`,
    table: (texts) => `<table>${texts.map((text) => `<tr><td>${text}</td></tr>`).join("")}</table>`,
    note: (texts) => texts.map((text) => `<note><p>${text}</p></note>`).join(""),
    section: (texts) => texts.map((text) => `<section><title>${text}</title></section>`).join(""),
  };
  const fate = fc.constantFrom("keep", "keep", "keep", "change", "add", "remove");
  const passage = fc.tuple(fate, fc.array(fate, { minLength: 1, maxLength: 14 }));
  const block = fc.tuple(
    fc.constantFrom(...Object.keys(kinds)),
    fc.array(passage, { minLength: 1, maxLength: 4 }),
  );
  const property = fc.asyncProperty(
    fc.array(block, { minLength: 1, maxLength: 3 }),
    async (plan) => {
      const version = (absent, changed) =>
        plan
          .map(([kind, passages], b) => {
            const texts = passages.flatMap(([whole, words], p) => {
              const text = words.flatMap((each, w) =>
                each === absent ? [] : `${each === "change" ? changed : "k"}${b}x${p}x${w}`,
              );
              return whole === absent || text.length === 0 ? [] : text.join(" ");
            });
            return texts.length > 0 ? kinds[kind](texts) : "";
          })
          .join("");
      const [before, now] = [version("add", "o"), version("remove", "n")];
      const pdf = await redline(before, now);
      const pieces = await piecesOf(pdf);
      const words = (text) => text.match(/[kon]\dx\dx\d+/g) ?? [];
      const without = (role) =>
        words(pieces.flatMap(([each, text]) => (each === role ? [] : text)).join(" "));
      expect(without("Del")).toEqual(words(now));
      expect(without("Ins")).toEqual(words(before));
      expectTidy(pdf);
    },
  );
  await fc.assert(property, { seed: 2, numRuns: 30 });
});

test("a word is replaced in place, and the lines under and through the words are ink", async () => {
  const pdf = await redline(
    "<p>The limit is low for all hosts.</p>",
    "<p>The limit is high for all hosts.</p>",
  );
  expect(await piecesOf(pdf)).toEqual([
    ["kept", "The limit is"],
    ["Del", "low"],
    ["Ins", "high"],
    ["kept", "for all hosts."],
  ]);
  const [page] = pdf.pages;
  const { inkIn } = await render(page, 8);
  const lineAt = (word, drop) => {
    const { x, y, width, size } = page.find(word);
    return inkIn(x + 1, y + drop * size, width - 4, 0.25) > 0.95;
  };
  const lines = (word) => [lineAt(word, -0.275), lineAt(word, 0.145)];
  expect(["low", "high", "hosts"].map(lines)).toEqual([
    [true, false],
    [false, true],
    [false, false],
  ]);
});

test("a passage that was mostly rewritten is shown as old, then new", async () => {
  const [old, now] = [
    "Put the file in the folder of logs first.",
    "Stop the server and empty the cache of pages.",
  ];
  expect(await piecesOf(await redline(`<p>${old}</p>`, `<p>${now}</p>`))).toEqual([
    ["Del", old],
    ["Ins", now],
  ]);
});

test("a link with a struck word in it has one footnote mark", async () => {
  const [before, now] = ["old", "new"].map(
    (word) => `<p>Read <a href="https://a.example/">the ${word} guide to ponds</a> first.</p>`,
  );
  const { text } = await redline(before, now);
  expect(text.replace(/\s/g, "")).toContain("Readtheoldnewguidetoponds1first.");
});

test("a removed link leads nowhere, and has no footnote", async () => {
  const pdf = await redline(
    '<p>Read the <a href="https://a.example/">old</a> guide.</p>',
    "<p>Read the guide.</p>",
  );
  expect(pdf.links).toEqual([]);
  expect(pdf.text).toMatch(/Read the old guide\. $/);
});

test("Japanese is compared by phrases", async () => {
  const sentence = (what) => `<p>この設定は${what}を毎日の終わりに保存します。</p>`;
  const pieces = await piecesOf(
    await redline(sentence("記録"), sentence("画像"), { name: "a.xml.ja" }),
  );
  expect(pieces.filter(([role]) => role !== "kept")).toEqual([
    ["Del", "記録を"],
    ["Ins", "画像を"],
  ]);
});

describe.each([
  ["Chrome", chromeText],
  ...(isInstalled("pdftotext") ? [["poppler", popplerText]] : []),
])("in %s", (_, textOf) => {
  test("a listing is copied as its new lines alone, and removed prose is found", async () => {
    const body = (port, prose) =>
      `<p>Start.</p>${prose}<pre>Name one\nListen ${port}\nName two</pre>`;
    const pdf = await redline(body(80, "<p>Never run it as root.</p>"), body(8080, ""));
    const text = await textOf(pdf.file);
    expect(text).toContain("Name one\nListen 8080\nName two");
    expect(text).toContain("Never run it as root.");
    // The old line is still there to be seen.
    const [page] = pdf.pages;
    const [above, below] = [page.find("Name"), page.find("8080")];
    expect((await render(page)).inkIn(above.x, (above.y + below.y) / 2 - 6, 40, 6)).toBeGreaterThan(
      0.1,
    );
  });
});

test("thousands of edits in one block leave the marks elsewhere, and only there", async () => {
  const body = (prefix, word) =>
    `<p>The first is ${word} today.</p><pre>${numberedWords(3500, prefix).join("\n")}</pre><p>Steady text.</p><p>The last is ${word} too.</p>`;
  const pdf = await redline(body("a", "cold"), body("b", "warm"));
  const pieces = (await piecesOf(pdf)).filter(([, text]) => !text.startsWith("b0q"));
  expect(pieces).toEqual([
    ["kept", "The first is"],
    ["Del", "cold"],
    ["Ins", "warm"],
    ["kept", "today."],
    ["kept", "Steady text. The last is"],
    ["Del", "cold"],
    ["Ins", "warm"],
    ["kept", "too."],
  ]);
});

const row = (...cells) => `<table><tr>${cells.join("")}</tr></table>`;

test("a value that moves to another column is struck in one and new in the other", async () => {
  const [name, value, empty] = ["<td>Copy</td>", "<td>yes</td>", "<td/>"];
  expect(await piecesOf(await redline(row(name, value, empty), row(name, empty, value)))).toEqual([
    ["kept", "Copy"],
    ["Del", "yes"],
    ["Ins", "yes"],
  ]);
});

test.each([
  ["a span", row('<td colspan="2">a</td><td>b</td>'), row('<td>a</td><td colspan="2">b</td>')],
  ["a list's numbers", "<ol><li>a</li></ol>", '<ol start="4"><li>a</li></ol>'],
])("a change of %s is listed", async (_, before, now) => {
  expect((await redline(before, now)).result.changes).toMatchObject([{ change: "changed" }]);
});

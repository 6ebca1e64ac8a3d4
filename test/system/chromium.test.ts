// Figures beside Chromium's own drawing of them.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { PNG } from "pngjs";
import { expect, test } from "vitest";
import { page } from "../../src/index.js";
import { FIGURES, svg } from "../support/figures.js";
import { folderWith, manualPage } from "../support/files.js";
import { inspect, render } from "../support/inspect.js";

/** Prints a figure, and returns the page's pixels and the diagnostics. */
async function printFigure(figure) {
  const folder = folderWith({
    "trial.xml": manualPage('<p><img src="trial.svg" alt="A trial" width="300"/></p>'),
    "trial.svg": figure,
  });
  const files = [path.join(folder, "trial.xml")];
  const { outputs, diagnostics } = await page({ files, output: folder, cache: false });
  const { pages } = await inspect(outputs[0].file);
  return { pixels: await render(pages[0], 1), diagnostics };
}

/** Where the design puts a figure's top left corner. */
async function figureCorner() {
  const { pixels } = await printFigure(svg('<rect width="200" height="100" fill="#0f0"/>'));
  const first = pixels.colorsIn(0, 0, 400, 400).findIndex(([red, green]) => green - red > 128);
  return [first % 400, Math.floor(first / 400)];
}

/** Returns Chromium's picture of some figures, one below the other, each 198 by 99 pixels. */
function screenshotOf(figures) {
  const files = Object.fromEntries(figures.map((figure, index) => [`${index}.svg`, figure]));
  const pictures = Object.keys(files).map(
    (name) => `<img src="${name}" width="198" style="display:block">`,
  );
  const folder = folderWith({
    ...files,
    "all.html": `<body style="margin:0">${pictures.join("")}`,
  });
  const shot = path.join(folder, "shot.png");
  const flags = [
    "--headless",
    "--no-sandbox",
    "--disable-gpu",
    `--window-size=600,${100 * figures.length + 300}`,
    `--user-data-dir=${folderWith()}`,
  ];
  execFileSync(
    "chromium",
    [...flags, `--screenshot=${shot}`, pathToFileURL(path.join(folder, "all.html")).href],
    { stdio: "ignore" },
  );
  return PNG.sync.read(readFileSync(shot));
}

test("each figure has the pixels that Chromium gives it", async () => {
  const { data, width } = screenshotOf(FIGURES.map(([, figure]) => figure));
  const [left, top] = await figureCorner();
  for (const [index, [name, figure]] of FIGURES.entries()) {
    const { pixels, diagnostics } = await printFigure(figure);
    expect(diagnostics).toEqual([]);
    const printed = pixels.colorsIn(left, top, 198, 99);
    const differing = printed.filter((color, at) => {
      const offset = ((index * 99 + Math.floor(at / 198)) * width + (at % 198)) * 4;
      return color.some((value, channel) => Math.abs(value - data[offset + channel]) > 160);
    });
    expect(differing.length / printed.length, name).toBeLessThan(0.02);
  }
});

/** Each selector is followed by `{ fill: blue }`. */
const SELECTORS = String.raw`
  rect:not(:focus) | rect:not(:target) | rect:focus-within | rect:hover | RECT | :is(rect) | a:link rect
  [data-n="a::b"] | [data-n="A::B" i] | .a\:after | .\31 0 | g + a > rect | g ~ * rect | a:has(> rect)
  :root rect | :scope rect | > rect | rect:parent | rect:FIRST-CHILD | rect:lang(en)
  rect:-moz-any(rect) | rect:nth-child(1 of .b) | & rect | rect:defined | rect:read-only | rect:open
  rect, :nonsense | rect:not(:empty) | [data-n!=x] | svg < g
  rect:contains("") | :matches(rect) | a:parent rect | rect:not(:header) | rect, ::nonsense | rect, ::selection
  rect, ::-moz-selection | rect, ::-webkit-scrollbar | :empty + a rect | rect[data-n=a::b]
`
  .trim()
  .split(/ \| |\n +/);
/** Each at-rule holds `rect { fill: blue }`. */
const AT_RULES = [
  "@MEDIA ALL",
  "@media not (prefers-color-scheme: dark)",
  "@media (prefers-color-scheme: dark)",
  "@supports (fill: blue)",
  "@scope (a)",
];

test("a style rule is applied as Chromium applies it, or gives a warning", async () => {
  const sheets = [
    ...SELECTORS.map((selector) => `${selector} { fill: #00f }`),
    ...AT_RULES.map((head) => `${head} { rect { fill: #00f } }`),
  ];
  const figures = sheets.map((css) =>
    svg(
      `<style><![CDATA[${css}]]></style><g/><a xlink:href="#top"><rect class="a:after 10 b" data-n="a::b" width="200" height="100"/></a>`,
      'xmlns:xlink="http://www.w3.org/1999/xlink" xml:lang="en"',
    ),
  );
  const { data, width } = screenshotOf(figures);
  const [left, top] = await figureCorner();
  const outcomes = { right: [], warned: [], wrong: [] };
  for (const [index, figure] of figures.entries()) {
    const { pixels, diagnostics } = await printFigure(figure);
    const [[, , blue]] = pixels.colorsIn(left + 99, top + 50, 1, 1);
    const isRight = blue === data[((index * 99 + 50) * width + 99) * 4 + 2];
    const outcome = diagnostics.length > 0 ? "warned" : isRight ? "right" : "wrong";
    outcomes[outcome].push(sheets[index]);
  }
  expect(outcomes.wrong).toEqual([]);
  expect(outcomes.right.length).toBeGreaterThan(outcomes.warned.length);
});

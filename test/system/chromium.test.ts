// Figures beside Chromium's own drawing of them.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { PNG } from "pngjs";
import { expect, test } from "vitest";
import { FIGURES, svg } from "../support/figures.js";
import { folderWith } from "../support/files.js";
import { render } from "../support/inspect.js";
import { printBody } from "../support/print.js";

async function printFigure(figure) {
  const { pages } = await printBody('<p><img src="trial.svg" alt="A trial" width="300"/></p>', {
    files: { "trial.svg": figure },
  });
  return render(pages[0], 1);
}

/** Where the design puts a figure's top left corner. */
async function figureCorner() {
  const page = await printFigure(svg('<rect width="200" height="100" fill="#0f0"/>'));
  const first = page.colorsIn(0, 0, 400, 400).findIndex(([red, green]) => green - red > 128);
  return [first % 400, Math.floor(first / 400)];
}

test("each figure has the pixels that Chromium gives it", async () => {
  const files = Object.fromEntries(FIGURES.map(([, figure], index) => [`${index}.svg`, figure]));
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
    "--window-size=600,1000",
    `--user-data-dir=${folderWith()}`,
  ];
  execFileSync(
    "chromium",
    [...flags, `--screenshot=${shot}`, pathToFileURL(path.join(folder, "all.html")).href],
    { stdio: "ignore" },
  );
  const { data, width } = PNG.sync.read(readFileSync(shot));

  const [left, top] = await figureCorner();
  for (const [index, [name, figure]] of FIGURES.entries()) {
    const printed = (await printFigure(figure)).colorsIn(left, top, 198, 99);
    const differing = printed.filter((color, at) => {
      const offset = ((index * 99 + Math.floor(at / 198)) * width + (at % 198)) * 4;
      return color.some((value, channel) => Math.abs(value - data[offset + channel]) > 160);
    });
    expect(differing.length / printed.length, name).toBeLessThan(0.02);
  }
});

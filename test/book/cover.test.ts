import { PNG } from "pngjs";
import { expect, test } from "vitest";
import { edit, manualWith } from "../support/files.js";
import { render } from "../support/inspect.js";
import { printBook } from "../support/print.js";

/** A stripe of one colour on a transparent ground. */
function logo(color) {
  const png = new PNG({ width: 480, height: 120 });
  for (let at = 0; at < 480 * 30; at++) png.data.set([...color, 255], (480 * 45 + at) * 4);
  return PNG.sync.write(png);
}

test.each([
  ["white lettering gets a dark ground", { "images/feather.png": logo([255, 255, 255]) }, true],
  [
    "the newer logo is preferred, and stays on white",
    { "images/feather.png": logo([255, 255, 255]), "images/httpd_logo.png": logo([160, 0, 0]) },
    false,
  ],
])("%s", async (_, files, isDark) => {
  const pdf = await printBook({ root: manualWith(files), only: ["glossary"] });
  const { inkIn } = await render(pdf.pages[0]);
  expect(inkIn(450, 20, 100, 100)).toBe(Number(isDark));
  expect(inkIn(90, 82, 100, 4)).toBe(Number(!isDark));
});

test("the version has a line of its own", async () => {
  const root = manualWith();
  edit(
    root,
    "style/lang/en.xml",
    '"apachehttpserver">',
    '"apachehttpserver">Big Blue Version 9.9<!--',
  );
  edit(root, "style/lang/en.xml", "&httpd.minor;</message>", "--></message>");
  const { pages } = await printBook({ root, only: ["glossary"] });
  expect(pages[0].lines.slice(0, 2).map(({ text }) => text)).toEqual(["Big Blue", "Version 9.9"]);
});

// Listings and tables keep their size, and extend into the margins if they need more room.
import { expect, test } from "vitest";
import { folderWith, manualPage } from "../../support/files.js";
import { render } from "../../support/inspect.js";
import { expectTidy, MARGINS, OVERHANG, printBody } from "../../support/print.js";

const PANEL = [243, 243, 243];
const LEFT = MARGINS.inner - OVERHANG;
const RIGHT = 595.28 - MARGINS.outer + OVERHANG;
const listing = (length) => `<pre>first\n${"x".repeat(length)}</pre>`;
const sizesIn = ({ body }) => [...new Set(body.slice(1).map(({ size }) => size))];

/** Returns the left and right edges of the shaded panel behind some text. */
async function panelOf(page, text) {
  const colors = (await render(page, 1)).colorsIn(0, page.find(text).y + 2, page.width, 1);
  const isPanel = (color) => color.join() === PANEL.join();
  return [colors.findIndex(isPanel), colors.findLastIndex(isPanel) + 1];
}

test.each([
  [80, [MARGINS.inner, 491], 2],
  [86, [LEFT, 531], 2],
  [100, [LEFT, 531], 2],
  [130, [LEFT, 531], 3],
])("a listing with %i characters in a line has the one size", async (length, edges, lineCount) => {
  const [page] = (await printBody(listing(length))).pages;
  expect(sizesIn(page)).toEqual([7.8]);
  expect(await panelOf(page, "first")).toEqual(edges);
  expect(page.lines.slice(1)).toHaveLength(lineCount);
});

test("on A5 a listing has 7 points or more, and keeps half an inch from the edge", async () => {
  const [page] = (await printBody(listing(100), { paper: "a5" })).pages;
  expect(sizesIn(page)).toEqual([7.2]);
  const [left, right] = await panelOf(page, "first");
  expect(Math.min(left, page.width - right)).toBeGreaterThanOrEqual(36);
});

test("a template's smallestCode still shrinks a listing that would wrap", async () => {
  const sizesOf = async (length) => {
    const template = { sizes: { code: 8.2, smallestCode: 6.8 } };
    return sizesIn((await printBody(listing(length), { template })).pages[0]);
  };
  expect([await sizesOf(90), await sizesOf(110)]).toEqual([[8.2], [6.8]]);
});

test.each([
  ["a list's marker", `<ol><li>${listing(86)}</li></ol>`],
  ["a note's bar", `<note>${listing(86)}</note>`],
])("a wide listing does not cross %s", async (_, body) => {
  const pdf = await printBody(body);
  expectTidy(pdf);
  const [left, right] = await panelOf(pdf.pages[0], "first");
  expect([left > MARGINS.inner + 10, right]).toEqual([true, 531]);
});

test("a list in a wide example takes its markers along", async () => {
  const pdf = await printBody(`<example>${listing(86)}<ol><li>heron</li></ol></example>`);
  expectTidy(pdf, MARGINS, { anyMayBeWide: true });
  expect(pdf.pages[0].find("1.").x).toBeLessThan(MARGINS.inner);
});

test("a listing stays inside a warning", async () => {
  const [page] = (await printBody(`<note type="warning">${listing(86)}</note>`)).pages;
  const [left, right] = await panelOf(page, "first");
  expect([left > MARGINS.inner, right < 595.28 - MARGINS.outer]).toEqual([true, true]);
});

test("a table extends into the margins before it is stacked, under a caption that does not", async () => {
  const text = "Administrators occasionally underestimate how a configuration grows. ".repeat(5);
  const row = `<tr><td>connectiontimeout</td><td>ProxyTimeoutValue</td><td>${text}</td></tr>`;
  const [page] = (
    await printBody(
      `<table><tr><th>Parameters</th></tr></table><table><tr><th>Name</th><th>Default</th><th>Text</th></tr>${row.repeat(3)}</table>`,
    )
  ).pages;
  expect(page.find("Parameters").x).toBe(MARGINS.inner);
  expect(await panelOf(page, "Name")).toEqual([LEFT, 531]);
  expect(page.lines[2].text).toBe("Name Default Text");
  expect(sizesIn(page)).toEqual([9.2]);
});

test("a change bar stands clear of a wide listing", async () => {
  const since = folderWith({ "trial.xml": manualPage(listing(99)) });
  const [page] = (await printBody(listing(100), { since })).pages;
  const { inkIn } = await render(page, 4);
  const { y } = page.lines.at(-1);
  expect(inkIn(RIGHT + 4.5, y - 4, 1, 4)).toBe(1);
});

import path from "node:path";
import { PNG } from "pngjs";
import { describe, expect, test } from "vitest";
import { edit, folderWith, manualWith, writeFiles } from "../support/files.js";
import { render } from "../support/inspect.js";
import { printBook, printFile } from "../support/print.js";
import { chromeText } from "../support/readers.js";
import { structureOf } from "../support/structure.js";
const NOTICE = "Heron\nCopyright 2019-2025 The Marsh Trust.\n";
const APACHE = "Apache License\nVersion 2.0, January 2004\n";

function repository(files = {}) {
  const root = manualWith({ LICENSE: APACHE }, path.join("docs", "manual"));
  writeFiles(path.join(root, "..", ".."), files);
  return root;
}

const rightsIn = async ({ document }) => (await document.getMetadata()).metadata.get("dc:rights");

describe("the notice", () => {
  test("stands behind the cover, at the foot of a document and in XMP, in the manual's own words", async () => {
    const root = repository({ NOTICE });
    edit(
      root,
      "style/lang/de.xml",
      "<message ",
      '<message id="before-license">Es gilt die</message><message id="after-license">für alles</message><message ',
    );
    const notice =
      "Copyright 2019-2025 The Marsh Trust. Es gilt die Apache License, Version 2.0 für alles.";
    const whole = await printBook({ root, lang: "de", only: ["start"] });
    for (const fact of [
      notice,
      "3.1.4",
      "https://httpd.apache.org/docs/3.1/",
      "Source Serif 4",
      "manual-pdf",
    ]) {
      expect(whole.pages[1].text).toContain(fact);
    }
    const single = await printFile(path.join(root, "start.xml.de"));
    expect(single.pages[0].lines.at(-1)).toMatchObject({
      text: notice,
      y: expect.closeTo(775, -1),
    });
    expect(single.links.at(-1).url).toBe("http://www.apache.org/licenses/LICENSE-2.0");
    expect([await rightsIn(whole), await rightsIn(single)]).toEqual([notice, notice]);
  });

  test.each([
    ["a third party's manual with httpd's style sheets", "Heron", true, /^Licensed under/],
    [
      "httpd's own with them",
      "Apache HTTP Server",
      true,
      /^Copyright 2021 The Apache Software Foundation\. Lic/,
    ],
    [
      "httpd's own alone",
      "Apache HTTP Server",
      false,
      /^Copyright The Apache Software Foundation\. Lic/,
    ],
  ])("of %s", async (_, name, hasStyle, expected) => {
    const style = {
      "docs/manual/style/xsl/common.xsl":
        "<xsl:text>Copyright 2021 The Apache Software Foundation.</xsl:text>",
    };
    const root = repository(hasStyle ? style : {});
    edit(root, "style/lang/en.xml", "Heron Web Server", name);
    expect(await rightsIn(await printFile(path.join(root, "glossary.xml")))).toMatch(expected);
  });

  test.each([
    ["Ours alone", "Ours alone"],
    [false, null],
  ])("can be set to %j by a template", async (notice, expected) => {
    const template = path.join(
      folderWith({ "t.json": JSON.stringify({ version: 1, notice }) }),
      "t.json",
    );
    const pdf = await printBook({ root: repository({ NOTICE }), template, only: ["start"] });
    expect(await rightsIn(pdf)).toBe(expected);
    expect(pdf.text).not.toContain("Marsh Trust");
  });
});

test("a watermark is seen on every page and copied on none", async () => {
  const [plain, marked] = [
    await printBook({ only: ["glossary"] }),
    await printBook({ only: ["glossary"], watermark: "WMWMW" }),
  ];
  expect(await chromeText(marked.file)).toBe(await chromeText(plain.file));
  for (const page of marked.pages) {
    const colors = (await render(page, 0.5)).colorsIn(100, 480, 200, 120);
    expect(colors.filter(([red]) => red > 220 && red < 240).length).toBeGreaterThan(300);
  }
});

test("a logo stands on the cover and in the running head", async () => {
  const folder = folderWith({
    "t.json": '{"version": 1, "logo": {"cover": "logo.svg", "runningHead": "logo.svg"}}',
    "logo.svg":
      '<svg xmlns="http://www.w3.org/2000/svg" width="20" height="10"><rect width="20" height="10" fill="blue"/></svg>',
  });
  const { pages } = await printBook({ template: path.join(folder, "t.json"), only: ["glossary"] });
  expect((await render(pages[0])).colorsIn(100, 84, 1, 1)[0]).toEqual([0, 0, 255]);
  expect((await render(pages[3])).colorsIn(530, 35, 1, 1)[0]).toEqual([0, 0, 255]);
});

test.each([
  [500, 1],
  [200, 0],
])("an emblem %i pixels wide is on the cover %i times", async (width, count) => {
  const root = manualWith({ "images/feather.png": PNG.sync.write(new PNG({ width, height: 60 })) });
  const { elements } = await structureOf((await printBook({ root, only: ["glossary"] })).file);
  expect(elements.filter(({ role }) => role === "Figure")).toHaveLength(count);
});

import { readFileSync } from "node:fs";
import path from "node:path";
import { PNG } from "pngjs";
import { describe, expect, test } from "vitest";
import { FIXTURES, manualWith, PROJECT } from "../../support/files.js";
import { render } from "../../support/inspect.js";
import { expectTidy, printBody, printFile, printXml } from "../../support/print.js";

const WEBSITE = "https://httpd.apache.org/docs/3.1/";
const fixture = (name, options = {}) => printFile(path.join(FIXTURES, name), options);

describe("a document's own PDF", () => {
  test("has its title, running heads, page n of m, and bookmarks on the headings", async () => {
    const pdf = await fixture("routing.xml");
    expectTidy(pdf);
    expect(pdf.pages[0].furniture).toContain("Heron Web Server 3.1 Page 1 of 2");
    expect(pdf.pages[1].furniture[0]).toBe("How a Request Finds Its Answer Reading the Log");
    const [top] = pdf.outline;
    expect(top.children.map(({ title }) => title)).toEqual([
      "The Order of Routes",
      "Writing a Handler",
      "Reading the Log",
    ]);
    for (const { title, page, top: y } of top.children) {
      const heading = pdf.pages[page].body.find((item) => item.text === title && item.tag === "H");
      expect(heading.y - y).toBeGreaterThan(0);
      expect(heading.y - y).toBeLessThan(25);
    }
    expect(await pdf.destination("logs")).toMatchObject({ page: 1 });
  });

  test("links to other documents, and to its translations, on the website", async () => {
    const { links } = await fixture("start.xml");
    const urlOf = (text) => links.find((link) => link.text === text).url;
    expect(urlOf("<Perch>")).toBe(`${WEBSITE}mod/core.html#perch`);
    expect(urlOf("mod_pond")).toBe(`${WEBSITE}mod/mod_pond.html`);
    expect(urlOf("herond")).toBe(`${WEBSITE}programs/herond.html`);
    expect(urlOf("pond")).toBe(`${WEBSITE}glossary.html#pond`);
    expect(urlOf("Deutsch")).toBe(`${WEBSITE}de/start.html`);
  });

  test("a lone file prints with built-in labels, in its own language", async () => {
    const lone = path.join(PROJECT, "fixtures", "lone", "mod_ripple.xml");
    const english = await printFile(lone, { baseUrl: "https://docs.example/v" });
    expect(english.text).toContain("Apache Module mod_ripple Description Tells other servers");
    expect(english.links.find(({ text }) => text === "guide").url).toBe(
      "https://docs.example/v/sections.html",
    );
    const german = await printXml(readFileSync(lone), { name: "mod_ripple.xml.de" });
    expect(german.text).toContain(
      "RippleTo-Direktive A server to notify Syntax RippleTo host Kontext",
    );
    expect(path.basename(german.file)).toBe("mod_ripple.de.pdf");
  });

  test("an all-in-one FAQ lists and includes its files", async () => {
    const { text } = await fixture("faq/index.xml");
    expect(text).toMatch(/Questions About Speed Why the first answer .* The pond starts empty/);
  });

  test("navigation pages and generated indexes print too", async () => {
    expect((await fixture("index.xml")).text).toContain("• Directives at a Glance • More to come");
    expect((await fixture("mod/quickreference.xml")).text).toContain(
      "IdleLimit seconds 15 svdh C How long a silent connection stays open (core)",
    );
  });
});

describe("modules", () => {
  test("directives are sorted, tabulated, and not linked from their own synopsis", async () => {
    const pdf = await fixture("mod/core.xml");
    expect(pdf.outline[0].children.map(({ title }) => title)).toEqual([
      "IdleLimit Directive",
      "<Perch> Directive",
      "Root Directive",
    ]);
    expect(pdf.text).toContain(
      "Syntax IdleLimit seconds Default IdleLimit 15 Context server config, virtual host, directory, .htaccess " +
        "Override Limit Status Core Module core Compatibility Heron 2.40 and later",
    );
    expect(pdf.links.filter(({ text }) => text === "Root")).toHaveLength(1); // The list of directives.
    expect(await pdf.destination("IdleLimit")).toEqual(await pdf.destination("idlelimit"));
  });

  test("idtype tells a section from the directive of the same name", async () => {
    const pdf = await fixture("mod/mod_pond.xml");
    const { target } = pdf.links.find(({ text }) => text === "section of the same name");
    expect(target).toEqual(await pdf.destination("pondskipsection"));
    expect(target).not.toEqual(await pdf.destination("pondskip"));
  });

  test("a pointer is listed but not documented, and an unknown status stays as written", async () => {
    const engine = await fixture("mod/wader.xml");
    expect(engine.outline).toMatchObject([{ title: "wader", children: [] }]);
    expect(engine.links.slice(0, -1)).toMatchObject([
      { text: "Listen", url: `${WEBSITE}mod/mpm_common.html#listen` },
    ]);
    expect((await fixture("mod/mod_echo.xml")).text).toContain(
      "Status Just for fun Never load this",
    );
  });

  test("an older quick reference brings its own legend", async () => {
    const legend = "<legend><table><tr><th>z</th><td>zone</td></tr></table></legend>";
    const root = manualWith({
      "mod/quickreference.xml": `<quickreference><title>Q</title>${legend}</quickreference>`,
    });
    expect((await printFile(path.join(root, "mod", "quickreference.xml"))).text).toMatch(
      /^Q z zone Directive Default/,
    );
  });
});

describe("text", () => {
  test("generated words stand around inline elements", async () => {
    const { text } = await fixture("start.xml.de");
    expect(text).toContain("Heron [ˈhɛrən] (Anm.: Reiher) ist");
    expect(text).toContain("Server „stumm“.");
    expect((await fixture("routing.xml")).text).toContain("New in Heron 2.40.");
  });

  test("an example collapses its white space, and a listing keeps it less the common indent", async () => {
    const pdf = await printBody(`<example>a   b
      c<br/><indent>d</indent></example><pre>\n\n    one\n      two\n    x\ty\n\n</pre>`);
    const [, first, indented, one, two] = pdf.pages[0].lines;
    const cell = 0.6 * 7.8;
    expect(first.text).toBe("a b c");
    expect(indented.x).toBeGreaterThan(first.x + cell);
    expect(one.x).toBeCloseTo(first.x, 1);
    expect(two.x - one.x).toBeCloseTo(2 * cell, 1);
    expect(pdf.pages[0].lines[5].right - one.x).toBeCloseTo(5 * cell, 1);
  });

  test("unknown and misplaced elements keep their text", async () => {
    const pdf = await printXml(
      `<manualpage><title>T</title>loose<summary><p>a <blink>b</blink> c</p>
      <ul>before<li>item</li></ul><table><tbody><tr>stray<td>cell</td></tr></tbody></table></summary><extra>end</extra></manualpage>`,
      { warnings: ["unknown-element"] },
    );
    expect(pdf.text.trim()).toBe("T a b c before • item stray cell looseend");
    expect(pdf.result.diagnostics.map(({ message }) => message.split(" ")[0])).toEqual([
      "<blink>",
      "<tbody>",
      "<extra>",
    ]);
  });

  test("lists count in numbers and letters", async () => {
    const items = (count) => "<li>x</li>".repeat(count);
    const { text } = await printBody(`<ol>${items(2)}</ol><ol type="A">${items(27)}</ol>`);
    expect(text).toMatch(/1\. x 2\. x A\. x B\. x .* Z\. x AA\. x/);
  });

  test.each([
    ["config", "Listen", " 80"],
    ["c", "return", " x;"],
    ["perl", "my", " x;"],
    ["lua", "local", " x"],
    ["html", "&lt;table", "&gt;"],
    ["sh", "if", " x"],
  ])("%s is highlighted", async (language, keyword, rest) => {
    const pdf = await printBody(`<highlight language="${language}">${keyword}${rest}</highlight>`);
    const { x, y, right } = pdf.pages[0].lines[1];
    const colors = (await render(pdf.pages[0], 4)).colorsIn(x, y - 7, right - x, 8);
    expect(colors.some(([red, green]) => red > green + 70)).toBe(true);
    expect(colors.some(([red]) => red < 90)).toBe(true);
  });
});

describe("images", () => {
  const png = (options, width = 40, height = 20) => {
    const image = new PNG({ width, height });
    // Red on the left, and on the right blue that is opaque only without an alpha channel.
    for (let at = 0; at < width * height; at++) {
      image.data.set(
        at % width < width / 2 ? [255, 0, 0, 255] : [0, 0, 255, options.colorType === 6 ? 0 : 255],
        at * 4,
      );
    }
    return PNG.sync.write(image, options);
  };
  const halves = async (bytes) => {
    const pdf = await printBody('<p><img src="a" alt="x" width="400"/></p>', {
      files: { a: bytes },
    });
    const { colorsIn } = await render(pdf.pages[0], 1);
    return [colorsIn(220, 170, 1, 1)[0], colorsIn(360, 170, 1, 1)[0]];
  };

  test("PNGs print in their own colours, with or without transparency", async () => {
    expect(await halves(png({ colorType: 2 }))).toEqual([
      [255, 0, 0],
      [0, 0, 255],
    ]);
    expect(await halves(png({ colorType: 6 }))).toEqual([
      [255, 0, 0],
      [255, 255, 255],
    ]);
    expect(await halves(png({ colorType: 0 }))).toEqual([
      [85, 85, 85],
      [85, 85, 85],
    ]);
  });

  test.each(["hits.gif", "marsh.jpg"])("%s leaves ink", async (name) => {
    const pdf = await printBody('<p><img src="a" alt="x"/></p>', {
      files: { a: readFileSync(path.join(FIXTURES, "images", name)) },
    });
    expect((await render(pdf.pages[0], 1)).inkIn(220, 150, 140, 25)).toBeGreaterThan(0.2);
  });

  test("one that is larger than the page is scaled to fit", async () => {
    const pdf = await printBody('<p><img src="a" alt="x" height="9000"/></p><p>after</p>', {
      files: { a: png({ colorType: 2 }, 20, 90) },
    });
    expect(pdf.pages).toHaveLength(1);
    expect(pdf.pages[0].find("after").y).toBeGreaterThan(600);
    expectTidy(pdf);
  });

  const huge = png({ colorType: 2 });
  huge.writeUInt32BE(100_000, 16);
  huge.writeUInt32BE(100_000, 20);
  test.each([
    ["missing", "none.png", "", "no such file"],
    ["outside", "../a.png", "", "outside"],
    ["remote", "http://127.0.0.1:9/a.png", "", "only files inside"],
    ["not an image", "a", "text", "not a PNG"],
    ["a cut PNG", "a", png({ colorType: 6 }).subarray(0, 60), "damaged"],
    [
      "a cut GIF",
      "a",
      readFileSync(path.join(FIXTURES, "images", "hits.gif")).subarray(0, 200),
      /damaged|cut short/,
    ],
    [
      "a cut JPEG",
      "a",
      readFileSync(path.join(FIXTURES, "images", "marsh.jpg")).subarray(0, 900),
      "damaged",
    ],
    ["too large", "a", huge, "limit"],
  ])("one that is %s prints as its alt text, with a warning", async (_, src, bytes, cause) => {
    const pdf = await printBody(`<p><img src="${src}" alt="A heron"/></p>`, {
      files: { a: bytes },
      warnings: ["missing-image"],
    });
    expect(pdf.text).toContain("A heron");
    expect(pdf.result.diagnostics[0].message).toMatch(cause);
  });
});

test.each([
  ["", ""],
  ['section="5.2"', "#section-5.2"],
  ['anchor="name-age"', "#name-age"],
])("<rfc %s> reads as an RFC, and leads to it", async (attributes, fragment) => {
  const pdf = await printBody(`<p>See <rfc ${attributes}> 9111 </rfc>.</p>`, { edition: "screen" });
  expect(pdf.text).toMatch(/See RFC\s9111\./);
  expect(pdf.links.map(({ url }) => url)).toEqual([
    `https://www.rfc-editor.org/rfc/rfc9111${fragment}`,
  ]);
});

test.each([
  ["python", "import"],
  ["bash", "while"],
])("a listing in %s is coloured", async (language, keyword) => {
  const pdf = await printBody(`<highlight language="${language}">${keyword} x</highlight>`);
  const { x, y, size } = pdf.pages[0].find(keyword);
  const colors = (await render(pdf.pages[0], 4)).colorsIn(x, y - size, size * 2, size);
  expect(colors.some(([red, green]) => red > green + 60)).toBe(true);
});

test("arrows and signs have a face, which sets no script that needs another direction", async () => {
  expect((await printBody("<p>⋮ ⇶ ∮ ⌘ ✘ ╔ <code>⋮</code></p>")).text).toContain("⋮ ⇶ ∮ ⌘ ✘ ╔ ⋮");
  await printBody("<p>שלום</p>", { warnings: ["missing-glyph"] });
});

test("a combining mark takes no column before a tab stop", async () => {
  const [page] = (await printBody("<pre>n\t<em>count</em>\nx\u0304\t<em>mean</em></pre>")).pages;
  expect(page.find("mean").x).toBeCloseTo(page.find("count").x, 0);
});

test("a document gives a thousand warnings at most, and the last says so", async () => {
  const { result } = await printBody('<p><a id="twice"/></p>\n'.repeat(1200), {
    warnings: ["duplicate-id"],
  });
  expect(result.diagnostics).toHaveLength(1000);
  expect(result.diagnostics.at(-1).message).toContain(
    "later warnings of this document are not shown",
  );
});

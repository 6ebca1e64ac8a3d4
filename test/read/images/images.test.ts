import path from "node:path";
import { crc32, deflateSync } from "node:zlib";
import { createCanvas, loadImage } from "@napi-rs/canvas";
import { GifWriter } from "omggif";
import { PNG } from "pngjs";
import { describe, expect, test } from "vitest";
import { check } from "../../../src/index.js";
import { FIGURES, svg } from "../../support/figures.js";
import { folderWith, manualPage } from "../../support/files.js";
import { render } from "../../support/inspect.js";
import { printBody } from "../../support/print.js";
import { get, structureOf } from "../../support/structure.js";

const picture = (name, bytes, options = {}) =>
  printBody(`<p><img src="${name}" alt="A trial" width="300"/></p>`, {
    files: { [name]: bytes, ...options.files },
    warnings: options.warnings,
  });

/** The printed figure's colours on a grid, row by row. */
async function printedGrid(pdf, aspect, across, down) {
  const { colorsIn } = await render(pdf.pages[0]);
  const [width, left] = [198, 72 + (431.28 - 198) / 2];
  const top = pdf.pages[0].lines[0].y + 26.6;
  return Array.from(
    { length: across * down },
    (_, at) =>
      colorsIn(
        left + (((at % across) + 0.5) * width) / across,
        top + ((Math.floor(at / across) + 0.5) * width) / aspect / down,
        0.5,
        0.5,
      )[0],
  );
}

/** The same from Skia, which is Chrome's own decoder. */
async function decodedGrid(bytes, across, down) {
  const image = await loadImage(bytes);
  const context = createCanvas(image.width, image.height).getContext("2d");
  context.fillStyle = "white";
  context.fillRect(0, 0, image.width, image.height);
  context.drawImage(image, 0, 0);
  const grid = Array.from({ length: across * down }, (_, at) => [
    ...context
      .getImageData(
        (((at % across) + 0.5) * image.width) / across,
        ((Math.floor(at / across) + 0.5) * image.height) / down,
        1,
        1,
      )
      .data.subarray(0, 3),
  ]);
  return { grid, aspect: image.width / image.height };
}

async function expectAsDecoded(name, bytes, across = 2, down = 2) {
  const { grid, aspect } = await decodedGrid(bytes, across, down);
  const printed = await printedGrid(await picture(name, bytes), aspect, across, down);
  expect(
    Math.max(...printed.flat().map((value, at) => Math.abs(value - grid.flat()[at]))),
  ).toBeLessThan(40);
}

function quarters(format) {
  const canvas = createCanvas(64, 32);
  const context = canvas.getContext("2d");
  ["red", "blue", "lime", "black"].forEach((color, at) => {
    context.fillStyle = color;
    context.fillRect((at % 2) * 32, (at >> 1) * 16, 32, 16);
  });
  return canvas.toBuffer(format);
}

const afterStart = (jpeg, hex) =>
  Buffer.concat([jpeg.subarray(0, 2), Buffer.from(hex, "hex"), jpeg.subarray(2)]);

test.each([1, 2, 3, 4, 5, 6, 7, 8])("EXIF orientation %i", (orientation) =>
  expectAsDecoded(
    "a.jpg",
    afterStart(
      quarters("image/jpeg"),
      `ffe100224578696600004d4d002a000000080001011200030000000100 0${orientation} 000000000000`.replaceAll(
        " ",
        "",
      ),
    ),
  ),
);

test("fill bytes before a JPEG's marker", () =>
  expectAsDecoded("a.jpg", afterStart(quarters("image/jpeg"), "ffffff")));

test("a byte after a PNG's end", () => {
  const gray = PNG.sync.write(PNG.sync.read(quarters("image/png")), { colorType: 0 });
  return expectAsDecoded("a.png", Buffer.concat([gray, Buffer.from("\n")]));
});

/** Two rows of five pixels, each of another colour than the last. The palette's first is clear. */
function indexedPng(depth, colorCount) {
  const chunk = (type, data) => {
    const bytes = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
    bytes.writeUInt32BE(data.length);
    bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
    return bytes;
  };
  const sampleAt = (x, y) => ((x + y) % Math.min(colorCount, 4)).toString(2).padStart(depth, "0");
  const row = (y) => {
    const bits = [0, 1, 2, 3, 4].map((x) => sampleAt(x, y)).join("");
    return [0, ...bits.match(/.{1,8}/g).map((byte) => parseInt(byte.padEnd(8, "0"), 2))];
  };
  return Buffer.concat([
    Buffer.from("89504e470d0a1a0a", "hex"),
    chunk("IHDR", Buffer.from([0, 0, 0, 5, 0, 0, 0, 2, depth, 3, 0, 0, 0])),
    chunk("PLTE", Buffer.alloc(3 * colorCount, "000000ff000000ff000000ff", "hex")),
    chunk("tRNS", Buffer.from([0])),
    chunk("IDAT", deflateSync(Buffer.from([...row(0), ...row(1)]))),
    chunk("IEND", Buffer.alloc(0)),
  ]);
}

test.each([
  [1, 2],
  [2, 4],
  [2, 3],
  [4, 16],
  [8, 256],
  [8, 4],
])("a PNG of %i bits and %i colours", (depth, colorCount) =>
  expectAsDecoded("a.png", indexedPng(depth, colorCount), 5, 2),
);

test("a PNG whose palette is damaged is not printed in the wrong colours", async () => {
  const bytes = indexedPng(2, 4);
  bytes[bytes.indexOf("PLTE") + 7] ^= 0xff;
  const pdf = await picture("a.png", bytes, { warnings: ["missing-image"] });
  expect(pdf.text).toContain("A trial");
});

test.each([1, 2, 3, 4, 5, 9])("an interlaced GIF of %i rows", (height) => {
  const bytes = Buffer.alloc(2000);
  const writer = new GifWriter(bytes, 12, height, {
    palette: [0xff0000, 0xff00, 0xff, 0, 0xffff00, 0xffff, 0xff00ff, 0x808080],
  });
  writer.addFrame(
    0,
    0,
    12,
    height,
    Array.from({ length: 12 * height }, (_, at) => Math.floor(at / 12) % 8),
  );
  bytes[bytes.indexOf(0x2c, 37) + 9] |= 0x40;
  return expectAsDecoded("a.gif", bytes.subarray(0, writer.end()), 1, height);
});

/** One block in four channels, each of the value 32: a DC difference of -768, and no other term. */
function cmykJpeg(adobe) {
  const channels = (each) => ["01", "02", "03", "04"].map((id) => id + each).join("");
  const table = (kind, symbol) => `ffc40014${kind}01${"00".repeat(15)}${symbol}`;
  const marker = adobe ? "ffee000e41646f626500640000000000" : "";
  const scan = BigInt(`0b1${"000111111110".repeat(4)}`)
    .toString(16)
    .slice(1)
    .replaceAll(/../g, (byte) => (byte === "ff" ? "ff00" : byte));
  const head = `ffd8${marker}ffdb004300${"01".repeat(64)}ffc00014080008000804${channels("1100")}${table("00", "0a")}${table("10", "00")}`;
  return Buffer.from(`${head}ffda000e04${channels("00")}003f00${scan}ffd9`, "hex");
}

test.each([
  ["ffc9001408", "arithmetic-coded"],
  ["ffc3001408", "lossless"],
  ["ffc100140c", "12 bits"],
  ["ffc0001407", "damaged"],
])("a JPEG whose frame starts %s is refused as %s", async (frame, reason) => {
  const bytes = Buffer.from(cmykJpeg(false).toString("hex").replace("ffc0001408", frame), "hex");
  const pdf = await picture("a.jpg", bytes, { warnings: ["missing-image"] });
  expect(pdf.result.diagnostics[0].message).toContain(reason);
});

test.each([
  [false, 150, 255],
  [true, 0, 70],
])("a CMYK JPEG with Adobe's marker: %s", async (adobe, least, most) => {
  const pdf = await picture("a.jpg", cmykJpeg(adobe), { warnings: ["conformance"] });
  const [color] = await printedGrid(pdf, 1, 1, 1);
  expect(color.filter((value) => value < least || value > most)).toEqual([]);
  expect(pdf.result.outputs[0].conformance).toEqual(["PDF/UA-1"]);
});

describe("SVG", () => {
  test("is drawn as vectors, with text in the book's fonts and pictures from the manual", async () => {
    const content =
      '<style>.a{fill:#f00}</style><rect class="a" width="100" height="100"/><image href="q.png" x="100" width="100" height="50"/><text x="101" y="95" font-size="9">Pond 池</text>';
    const pdf = await picture("a.svg", svg(content), { files: { "q.png": quarters("image/png") } });
    const grid = await printedGrid(pdf, 2, 4, 4);
    expect([grid[0], grid[3], grid[11]]).toEqual([
      [255, 0, 0],
      [0, 0, 255],
      [255, 255, 255],
    ]);
    expect(pdf.text).toContain("Pond 池");
    const { dictionaries } = await structureOf(pdf.file);
    const fonts = dictionaries.flatMap((dict) => get(dict, "BaseFont")?.decodeText() ?? []);
    expect(fonts.filter((name) => !/\+(Source|Noto)/.test(name))).toEqual([]);
  });

  test.each([
    ['<image href="../outside.png" width="9" height="9"/>', "outside the manual"],
    ['<image href="https://heron.example/a.png" width="9" height="9"/>', "only files inside"],
    ['<use href="other.svg#a"/>', "another file"],
    ['<rect width="9" height="9" filter="url(#blur)"/>', "filter"],
    [
      '<animate/><rect sparkle="yes" style="stroke-linejoin:arcs"/>',
      '<animate> is not drawn; sparkle="yes" is not applied; "stroke-linejoin: arcs"',
    ],
    ["<style>@media (min-width: 9px) { a { fill: red } }</style>", "min-width"],
    ["<style>@layer a { rect { fill: red } }</style>", "@layer"],
    ["<style>@supports not (a: b) { rect { fill: red } }</style>", "@supports"],
    ['<rect width="9vw" height="9"/>', "9vw"],
    ['<rect width="9" height="9" fill="var(--brand)"/>', "var(--brand)"],
    ['<rect height="9" style="width:var(--wide)"/>', "var(--wide)"],
    ['<rect width="9" height="9" style="--a:var(--b);--b:var(--a);fill:var(--a)"/>', "var(--a)"],
    [
      '<foreignObject><p xmlns="http://www.w3.org/1999/xhtml" style="color:var(--ink)">a</p></foreignObject>',
      "var(--ink)",
    ],
    ["<style>text::first-letter { fill: red }</style>", "first-letter"],
    ["<style>g { @media print { fill: red } }</style>", "@media print"],
    ["<style>g { rect:first-child { fill: red } }</style>", "rect:first-child"],
    ["<style>@property --a { initial-value: red }</style>", "@property"],
  ])("warns of %s", async (content, message) => {
    const { result } = await picture("a.svg", svg(content), { warnings: ["svg"] });
    expect(result.diagnostics).toMatchObject([
      { line: 1, message: expect.stringContaining(message) },
    ]);
  });

  test.each(FIGURES)("has %s", async (_, figure, points) => {
    const grid = await printedGrid(await picture("a.svg", figure), 2, 100, 50);
    for (const [x, y, ...color] of points) expect(grid[(y / 2) * 100 + x / 2]).toEqual(color);
  });

  test.each([
    ["a.xml", "Pond"],
    ["a.xml.de", "Teich"],
  ])("in %s has the label of that language", async (name, label) => {
    const labels =
      '<switch><text y="20" systemLanguage="de">Teich</text><text y="20" systemLanguage="en">Pond</text></switch>';
    const { text } = await printBody('<img src="a.svg" alt="A"/>', {
      name,
      files: { "a.svg": svg(labels) },
    });
    expect(text.trim()).toBe(`Trial ${label}`);
  });

  test("has the words of a label wrapped in its box", async () => {
    const label =
      '<foreignObject x="20" width="80" height="90"><p xmlns="http://www.w3.org/1999/xhtml">Reverse <b>proxy</b> host<br/>two</p></foreignObject>';
    const { pages } = await picture("a.svg", svg(label));
    expect(pages[0].lines.slice(1).map(({ text }) => text)).toEqual([
      "Reverse",
      "proxy host",
      "two",
    ]);
  });

  test("that the converter fails on costs only itself, and check finds it", async () => {
    const broken = svg('<g opacity=".5"><rect width="1e30" height="9"/></g>');
    const { text, result } = await picture("a.svg", broken, { warnings: ["svg"] });
    expect(text).toContain("Trial");
    expect(result.diagnostics).toMatchObject([
      { line: 1, message: expect.stringContaining("cannot be drawn") },
    ]);
    const folder = folderWith({
      "a.svg": broken,
      "a.xml": manualPage('<img src="a.svg" alt="A box"/>'),
    });
    expect((await check({ files: [folder] })).diagnostics).toMatchObject([{ code: "svg" }]);
  });

  test("that would draw for ever is refused", async () => {
    const levels = Array.from(
      { length: 30 },
      (_, at) => `<g id="g${at + 1}"><use href="#g${at}"/><use href="#g${at}"/></g>`,
    );
    const { text } = await picture("a.svg", svg(`<rect id="g0"/>${levels.join("")}`), {
      warnings: ["missing-image"],
    });
    expect(text).toContain("A trial");
  });
});

test("a picture keeps its link, and an icon its place in the line", async () => {
  const body =
    '<p>Press <img src="q.png" alt="Start" width="16"/> now.</p><p><a href="https://heron.example/"><img src="q.png" alt="Plan"/></a></p>';
  const { pages, links } = await printBody(body, { files: { "q.png": quarters("image/png") } });
  expect(pages[0].find("now").y).toBe(pages[0].find("Press").y);
  expect((await render(pages[0])).inkIn(115, pages[0].find("now").y - 5, 9, 4)).toBeGreaterThan(
    0.4,
  );
  expect(links[0]).toMatchObject({ text: "Plan", url: "https://heron.example/" });
  expect(links[0].right - links[0].x).toBeGreaterThan(40);
});

test("a picture is described by its caption or costs the claim, and check warns either way", async () => {
  const files = { "q.png": quarters("image/png") };
  const captioned = await printBody(
    '<p class="figure"><img src="q.png" width="200"/><br/>Four colours</p>',
    {
      files,
    },
  );
  const figure = (await structureOf(captioned.file)).elements.find(({ role }) => role === "Figure");
  expect(get(figure.dict, "Alt").decodeText()).toBe("Four colours");
  const bare = '<p><img src="q.png" alt="q.png"/></p>';
  expect(
    (await printBody(bare, { files, warnings: ["conformance"] })).result.outputs[0].conformance,
  ).toEqual(["PDF/A-2a"]);
  const folder = folderWith({ ...files, "a.xml": manualPage(bare) });
  expect((await check({ files: [path.join(folder, "a.xml")] })).diagnostics).toMatchObject([
    { code: "missing-alt" },
  ]);
});

import { execFileSync } from "node:child_process";
import {
  cpSync,
  symlinkSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import path from "node:path";
import { getDocument } from "pdfjs-dist/legacy/build/pdf.mjs";
import PDFDocument from "pdfkit";
import { afterEach, describe, expect, test, vi } from "vitest";
import { book, page } from "../../src/index.js";
import {
  edit,
  FIXTURES,
  folderWith,
  manualPage,
  manualWith,
  PROJECT,
  writeFiles,
} from "../support/files.js";
import { cli } from "../support/print.js";

const EPOCH = "1700000000";
afterEach(() => vi.unstubAllEnvs());

async function build(options) {
  vi.stubEnv("SOURCE_DATE_EPOCH", EPOCH);
  const result = await book({ output: folderWith(), jobs: 1, ...options });
  expect(result.ok).toBe(true);
  return { ...result, bytes: readFileSync(result.outputs[0].file) };
}

test("the bytes are the same whatever the jobs, the cache, the folder, the locale or the time zone", () => {
  const cache = folderWith();
  const run = (root, args, env) => {
    const { status, bytes } = cli(["book", "--root", root, "--lang", "de", "-o", "-", ...args], {
      env: { SOURCE_DATE_EPOCH: EPOCH, ...env },
    });
    expect(status).toBe(0);
    return bytes;
  };
  const first = run(manualWith(), ["--no-cache", "--jobs", "1"], { TZ: "UTC", LC_ALL: "C" });
  const elsewhere = manualWith({}, "другая папка");
  expect(
    run(elsewhere, ["--cache-dir", cache, "--jobs", "3"], {
      TZ: "Pacific/Kiritimati",
      LC_ALL: "tr_TR.UTF-8",
    }).equals(first),
  ).toBe(true);
  expect(
    run(manualWith(), ["--cache-dir", cache], {
      TZ: "America/Anchorage",
      LC_ALL: "da_DK.UTF-8",
    }).equals(first),
  ).toBe(true);
});

test("a rebuild lays out nothing, gives the same warnings, and shares English chapters with other languages", async () => {
  const root = manualWith({ "colophon.xml": manualPage("<p><blink>x</blink></p>") });
  const cacheDir = folderWith();
  const cold = await build({ root, cacheDir });
  const warm = await build({ root, cacheDir });
  expect(warm.parts).toEqual({ built: 0, cached: cold.parts.built });
  expect(warm.diagnostics).toEqual(cold.diagnostics);
  // The French chapter, the cover, the copyright page, the contents, three openings and the index.
  expect((await build({ root, cacheDir, lang: "fr" })).parts.built).toBe(8);
});

describe("a change reaches the book", () => {
  const cacheDir = folderWith();
  test.each([
    ["a source", (root) => edit(root, "glossary.xml", "One site", "A site"), 1],
    [
      "a translation's English original",
      (root) => edit(root, "mod/core.xml", "A patient server", "A calm server"),
      1,
    ],
    [
      "an included entity",
      (root) => edit(root, "faq/categories.xml", "<categoryfile>speed.xml</categoryfile>", ""),
      1,
    ],
    ["a metafile", (root) => edit(root, "mod/core.xml.meta", ' outdated="yes"', ""), 1],
    [
      "an image",
      (root) =>
        writeFiles(root, {
          "images/hits.gif": readFileSync(path.join(root, "images", "marsh.jpg")),
        }),
      1,
    ],
    [
      "a module's description",
      (root) => edit(root, "mod/mod_echo.xml", "its own text", "an echo"),
      8,
    ],
    ["a linked document that goes", (root) => rmSync(path.join(root, "mod", "wader.xml"))],
    ["the messages", (root) => edit(root, "style/lang/de.xml", ">Anweisung<", ">Befehl<")],
    ["the version", (root) => edit(root, "style/version.ent", '"1"', '"2"')],
  ])("%s", async (_, change, built = undefined) => {
    const root = manualWith();
    const before = await build({ root, cacheDir, lang: "de" });
    change(root);
    const after = await build({ root, cacheDir, lang: "de" });
    expect(after.bytes.equals(before.bytes)).toBe(false);
    expect(after.bytes.equals((await build({ root, cache: false, lang: "de" })).bytes)).toBe(true);
    if (built) expect(after.parts.built).toBe(built);
  });

  test("an option, the template or its font", async () => {
    const font = (name) =>
      readFileSync(path.join(FIXTURES, "..", "..", "fonts", `${name}-Regular.ttf`));
    const folder = folderWith({
      "t.json": '{"version": 1, "fonts": {"text": {"regular": "f.ttf"}}}',
      "f.ttf": font("SourceSans3"),
    });
    const options = {
      root: FIXTURES,
      cacheDir,
      only: ["glossary"],
      template: path.join(folder, "t.json"),
    };
    await build(options);
    for (const change of [
      { paper: "letter" },
      { edition: "screen" },
      { baseUrl: "https://a.example/" },
      { template: "compact" },
    ]) {
      expect((await build({ ...options, ...change })).parts.cached).toBe(0);
    }
    writeFiles(folder, { "f.ttf": font("SourceSerif4") });
    expect((await build(options)).parts.cached).toBe(0);
  });
});

test("two runs share a cache, and a damaged entry is rebuilt", async () => {
  const cacheDir = folderWith();
  const [first, second] = await Promise.all([1, 2].map(() => build({ root: FIXTURES, cacheDir })));
  expect(second.bytes.equals(first.bytes)).toBe(true);

  const [cut, flipped] = partsIn(cacheDir);
  writeFileSync(cut, "");
  const bytes = readFileSync(flipped);
  bytes[bytes.length - 300] ^= 1;
  writeFileSync(flipped, bytes);
  const repaired = await build({ root: FIXTURES, cacheDir });
  expect(repaired.parts.built).toBe(2);
  expect(repaired.bytes.equals(first.bytes)).toBe(true);
});

test("the cache is bounded, and leaves other files alone", async () => {
  vi.stubEnv("MANUAL_PDF_CACHE_MB", "0.05");
  const cacheDir = folderWith({ "notes.txt": "" });
  await build({ root: FIXTURES, cacheDir });
  const size = readdirSync(cacheDir).reduce(
    (total, name) => total + statSync(path.join(cacheDir, name)).size,
    0,
  );
  expect(size).toBeGreaterThan(0);
  expect(size).toBeLessThanOrEqual(50_000);
  expect(readdirSync(cacheDir)).toContain("notes.txt");
});

test.each([
  ["its end", (chunk) => Buffer.from(chunk).includes("%%EOF")],
  ["its middle", (chunk) => Buffer.from(chunk).includes("endstream")],
])("a part that lacks %s fails the run, and is not cached", async (_, isLost) => {
  const options = { files: [path.join(FIXTURES, "routing.xml")], cacheDir: folderWith() };
  const { push } = PDFDocument.prototype;
  const losing = vi.spyOn(PDFDocument.prototype, "push").mockImplementation(function (chunk) {
    return (chunk !== null && isLost(chunk)) || push.call(this, chunk);
  });
  const failed = await page({ ...options, output: folderWith() }).finally(() =>
    losing.mockRestore(),
  );
  expect(failed).toMatchObject({ ok: false, outputs: [], diagnostics: [{ code: "internal" }] });
  expect(readdirSync(options.cacheDir)).toEqual([]);
  expect(await page({ ...options, output: folderWith() })).toMatchObject({ ok: true });
});

function partsIn(cacheDir) {
  return readdirSync(cacheDir)
    .map((name) => path.join(cacheDir, name))
    .filter((file) => readFileSync(file).includes("%PDF-"));
}

test("two entries that are swapped are rebuilt", async () => {
  const cacheDir = folderWith();
  const options = { root: FIXTURES, cacheDir, only: ["glossary"] };
  const first = await build(options);
  const [a, b] = partsIn(cacheDir);
  const kept = readFileSync(a);
  writeFileSync(a, readFileSync(b));
  writeFileSync(b, kept);
  const second = await build(options);
  expect(second.parts.built).toBe(2);
  expect(second.bytes.equals(first.bytes)).toBe(true);
});

test("pdfkit wrote each chapter PDF, and a viewer can read its text", async () => {
  const cacheDir = folderWith();
  await page({ files: [path.join(FIXTURES, "routing.xml")], output: folderWith(), cacheDir });
  const entry = readFileSync(partsIn(cacheDir)[0]);
  const data = new Uint8Array(entry.subarray(entry.indexOf("%PDF-")));
  const document = await getDocument({ data, verbosity: 0 }).promise;
  expect((await document.getMetadata()).info.Producer).toBe("PDFKit");
  const { items } = await (await document.getPage(1)).getTextContent();
  expect(items.map(({ str }) => str).join("")).toContain("How a Request Finds Its Answer");
});

test("another build of the tool, or another version of a library, uses no entry of this one", () => {
  const [copy, cacheDir] = [folderWith(), folderWith()];
  for (const name of ["dist/code", "data", "templates", "website", "package.json"]) {
    cpSync(path.join(PROJECT, name), path.join(copy, name), { recursive: true });
  }
  symlinkSync(path.join(PROJECT, "fonts"), path.join(copy, "fonts"));
  // Libraries are sought from dist/code upwards.
  symlinkSync(path.join(PROJECT, "node_modules"), path.join(copy, "node_modules"));
  const partsOf = () => {
    const args = [
      "page",
      path.join(FIXTURES, "colophon.xml"),
      "--json",
      "--cache-dir",
      cacheDir,
      "-o",
      folderWith(),
    ];
    return JSON.parse(
      execFileSync(process.execPath, [path.join(copy, "dist/code/main.js"), ...args]),
    ).parts;
  };
  expect([partsOf().built, partsOf().built]).toEqual([1, 0]);
  edit(copy, "dist/code/base/limits.js", "1000", "1001");
  expect(partsOf().built).toBe(1);
  writeFiles(copy, { "dist/node_modules/diff/package.json": '{"version": "0.0.1"}' });
  expect(partsOf().built).toBe(1);
});

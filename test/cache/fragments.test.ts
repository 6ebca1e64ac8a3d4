import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { book } from "../../src/index.js";
import {
  edit,
  FIXTURES,
  folderWith,
  manualPage,
  manualWith,
  numberedWords,
  writeFiles,
} from "../support/files.js";
import { inspect } from "../support/inspect.js";

afterEach(() => vi.unstubAllEnvs());

async function bytesOf(options) {
  vi.stubEnv("SOURCE_DATE_EPOCH", "1700000000");
  const result = await book({ output: folderWith(), jobs: 2, ...options });
  expect(result.ok).toBe(true);
  return readFileSync(result.outputs[0].file);
}

function fragmentsIn(cacheDir) {
  return readdirSync(cacheDir)
    .map((name) => path.join(cacheDir, name))
    .filter((file) => !readFileSync(file).includes("%PDF-"));
}

/** An entry is replaced by renaming, so its inode tells whether it was made again. */
function inodesIn(cacheDir) {
  return fragmentsIn(cacheDir).map((file) => `${file} ${statSync(file).ino}`);
}

test("an edit that adds a paragraph and moves nothing binds only its own document again", async () => {
  const [root, cacheDir] = [
    manualWith({ "colophon.xml": manualPage("<p>One.</p>") }),
    folderWith(),
  ];
  await bytesOf({ root, cacheDir, jobs: 1 });
  const before = inodesIn(cacheDir);
  expect(before.length).toBeGreaterThan(15);
  edit(root, "colophon.xml", "<p>One.</p>", "<p>One.</p><p>One.</p>");
  await bytesOf({ root, cacheDir, jobs: 1 });
  expect(inodesIn(cacheDir).filter((entry) => !before.includes(entry))).toHaveLength(1);
});

test("a link follows its target to another page of a document that keeps its length", async () => {
  const long = "<p>A line.</p>".repeat(55);
  const target = '<p><a id="spot" name="spot">The spot.</a></p>';
  const root = manualWith({
    "colophon.xml": manualPage('<p>Go <a href="zone.html#spot">there</a>.</p>'),
    "zone.xml": manualPage(target + long),
  });
  const cacheDir = folderWith();
  const print = async () => {
    const bytes = await bytesOf({ root, cacheDir });
    const pdf = await inspect(path.join(folderWith({ "book.pdf": bytes }), "book.pdf"));
    const [link] = pdf.pageWith("Go there").links;
    return { bytes, length: pdf.pages.length, spot: pdf.pageWith("The spot.").index, link };
  };
  const before = await print();
  writeFiles(root, { "zone.xml": manualPage(long + target) });
  const after = await print();
  expect([after.length, after.spot]).toEqual([before.length, before.spot + 1]);
  expect(after.link.target.page).toBe(after.spot);
  expect(after.bytes.equals(before.bytes)).toBe(false);
  expect(after.bytes.equals(await bytesOf({ root, cache: false, jobs: 1 }))).toBe(true);
});

test("after any edits, the cache gives the book that no cache gives", async () => {
  const [root, cacheDir] = [manualWith(), folderWith()];
  const additions = [
    `<p>${numberedWords(20)}</p>`,
    `<p>${numberedWords(800)}</p>`,
    "<p><em>Œuvre</em> and <module>mod_echo</module></p>",
    '<p><img src="images/marsh.jpg" alt="A marsh"/></p>',
    `<ul>${"<li>item</li>".repeat(45)}</ul>`,
  ];
  const edits = fc.tuple(
    fc.constantFrom("start.xml", "routing.xml", "glossary.xml"),
    fc.constantFrom(...additions),
  );
  await bytesOf({ root, cacheDir, duplex: true });
  for (const [file, addition] of fc.sample(edits, { seed: 1, numRuns: 6 })) {
    edit(root, file, "</title>", `</title>${addition}`);
    const cached = await bytesOf({ root, cacheDir, duplex: true });
    expect(cached.equals(await bytesOf({ root, cache: false, duplex: true, jobs: 1 }))).toBe(true);
  }
});

test("fragments that are cut, changed or swapped are made again", async () => {
  const cacheDir = folderWith();
  const first = await bytesOf({ root: FIXTURES, cacheDir });
  const [cut, flipped, a, b] = fragmentsIn(cacheDir);
  writeFileSync(cut, "");
  const bytes = readFileSync(flipped);
  bytes[bytes.length - 40] ^= 1;
  writeFileSync(flipped, bytes);
  const kept = readFileSync(a);
  writeFileSync(a, readFileSync(b));
  writeFileSync(b, kept);
  expect((await bytesOf({ root: FIXTURES, cacheDir })).equals(first)).toBe(true);
});

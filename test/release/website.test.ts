import { readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { check, release } from "../../src/index.js";
import {
  commitAll,
  edit,
  filesIn,
  FIXTURES,
  folderWith,
  manualPage,
  manualWith,
} from "../support/files.js";
import { expectConsistent, manifestOf } from "../support/release.js";

const read = (folder, name) => readFileSync(path.join(folder, name), "utf8");
const all = (text, pattern) => [...text.matchAll(pattern)].map(([, found]) => found);
const TWO = ["en", "de"];

afterEach(() => vi.useRealTimers());

test("a release inside the manual is no part of it, and an unchanged night does no work", async () => {
  const root = manualWith();
  const output = path.join(root, "pdf");
  const night = () => release({ root, output, langs: TWO });
  const { diagnostics } = await night();
  expect(await night()).toMatchObject({ written: [], removed: [], diagnostics });
  expect((await night()).parts).toEqual({ built: 0, cached: 0 });
  expect(filesIn(output).filter((name) => name.startsWith("pdf/"))).toEqual([]);
  expect((await check({ root, langs: ["en"] })).diagnostics).toEqual([]);
  expect(read(output, "index.de.html")).toContain('<a href="../de/mod/core.html">HTML</a>');
});

test("the download page that an earlier version printed is withdrawn without a refusal", async () => {
  const root = manualWith({ "pdf/index.xml": manualPage("") });
  const output = path.join(root, "pdf");
  await release({ root, output, langs: TWO });
  rmSync(path.join(output, "index.xml"));
  expect((await release({ root, output, langs: ["de"] })).published).toBe(true);
  expect((await release({ root, output, langs: TWO })).removed).toContain("pdf/index.pdf");
});

test("each language's page has its book first, and every PDF under the sitemap's parts", async () => {
  const output = folderWith();
  await release({ root: FIXTURES, output, langs: TWO, baseUrl: "https://heron.example/3" });
  const page = read(output, "index.de.html");
  const pdfs = all(page, /href="([^"]+\.pdf)"/g);
  expect(pdfs.slice(0, 2)).toEqual(["manual.de.pdf", "manual.en.pdf"]);
  expect(pdfs.toSorted()).toEqual(filesIn(output).filter((name) => name.endsWith(".pdf")));
  expect(all(page, /<h3[^>]*>([^<]+)/g)).toEqual([
    "Heron betreiben",
    "Module",
    "Glossary and Indexes",
    "Weitere Dokumente",
  ]);
  expect(page).toContain('href="https://heron.example/3/de/start.html"');
  expect(read(output, "index.html")).toBe(read(output, "index.en.html"));
});

test("a book's date and revision stay with it until it is rewritten", async () => {
  const [root, output] = [manualWith(), folderWith()];
  vi.stubEnv("SOURCE_DATE_EPOCH", "");
  const night = (date) => {
    vi.setSystemTime(date);
    const revision = commitAll(root).slice(0, 12);
    return release({ root, output, langs: TWO }).then(() => revision);
  };
  const first = await night("2030-01-05");
  writeFileSync(path.join(root, "start.xml.de"), manualPage("<p>Neu.</p>"));
  const second = await night("2030-02-06");
  expect(manifestOf(output).book.variants).toMatchObject([
    { date: "2030-01-05", revision: first },
    { date: "2030-02-06", revision: second },
  ]);
  const page = read(output, "index.de.html");
  for (const fact of ["5. Januar 2030", "6. Februar 2030", first, second]) {
    expect(page).toContain(fact);
  }
  vi.unstubAllEnvs();
});

test("the list of links names only what is published, and a run for one language keeps the others'", async () => {
  const [root, output] = [manualWith({ "routing.xml.de": "<broken" }), folderWith()];
  await release({ root, output, langs: ["de"], keepGoing: true });
  const before = all(read(output, "index.de.html"), /<h3[^>]*>([^<]+)/g);
  await release({ root, output, langs: ["fr"] });
  const list = read(output, "pdfs.list");
  expect(all(list, /href="([^"]+\.pdf)"/g).sort()).toEqual(
    filesIn(output).filter((name) => name.endsWith(".pdf")),
  );
  expect(list).not.toContain("routing");
  expect(list).toMatch(/<document page="\/mod\/core" href="mod\/core.de.pdf"[^>]*>Diese Seite</);
  expect(all(read(output, "index.de.html"), /<h3[^>]*>([^<]+)/g)).toEqual(before);
  expectConsistent(output);
});

test("an untranslated document is listed by its own title, not by the sitemap's stale one", async () => {
  const [root, output] = [manualWith({ "routing.xml": manualPage("", "Routes") }), folderWith()];
  edit(
    root,
    "sitemap.xml.de",
    "</category>",
    '<page href="routing.html">Veraltet</page></category>',
  );
  await release({ root, output, langs: TWO });
  const page = read(output, "index.de.html");
  expect(page).toContain(
    '<span class="name" lang="en"><a href="routing.pdf" hreflang="en">Routes<',
  );
  expect(page).not.toContain("Veraltet");
});

test("no link on the download page leads to a folder or to a list of files", async () => {
  const output = folderWith();
  await release({ root: FIXTURES, output, langs: TWO, baseUrl: "https://heron.example/3" });
  const links = all(read(output, "index.de.html"), /<a href="([^"#]+)"/g);
  expect(links).toContain("https://heron.example/3/de/faq/index.html");
  expect(links.filter((link) => !/\.(pdf|html)$/.test(link))).toEqual([]);
});

test("a manual with no front page has no link to one", async () => {
  const root = folderWith({ "guide.xml": manualPage("") });
  await release({ root, output: path.join(root, "pdf") });
  expect(all(read(root, "pdf/index.html"), /<a href="(\.\.[^"]*)"/g)).toEqual(["../guide.html"]);
});

test("a language with one document in over a hundred is not shown as 0%", async () => {
  const pages = Array.from({ length: 100 }, (_, at) => [`more/page${at}.xml`, manualPage("")]);
  const [root, output] = [manualWith(Object.fromEntries(pages)), folderWith()];
  await release({ root, output, langs: ["ru"] });
  expect(read(output, "index.html")).toContain("&lt;1% translated");
});

test("a control character in a file's name leaves the list of links and the metadata well-formed", async () => {
  const [root, output] = [manualWith({ "a\x01b.html": "<p>No title</p>" }), folderWith()];
  await release({ root, output, langs: ["en"] });
  const [metadata] = /<x:xmpmeta[^]*<\/x:xmpmeta>/.exec(read(output, "a\x01b.pdf"));
  expect(read(output, "pdfs.list")).toContain('page="/routing"');
  for (const xml of [read(output, "pdfs.list"), metadata]) {
    expect(xml.replaceAll("\n", "")).not.toMatch(/\p{Cc}/u);
  }
  expectConsistent(output);
});

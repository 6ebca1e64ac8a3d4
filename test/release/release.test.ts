import {
  chmodSync,
  cpSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import path from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { release } from "../../src/index.js";
import { lockFolder } from "../../src/release/lock.js";
import {
  commitAll,
  edit,
  filesIn,
  FIXTURES,
  folderWith,
  manualPage,
  manualWith,
  PROJECT,
  writeFiles,
} from "../support/files.js";
import { inspect } from "../support/inspect.js";
import { checksumsIn, expectConsistent, manifestOf } from "../support/release.js";

const read = (folder, name) => readFileSync(path.join(folder, name), "utf8");

const stamps = (folder) =>
  filesIn(folder).map((name) => [name, statSync(path.join(folder, name)).mtimeMs]);
const variantsOf = (folder, id) =>
  manifestOf(folder)
    .documents.find((document) => document.id === id)
    ?.variants.map(({ language }) => language);
const TWO = ["en", "de"];

let first;
beforeAll(async () => {
  first = folderWith();
  expect(await release({ root: FIXTURES, output: first, langs: TWO })).toMatchObject({
    ok: true,
    published: true,
  });
});

/** A copy of last night's release. */
function lastNight(files = {}) {
  const output = folderWith(files);
  cpSync(first, output, { recursive: true });
  return output;
}

test("publishes books, a mirror of the tree, type maps and a manifest", async () => {
  expectConsistent(first);
  expect(filesIn(first)).toEqual(
    expect.arrayContaining([
      "manual.en.pdf",
      "manual.de.pdf",
      "manual.var",
      "mod/core.pdf",
      "mod/core.de.pdf",
      "sitemap.pdf",
      "index.html",
    ]),
  );
  const [, german] = manifestOf(first).documents.find(({ id }) => id === "mod/core").variants;
  const { pages } = await inspect(path.join(first, german.file));
  expect(german).toMatchObject({
    language: "de",
    title: "Heron-Kern",
    outdated: true,
    pages: pages.length,
  });
  expect(read(first, "mod/core.var")).toContain(
    "URI: core.de.pdf\nContent-Type: application/pdf\nContent-Language: de\n",
  );
  expect(read(first, "index.html")).toContain("16% translated");
});

test("a night with no change rewrites nothing, even with no cache and in another checkout", async () => {
  const output = lastNight();
  const before = stamps(output);
  expect(await release({ root: manualWith(), output, langs: TWO, cache: false })).toMatchObject({
    published: true,
    written: [],
    removed: [],
  });
  expect(stamps(output)).toEqual(before);
});

test("an edit rewrites its page and the books, and a source that has gone takes its files along", async () => {
  const output = lastNight({ "faq/mine.pdf": "mine", README: "mine" });
  const root = manualWith();
  edit(root, "glossary.xml", "One site", "A site");
  rmSync(path.join(root, "start.xml.de"));
  rmSync(path.join(root, "colophon.xml"));
  const { written, removed } = await release({ root, output, langs: TWO });
  expect(removed).toEqual(["colophon.pdf", "colophon.var", "start.de.pdf"]);
  expect(written.filter((name) => name.endsWith(".pdf"))).toEqual([
    "glossary.pdf",
    "manual.de.pdf",
    "manual.en.pdf",
    "start.pdf",
  ]);
  expectConsistent(output, ["README", "faq/mine.pdf"]);
});

test("a reference that only the whole book shows to be broken is reported", async () => {
  const root = manualWith({
    "colophon.xml": manualPage('<p><a href="routing.html#ordr">a</a></p>'),
  });
  const { diagnostics } = await release({ root, output: folderWith(), langs: ["en"] });
  expect(diagnostics).toContainEqual(
    expect.objectContaining({ code: "broken-reference", file: path.join(root, "colophon.xml") }),
  );
});

test("one language can be added to a release, and a damaged file is replaced", async () => {
  const output = lastNight();
  writeFileSync(path.join(output, "start.de.pdf"), "damaged");
  const { written } = await release({ root: FIXTURES, output, langs: ["de", "fr"] });
  expect(written.filter((name) => name.endsWith(".pdf"))).toEqual([
    "manual.fr.pdf",
    "start.de.pdf",
    "start.fr.pdf",
  ]);
  expect(variantsOf(output, "start")).toEqual(["en", "de", "fr"]);
  expectConsistent(output);
});

describe("half a checkout", () => {
  const without = (...names) => {
    const root = manualWith();
    for (const name of names) rmSync(path.join(root, name), { recursive: true });
    return root;
  };
  const FIVE = ["colophon.xml", "routing.xml", "glossary.xml", "faq/speed.xml", "start.xml.de"];

  test.each([
    ["no sitemap", ["sitemap.xml"], TWO, /had a sitemap.*What would go: sitemap\.pdf\./],
    ["a folder less", ["programs"], TWO, /every document in programs\/.*programs\/herond\.pdf/],
    ["five PDFs less", FIVE, TWO, /5 of 2\d PDFs.*start\.de\.pdf/],
    [
      "a folder of a book's English",
      ["faq"],
      ["de"],
      /manual\.de\.pdf would lose every document in faq\//,
    ],
    [
      "much of a book's English",
      [...FIVE.slice(0, 4), "mod/wader.xml"],
      ["de"],
      /manual\.de\.pdf would lose 5 of \d+ documents/,
    ],
  ])(
    "with %s publishes nothing, even with keepGoing, until it is allowed",
    async (_, names, langs, cause) => {
      const options = { root: without(...names), output: lastNight(), langs, keepGoing: true };
      const refused = await release(options);
      expect(refused).toMatchObject({
        ok: false,
        published: false,
        diagnostics: [{ code: "removals" }],
      });
      expect(refused.diagnostics[0].message).toMatch(cause);
      expect(refused.diagnostics[0].message).toContain("--allow-removals");
      expect(checksumsIn(options.output)).toEqual(checksumsIn(first));

      expect((await release({ ...options, allowRemovals: true })).published).toBe(true);
      expectConsistent(options.output);
      expect(await release({ ...options, cache: false })).toMatchObject({
        published: true,
        written: [],
      });
    },
  );

  test("four PDFs may go unasked", async () => {
    const { removed } = await release({
      root: without(...FIVE.slice(1)),
      output: lastNight(),
      langs: TWO,
    });
    expect(removed.filter((name) => name.endsWith(".pdf"))).toHaveLength(4);
  });

  test("a tenth may go unasked, but no more", async () => {
    const pages = Array.from({ length: 49 }, (_, index) => [`p${index}.xml`, manualPage("")]);
    const [root, output] = [folderWith(Object.fromEntries(pages)), folderWith()];
    await release({ root, output });
    for (const [name] of pages.slice(0, 6)) rmSync(path.join(root, name));
    expect((await release({ root, output })).published).toBe(false);
    writeFiles(root, Object.fromEntries(pages.slice(0, 1)));
    expect((await release({ root, output })).published).toBe(true);
  });

  test("a release with no English PDFs knows what its book was made from", async () => {
    const output = folderWith();
    await release({ root: FIXTURES, output, langs: ["fr"] });
    for (const name of ["sitemap.xml", "mod"]) {
      expect(
        (await release({ root: without(name), output, langs: ["fr"] })).diagnostics,
      ).toMatchObject([{ code: "removals" }]);
    }
  });
});

describe("a run for one language", () => {
  test("leaves another's files and figures alone, though its sources are absent", async () => {
    const [root, output] = [manualWith(), lastNight()];
    for (const name of filesIn(root).filter((each) => each.endsWith(".de"))) {
      rmSync(path.join(root, name));
    }
    const { removed, written } = await release({ root, output, langs: ["fr"] });
    expect([removed, written.filter((name) => name.endsWith(".pdf"))]).toEqual([
      [],
      ["manual.fr.pdf", "start.fr.pdf"],
    ]);
    expect(manifestOf(output).languages).toEqual(manifestOf(first).languages);
    expectConsistent(output);
  });

  test("warns of another's damaged file, which that language's next run replaces", async () => {
    const output = lastNight();
    writeFiles(output, { "start.pdf": "damaged" });
    expect((await release({ root: FIXTURES, output, langs: ["de"] })).diagnostics).toContainEqual(
      expect.objectContaining({ code: "changed-file", file: path.join(output, "start.pdf") }),
    );
    expect((await release({ root: FIXTURES, output, langs: TWO })).written).toContain("start.pdf");
    expectConsistent(output);
  });
});

test.skipIf(process.platform === "win32")(
  "under a strict umask, a replaced file keeps its mode and a new one is as readable as the rest",
  async () => {
    const [root, output] = [manualWith({ "new/deep/a.xml": manualPage("") }), lastNight()];
    chmodSync(path.join(output, "manual.en.pdf"), 0o640);
    chmodSync(path.join(output, "manifest.json"), 0o644);
    const usual = process.umask(0o077);
    await release({ root, output, langs: ["en"] }).finally(() => process.umask(usual));
    const modes = ["manual.en.pdf", "manifest.json", "new", "new/deep", "new/deep/a.pdf"].map(
      (name) => (statSync(path.join(output, name)).mode & 0o777).toString(8),
    );
    expect(modes).toEqual(["640", "644", "755", "755", "644"]);
  },
);

describe("a broken translation", () => {
  const broken = () => manualWith({ "start.xml.de": "<manualpage>" });

  test("leaves last night's release as it was", async () => {
    const output = lastNight();
    const before = stamps(output);
    expect(await release({ root: broken(), output, langs: TWO })).toMatchObject({
      ok: false,
      published: false,
    });
    expect(stamps(output)).toEqual(before);
  });

  test("falls back to English in the book with keepGoing, keeps its own PDF, and the run still fails", async () => {
    const output = lastNight();
    expect(await release({ root: broken(), output, langs: TWO, keepGoing: true })).toMatchObject({
      ok: false,
      published: true,
    });
    expect(read(output, "start.de.pdf")).toBe(read(first, "start.de.pdf"));
    expect((await inspect(path.join(output, "manual.de.pdf"))).text).toContain(
      "englische Fassung First Steps",
    );
    expectConsistent(output);
  });
});

test("with keepGoing, a broken original keeps last night's page and books", async () => {
  const output = lastNight();
  const root = manualWith({ "glossary.xml": "<manualpage>" });
  edit(root, "colophon.xml", "Heron does not exist", "Heron is made up");
  const { written } = await release({ root, output, langs: TWO, keepGoing: true });
  expect(written.filter((name) => name.endsWith(".pdf"))).toEqual(["colophon.pdf"]);
  expect(variantsOf(output, "glossary")).toEqual(["en"]);
  expectConsistent(output);
});

test("an interrupted run leaves the folder as it was", async () => {
  const output = lastNight();
  const before = stamps(output);
  const stop = new AbortController();
  const onProgress = ({ phase }) => phase === "bind" && stop.abort(new Error("enough"));
  await expect(
    release({ root: FIXTURES, output, paper: "letter", signal: stop.signal, onProgress }),
  ).rejects.toThrow("enough");
  expect(stamps(output)).toEqual(before);
  expectConsistent(output);
});

test.each([["en"], ["de"]])(
  "a folder that version 0.1.0 left half moved keeps every PDF through a run for %s",
  async (lang) => {
    const newer = folderWith();
    await release({ root: FIXTURES, output: newer, langs: ["en", "de", "fr"], paper: "letter" });
    const moved = ["manual.en.pdf", "manual.de.pdf", "start.de.pdf", "start.fr.pdf"];
    const output = lastNight({
      ".manual-pdf-journal": JSON.stringify(filesIn(newer)),
      ".manual-pdf-staging-1-x/1": "half",
    });
    for (const name of moved) cpSync(path.join(newer, name), path.join(output, name));
    const root = manualWith({ "glossary.xml": "<manualpage>" });
    await release({ root, output, langs: [lang], keepGoing: lang === "en" });
    expect(filesIn(output)).toEqual([...filesIn(first), "start.fr.pdf"].sort());
    expect(variantsOf(output, "start")).toEqual(["en", "de", "fr"]);
    expectConsistent(output);
  },
);

test("a lock that nobody has touched for a minute is taken over, whatever process it names", async () => {
  const holder = JSON.stringify({ host: "elsewhere", processId: process.pid, since: "then" });
  const output = lastNight({ ".manual-pdf-holder-x": holder, ".manual-pdf-staging-x/1": "half" });
  const lock = path.join(output, ".manual-pdf-lock");
  mkdirSync(lock);
  utimesSync(lock, new Date(), new Date(Date.now() - 60_000));
  expect((await release({ root: FIXTURES, output, langs: ["de"] })).published).toBe(true);
  expectConsistent(output);
});

test("a run that met a live holder is refused, even if that one ends while it waits", async () => {
  const output = folderWith();
  const lock = path.join(output, ".manual-pdf-lock");
  mkdirSync(lock);
  const end = () => rmSync(lock, { recursive: true, force: true });
  // The signal is asked at each look at the lock, so the holder ends right after the first look.
  const signal = { throwIfAborted: () => queueMicrotask(end) };
  await expect(lockFolder(output, signal)).rejects.toThrow("another run has the lock");
});

test("a new revision that changes no source rewrites nothing", async () => {
  const [root, output] = [manualWith(), folderWith()];
  const revision = commitAll(root);
  await release({ root, output, langs: ["fr"] });
  expect((await inspect(path.join(output, "manual.fr.pdf"))).pages[1].text).toContain(
    revision.slice(0, 12),
  );
  expect(read(output, "index.html")).toContain("Licensed under the MIT License");
  commitAll(root);
  expect((await release({ root, output, langs: ["fr"], cache: false })).written).toEqual([]);
});

describe("files that it did not write", () => {
  test.each(["index.html", "manifest.json"])("%s stops the release", async (name) => {
    const output = folderWith({ [name]: "{}" });
    const result = await release({ root: FIXTURES, output, langs: ["fr"] });
    expect(result.diagnostics).toContainEqual(
      expect.objectContaining({ severity: "error", file: path.join(output, name) }),
    );
    expect(readdirSync(output)).toEqual([name]);
    expect(read(output, name)).toBe("{}");
  });

  test("one that was changed by hand stays when its source goes, with a warning", async () => {
    const [root, output] = [manualWith(), lastNight()];
    writeFiles(output, { "start.de.pdf": "mine" });
    rmSync(path.join(root, "start.xml.de"));
    expect((await release({ root, output, langs: TWO })).diagnostics).toContainEqual(
      expect.objectContaining({ code: "changed-file", file: path.join(output, "start.de.pdf") }),
    );
    expect(read(output, "start.de.pdf")).toBe("mine");
  });

  test("nothing is written through a link that leaves the folder", async () => {
    const [output, outside] = [folderWith(), folderWith()];
    symlinkSync(outside, path.join(output, "mod"));
    expect((await release({ root: FIXTURES, output, langs: ["de"] })).published).toBe(false);
    expect(readdirSync(outside)).toEqual([]);
  });
});

test("titles stay text in the index page and in type maps", async () => {
  const root = manualWith({ "start.xml.fr": manualPage("", "&lt;script&gt; (é)&#10;URI: x") });
  const output = folderWith();
  await release({ root, output, langs: ["fr"] });
  expect(read(output, "index.html")).not.toContain("<script>");
  expect(read(output, "start.var")).toContain(
    "Description: &#60;script&#62; &#40;&#233;&#41; URI: x\n",
  );
});

test("a stored manifest of version 1 still opens, and its files are cleared away", async () => {
  const output = folderWith({ "old/gone.pdf": "old" });
  writeFiles(output, {
    "manifest.json": readFileSync(path.join(PROJECT, "fixtures", "manifests", "version-1.json")),
  });
  expect(
    await release({ root: FIXTURES, output, langs: ["en"], allowRemovals: true }),
  ).toMatchObject({
    ok: true,
    removed: ["old/gone.pdf"],
  });
  expectConsistent(output);
});

test("a night with no change does no work, gives the same warnings, and still notices any change", async () => {
  const [root, output] = [manualWith(), folderWith()];
  const night = () => release({ root, output, langs: ["de"] });
  const { diagnostics } = await night();
  expect(await night()).toMatchObject({
    published: true,
    written: [],
    diagnostics,
    parts: { built: 0, cached: 0 },
  });
  for (const [change, file] of [
    [() => writeFiles(root, { "start.xml.de": manualPage("", "Anfang") }), "start.de.pdf"],
    [() => writeFiles(root, { "faq/speed.xml.de": manualPage("") }), "faq/speed.de.pdf"],
    [() => writeFiles(root, { "../NOTICE": "Copyright 2030 The Marsh Trust" }), "manual.de.pdf"],
    [() => writeFiles(output, { "manual.de.pdf": "damaged" }), "manual.de.pdf"],
    [() => rmSync(path.join(output, "SHA256SUMS")), "SHA256SUMS"],
  ]) {
    change();
    expect((await night()).written).toContain(file);
  }
});

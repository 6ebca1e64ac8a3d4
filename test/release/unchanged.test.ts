// A release never takes a change for none. Each change here is seen by one input of a key alone.
import { cpSync, mkdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { release } from "../../src/index.js";
import {
  commitAll,
  edit,
  filesIn,
  FIXTURES,
  folderWith,
  manualPage,
  writeFiles,
} from "../support/files.js";
import { inspect } from "../support/inspect.js";
import { checksumsIn } from "../support/release.js";

afterEach(() => vi.unstubAllEnvs());

const picture = (name) => readFileSync(path.join(FIXTURES, "images", name));
const PICTURES = ["hits.gif", "marsh.jpg"].map(picture);

/** A small checkout behind a link, with two templates that differ in their logos alone. */
function newSite() {
  const template = (logo) => JSON.stringify({ version: 1, logo: { runningHead: logo } });
  const top = folderWith({
    "v0/NOTICE": "Copyright 2000 The Marsh Trust",
    "v0/manual/sitemap.xml":
      '<sitemap><title>All</title><category id="c"><title>Guide</title><page href="a.html">A</page></category></sitemap>',
    "v0/manual/a.xml": manualPage(
      '<p>Text. <a href="https://a.example/">x</a> <module>core</module></p>',
    ),
    "v0/manual/a.xml.de": manualPage("<p>Text.</p>"),
    "v0/manual/b.xml": manualPage('<p>Text. <img src="images/p.gif" alt="p"/></p>'),
    "v0/manual/images/p.gif": PICTURES[0],
    "v0/manual/images/feather.png": picture("stages.png"),
    "v0/manual/style/lang/de.xml": "<language><messages></messages></language>",
    "v0/manual/style/version.ent": '<!ENTITY httpd.major "1"><!ENTITY httpd.docs "1">',
    "t0.json": template("logo0"),
    "t1.json": template("logo1"),
    logo0: PICTURES[0],
    logo1: PICTURES[1],
  });
  symlinkSync("v0", path.join(top, "current"));
  const root = path.join(top, "current", "manual");
  return { top, root, options: { root, template: path.join(top, "t0.json"), allowRemovals: true } };
}

const message =
  (id) =>
  ({ root }, n) =>
    edit(
      root,
      "style/lang/de.xml",
      "</messages>",
      `<message id="${id}">${id} ${n}</message></messages>`,
    );
const option =
  (name, valueOf) =>
  ({ options }, n) =>
    (options[name] = valueOf(n, options[name]));

/** Takes a file in turn from two pictures. */
function swapPicture(folder, name) {
  const isFirst = readFileSync(path.join(folder, name)).equals(PICTURES[0]);
  writeFiles(folder, { [name]: PICTURES[Number(isFirst)] });
}

/** `n` is a number that no earlier change has had. */
const CHANGES = {
  "a source": ({ root }, n) => edit(root, "a.xml", "Text.", `Text. ${n}`),
  "a picture": ({ root }) => swapPicture(root, "images/p.gif"),
  "a new translation": ({ root }, n) => writeFiles(root, { "b.xml.de": manualPage(`${n}`) }),
  "a document that comes, and turns into other XML": async ({ root }, n, night) => {
    writeFiles(root, { [`n${n}.xml`]: manualPage("") });
    await night();
    writeFiles(root, { [`n${n}.xml`]: "<project/>" });
  },
  "a file that becomes a folder": async ({ root }, n, night) => {
    writeFiles(root, { [`f${n}`]: "" });
    await night();
    rmSync(path.join(root, `f${n}`));
    writeFiles(root, { [`f${n}/c.xml`]: manualPage("") });
  },
  "a message of the cover": message("documentation"),
  "a message of the copyright page": message("typesetin"),
  "a message above a chapter": message("inenglish"),
  "a message of the running foot": message("pageofpages"),
  "the version": ({ root }, n) => edit(root, "style/version.ent", 'major "', `major "${n}`),
  "the notice above the root": ({ top }, n) => edit(top, "current/NOTICE", "Marsh", `Marsh ${n}`),
  "the top of the checkout": async ({ root }, _, night) => {
    mkdirSync(path.join(root, ".git"));
    await night();
    rmSync(path.join(root, ".git"), { recursive: true });
  },
  "the cover's emblem": async ({ root }, _, night) => {
    rmSync(path.join(root, "images", "feather.png"));
    await night();
    writeFiles(root, { "images/feather.png": picture("stages.png") });
  },
  "a link above the root": ({ top }, n) => {
    cpSync(path.join(top, "current/"), path.join(top, `v${n}`), {
      recursive: true,
      dereference: true,
    });
    edit(top, `v${n}/manual/b.xml`, "Text.", `Text. ${n}`);
    rmSync(path.join(top, "current"));
    symlinkSync(`v${n}`, path.join(top, "current"));
  },
  "the template": option("template", (_, old) => old.replace(/\d(?=\.json)/, (digit) => 1 - digit)),
  "the watermark": option("watermark", (n) => `Draft ${n}`),
  "the base URL": option("baseUrl", (n) => `https://${n}.example/`),
  "the date": (_, n) => vi.stubEnv("SOURCE_DATE_EPOCH", `${n}00000`),
  "the languages": async ({ root }, n, night) => {
    edit(root, "b.xml", "Text.", `Text. ${n}`);
    await night(["de"]);
    await night(["en"]);
  },
};

test("after any changes, a release into the old folder equals one into an empty folder", async () => {
  // With one date and no revision, even the bytes must be equal.
  vi.stubEnv("SOURCE_DATE_EPOCH", "1");
  const site = newSite();
  const [output, cacheDir] = [folderWith(), folderWith()];
  const names = Object.keys(CHANGES);
  const orders = fc.sample(fc.shuffledSubarray(names, { minLength: names.length }), {
    seed: Number(process.env.FUZZ_SEED ?? 1),
    numRuns: process.env.FUZZ_RUNS ? 5 : 1,
  });
  await release({ ...site.options, output, cacheDir });
  for (const [index, name] of orders.flat().entries()) {
    const night = async (langs = undefined) => {
      const [before, empty] = [checksumsIn(output), folderWith()];
      const results = await Promise.all([
        release({ ...site.options, langs, output, cacheDir }),
        release({ ...site.options, langs, output: empty, cache: false }),
      ]);
      expect(results, name).toMatchObject([{ ok: true }, { ok: true }]);
      const [kept, fresh] = [checksumsIn(output), checksumsIn(empty)];
      if (!langs) expect(kept, name).toEqual(fresh);
      for (const file of filesIn(empty).filter((each) => each.endsWith(".pdf"))) {
        expect(kept[file], `${name}: ${file}`).toBe(fresh[file]);
      }
      return before;
    };
    const before = checksumsIn(output);
    await CHANGES[name](site, index + 2, night);
    const last = await night();
    expect([before, last], `${name} changes nothing`).not.toEqual(
      Array(2).fill(checksumsIn(output)),
    );
  }
});

test("with no cache and today's date, a message of the cover rewrites its book alone", async () => {
  const [site, output] = [newSite(), folderWith()];
  await release({ ...site.options, output, cache: false });
  message("documentation")(site, 7);
  vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 48 * 3600_000 });
  const { written } = await release({ ...site.options, output, cache: false }).finally(
    vi.useRealTimers,
  );
  expect(written.filter((name) => name.endsWith(".pdf"))).toEqual(["manual.de.pdf"]);
  expect((await inspect(path.join(output, "manual.de.pdf"))).pages[0].text).toContain(
    "documentation 7",
  );
});

test("two folders that share a cache each know that nothing has changed", async () => {
  const [{ options }, cacheDir] = [newSite(), folderWith()];
  const outputs = [folderWith(), folderWith()];
  await release({ ...options, output: outputs[0], cacheDir });
  // Its PDFs get another date, and so its manifest differs.
  vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 5000 });
  await release({ ...options, output: outputs[1], cacheDir }).finally(vi.useRealTimers);
  for (const output of outputs) {
    expect((await release({ ...options, output, cacheDir })).parts).toEqual({
      built: 0,
      cached: 0,
    });
  }
});

test("the copyright page has the revision of a root that is a link into a checkout", async () => {
  const [{ top }, elsewhere, output] = [newSite(), folderWith(), folderWith()];
  const revision = commitAll(path.join(top, "v0"));
  const root = path.join(elsewhere, "manual");
  symlinkSync(path.join(top, "v0", "manual"), root);
  await release({ root, output, langs: ["en"] });
  expect((await inspect(path.join(output, "manual.en.pdf"))).pages[1].text).toContain(
    revision.slice(0, 12),
  );
});

test("a source that is edited during a release is printed by the next", async () => {
  const root = folderWith({ "a.xml": manualPage("<p>Before</p>") });
  const options = { root, output: folderWith(), cacheDir: folderWith() };
  // By the time the document's own PDF is merged, its source has been read.
  const onProgress = ({ phase, file }) => {
    if (phase === "bind" && file === "a.pdf") edit(root, "a.xml", "Before", "After");
  };
  await release({ ...options, onProgress });
  expect((await release(options)).written).toContain("a.pdf");
  expect((await inspect(path.join(options.output, "a.pdf"))).text).toContain("After");
});

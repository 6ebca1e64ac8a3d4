import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readFileSync, renameSync, rmSync } from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { book } from "../../src/index.js";
import {
  commitAll,
  edit,
  FIXTURES,
  folderWith,
  manualPage,
  manualWith,
  writeFiles,
} from "../support/files.js";
import { render } from "../support/inspect.js";
import { cli, MARGINS, printBody, printBook, printFile } from "../support/print.js";

/** The heights of the bars, and of the marks of removals, in a page's outer margin. */
async function marksOn(page, x = 595.28 - MARGINS.outer + 5) {
  const { inkIn } = await render(page);
  const hasBar = (y) => inkIn(x - 0.5, y - 6, 1, 7) > 0.9;
  return {
    barred: page.lines.filter(({ y }) => hasBar(y)).map(({ text }) => text),
    hasWedge: inkIn(x + 2.5, 60, 1.5, 730) > 0,
  };
}

async function sincePage(before, now) {
  const [old, folder] = [before, now].map((body) => folderWith({ "a.xml": manualPage(body) }));
  return printFile(path.join(folder, "a.xml"), { since: old });
}

test("after any edits, exactly the edited blocks are marked, and no text moves", async () => {
  const kinds = {
    paragraph: (texts) => texts.map((text) => `<p>${text}</p>`).join(""),
    list: (texts) => `<ul>${texts.map((text) => `<li>${text}</li>`).join("")}</ul>`,
    table: (texts) => `<table>${texts.map((text) => `<tr><td>${text}</td></tr>`).join("")}</table>`,
    listing: (texts) => `<pre>${texts.join("\n")}</pre>`,
  };
  const edits = fc.array(fc.constantFrom("keep", "keep", "change", "add", "remove"), {
    minLength: 1,
    maxLength: 5,
  });
  const blocks = fc.array(fc.tuple(fc.constantFrom(...Object.keys(kinds)), edits), {
    minLength: 1,
    maxLength: 4,
  });
  const property = fc.asyncProperty(blocks, async (plan) => {
    const version = (word) =>
      plan
        .map(([kind, steps], block) =>
          kinds[kind]([
            `k${block}`,
            ...steps.flatMap((step, at) => word(step, `${block}x${at}`) ?? []),
          ]),
        )
        .join("");
    const before = version((step, id) => (step === "add" ? undefined : `k${id}`));
    const now = version((step, id) => ({ keep: `k${id}`, change: `n${id}`, add: `n${id}` })[step]);
    const [page] = (await sincePage(before, now)).pages;
    const bare = (text) => text.replace("• ", "");
    expect((await marksOn(page)).barred.map(bare)).toEqual(now.match(/n\dx\d/g) ?? []);
    expect(page.lines).toEqual((await printBody(now)).pages[0].lines);
  });
  await fc.assert(property, { seed: 1, numRuns: 15 });
});

test.each([
  [
    "a link's address",
    '<p><a href="https://a.example/">x</a></p>',
    '<p><a href="https://b.example/">x</a></p>',
    "x1",
  ],
  [
    "a note that becomes a warning",
    "<note><title>x</title></note>",
    '<note type="warning"><title>x</title></note>',
    "x",
  ],
  ["bullets that become numbers", "<ul><li>x</li></ul>", "<ol><li>x</li></ol>", "1. x"],
])("%s is a change", async (_, before, now, line) => {
  const [page] = (await sincePage(`<p>a</p>${before}`, `<p>a</p>${now}`)).pages;
  expect((await marksOn(page)).barred).toEqual([line]);
});

test("bars, a redline and an excerpt of one change do not take each other's chapters from the cache", async () => {
  const options = {
    since: manualWith(),
    root: manualWith(),
    only: ["routing"],
    cacheDir: folderWith(),
  };
  edit(options.root, "routing.xml", "three decisions", "four decisions");
  const textOf = async (more) => (await printBook({ ...options, ...more })).text;
  expect(await textOf({})).not.toContain("three four decisions");
  expect(await textOf({ redline: true })).toMatch(/three four decisions.*A healthy site/);
  expect(await textOf({ redline: true, onlyChanged: "sections" })).not.toContain("A healthy site");
});

test("a removal leaves a mark and no bar", async () => {
  const [page] = (await sincePage("<p>a</p><p>b</p><p>c</p>", "<p>a</p><p>c</p>")).pages;
  expect(await marksOn(page)).toEqual({ barred: [], hasWedge: true });
});

test("white space, comments, the encoding, the order of directives and the version are no change", async () => {
  const [since, root] = [manualWith(), manualWith()];
  for (const folder of [since, root]) {
    edit(folder, "glossary.xml", "One site", "Café &httpd.patch; site");
  }
  edit(since, "style/version.ent", '"4"', '"2"');
  edit(root, "glossary.xml", "Café ", "<!-- new -->Café\n   ");
  const text = (name) => readFileSync(path.join(root, name), "utf8");
  const directives = text("mod/core.xml").match(/<directivesynopsis[^]*?<\/directivesynopsis>/g);
  writeFiles(root, {
    "mod/core.xml": text("mod/core.xml").replace(
      /<directivesynopsis[^]*?<\/directivesynopsis>/g,
      () => directives.pop(),
    ),
    "glossary.xml": Buffer.from(
      `\ufeff${text("glossary.xml").replace(/<\?xml .*?\?>/, "")}`,
      "utf16le",
    ),
  });
  const pdf = await printBook({ root, since });
  expect(pdf.result.changes).toEqual([]);
  expect(pdf.pages[(await pdf.destination("changes")).page].text).toContain(
    "Changes since 3.1.2 Nothing",
  );
});

describe("an edition against a git revision", () => {
  const module = (name, ...directives) =>
    `<modulesynopsis><name>${name}</name><status>Base</status>${directives.map(([directive, value]) => `<directivesynopsis><name>${directive}</name><default>${directive} ${value}</default></directivesynopsis>`).join("")}</modulesynopsis>`;
  let root;
  beforeAll(() => {
    root = manualWith({
      "mod/mod_a.xml": module("mod_a", ["Depth", 1], ["Rover", 1], ["Stays", 1]),
      "mod/mod_b.xml": module("mod_b", ["Lost", 1]),
    });
    commitAll(root);
    writeFiles(root, {
      "mod/mod_a.xml": module("mod_a", ["Depth", 2], ["Stays", 1]),
      "mod/mod_c.xml": module("mod_c", ["Fresh", 1], ["Rover", 1]),
    });
    rmSync(path.join(root, "mod/mod_b.xml"));
    renameSync(path.join(root, "colophon.xml"), path.join(root, "about.xml"));
    edit(root, "sitemap.xml", "colophon.html", "about.html");
  });

  test.each([false, true])(
    "lists what changed, defaults first, with links (only changed: %s)",
    async (onlyChanged) => {
      const status = () =>
        execFileSync("git", ["status", "--porcelain"], { cwd: root, encoding: "utf8" });
      const before = status();
      const pdf = await printBook({ root, since: "HEAD", onlyChanged });
      expect(pdf.result.changes).toEqual([
        { change: "moved", kind: "document", id: "about", from: "colophon" },
        { change: "changed", kind: "document", id: "mod/mod_a" },
        { change: "removed", kind: "document", id: "mod/mod_b" },
        { change: "added", kind: "document", id: "mod/mod_c" },
        {
          change: "changed",
          kind: "directive",
          id: "mod/mod_a:depth",
          fields: { default: { old: "Depth 1", new: "Depth 2" } },
        },
        { change: "added", kind: "directive", id: "mod/mod_c:fresh" },
        { change: "moved", kind: "directive", id: "mod/mod_c:rover", from: "mod/mod_a:rover" },
        { change: "removed", kind: "directive", id: "mod/mod_b:lost" },
      ]);
      const chapter = pdf.pages[(await pdf.destination("changes")).page];
      expect(chapter.text).toMatch(
        /^Changes since HEAD • A bar .*? Changed defaults .*? Depth .*?Depth 1 Depth 2/,
      );
      expect(chapter.links[0].target).toEqual(await pdf.destination("mod/mod_a:depth"));
      expect(pdf.pages[0].text).toContain("Changes since HEAD");
      expect(pdf.pages[2].text).toMatch(/mod_a.\(changed\) .* mod_c.\(new\)/);
      expect((await pdf.destination("glossary")) === null).toBe(onlyChanged);
      expect(status()).toBe(before);
    },
  );

  test("has its bars in the outer margin of a left-hand page", async () => {
    const pdf = await printBook({ root, since: "HEAD", duplex: true, only: ["mod/mod_a"] });
    const page = pdf.pages[(await pdf.destination("mod/mod_a")).page];
    expect(page.index % 2).toBe(1);
    expect((await marksOn(page, MARGINS.outer - 5)).barred).toEqual(["Default Depth 2"]);
  });

  test.each(["v9", "--output=x", "$(touch x)", "HEAD:mod"])("refuses %s", async (since) => {
    const { diagnostics } = await book({ root, since, output: folderWith() });
    expect(diagnostics).toMatchObject([
      { code: "since", message: expect.stringContaining("no revision") },
    ]);
    expect(existsSync(path.join(root, "x"))).toBe(false);
  });

  test("outside git, tells how to get a Subversion revision", async () => {
    const { diagnostics } = await book({
      root: manualWith(),
      since: "r1234",
      output: folderWith(),
    });
    expect(diagnostics).toMatchObject([
      { code: "since", message: expect.stringContaining('"svn export -r 1234 . DIR"') },
    ]);
  });

  test("says so if git is missing, or a folder is no manual", () => {
    expect(
      cli(["book", "--root", root, "--since", "HEAD"], { env: { PATH: "" } }).stderr,
    ).toContain("is not installed");
    expect(cli(["book", "--root", root, "--since", folderWith()]).stderr).toContain(
      "holds no manual",
    );
  });
});

test("a broken file in the old version is a warning, and the cache follows that version", async () => {
  const since = manualWith({ "glossary.xml": "<manualpage>" });
  await printBook({ since, warnings: ["since"] });
  cpSync(path.join(FIXTURES, "glossary.xml"), path.join(since, "glossary.xml"));
  expect((await printBook({ since })).result.changes).toEqual([]);
  edit(since, "glossary.xml", "One site", "A site");
  expect((await printBook({ since })).result.changes).toEqual([
    { change: "changed", kind: "document", id: "glossary" },
  ]);
});

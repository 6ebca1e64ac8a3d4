import { renameSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { check } from "../../src/index.js";
import {
  commitAll,
  edit,
  folderWith,
  manualPage,
  manualWith,
  writeFiles,
} from "../support/files.js";
import { git, mirrorRevision } from "../support/history.js";
import { cli, printBook, printFile } from "../support/print.js";

const directive = (name, inner = "") =>
  `<directivesynopsis><name>${name}</name>${inner}</directivesynopsis>`;
const module = (name, ...inner) =>
  `<modulesynopsis><name>${name}</name><status>Base</status>${inner.join("")}</modulesynopsis>`;
const usage = (text) => `<usage><p>${text}</p></usage>`;
const section = (id, text) =>
  `<section id="${id}"><title>About ${id}</title><p>${text}</p></section>`;

describe("a module whose text changed", () => {
  const versions = () => {
    const since = manualWith({
      "mod/mod_a.xml": module(
        "mod_a",
        section("calm", "Calm text."),
        section("busy", "It is slow at night."),
        section("past", "Bygone text."),
        directive("Quiet", usage("Quiet text.")),
        directive("Loud", usage("It is soft by day.")),
        directive("Lost", usage("Lost text.")),
      ),
    });
    const root = manualWith({
      "mod/mod_a.xml": module(
        "mod_a",
        section("calm", "Calm text."),
        section("busy", 'It is fast at night. See <a href="#calm">calm</a>.'),
        directive("Quiet", usage("Quiet text.")),
        directive("Loud", usage("It is hard by day.")),
        directive(
          "Fresh",
          "<description>Airs the room</description><compatibility>From 3.1 on</compatibility>",
        ),
      ),
    });
    return { since, root };
  };

  test("has each changed directive and section in the chapter, with its page", async () => {
    const pdf = await printBook(versions());
    expect(pdf.result.changes).toContainEqual({
      change: "changed",
      kind: "directive",
      id: "mod/mod_a:loud",
      fields: {},
    });
    const chapter = pdf.pages[(await pdf.destination("changes")).page];
    const folio = async (anchor) =>
      pdf.pages[(await pdf.destination(`mod/mod_a:${anchor}`)).page].label;
    expect(chapter.text).toContain(
      `About busy ${await folio("busy")} About past (removed) Loud ${await folio("loud")}`,
    );
    expect(chapter.text).toContain("Fresh mod_a Airs the room From 3.1 on");
    expect(chapter.text).toContain("Removed directives Directive Module Lost mod_a");
    expect(chapter.text).not.toMatch(/calm|Quiet/);
  });

  test("gives only those to an edition of changed sections, whose other links go to the website", async () => {
    const pdf = await printBook({ ...versions(), onlyChanged: "sections", redline: true });
    for (const text of [
      "Module mod_a",
      "It is slow fast at",
      "Bygone text.",
      "It is soft hard by",
      "Lost text.",
    ]) {
      expect(pdf.text).toContain(text);
    }
    expect(pdf.text).not.toMatch(/Calm text|Quiet/);
    expect(pdf.links.find(({ text }) => text === "calm").url).toMatch(/mod_a\.html#calm$/);
    expect(await pdf.destination("mod/mod_a:lost")).toBeNull();
  });
});

test("a directive that left for a module that is not printed has moved, and is not removed", async () => {
  const since = manualWith({
    "mod/mod_a.xml": module("mod_a", directive("Rover")),
    "mod/mod_b.xml": module("mod_b"),
  });
  const root = manualWith({
    "mod/mod_a.xml": module("mod_a"),
    "mod/mod_b.xml": module("mod_b", directive("Rover")),
  });
  const moved = [
    { change: "moved", kind: "directive", id: "mod/mod_b:rover", from: "mod/mod_a:rover" },
  ];
  const pdfs = [
    await printBook({ root, since, only: ["mod/mod_a"] }),
    await printFile(path.join(root, "mod/mod_a.xml"), { since }),
  ];
  for (const { result } of pdfs) {
    expect(result.changes.filter(({ kind }) => kind === "directive")).toEqual(moved);
  }
});

test("page finds that its document has moved", async () => {
  const [since, root] = [manualWith(), manualWith()];
  renameSync(path.join(root, "colophon.xml"), path.join(root, "about.xml"));
  const { result } = await printFile(path.join(root, "about.xml"), { since });
  expect(result.changes).toEqual([
    { change: "moved", kind: "document", id: "about", from: "colophon" },
  ]);
});

test("a name in another letter case is no changed default, but a value is", async () => {
  const version = (name, value) =>
    manualWith({
      "mod/mod_a.xml": module(
        "mod_a",
        directive(name, `<default>${name} 1</default>`),
        directive("Home", `<default>Home ${value}</default>`),
      ),
    });
  const { result } = await printBook({
    since: version("MaxIdle", "/Srv"),
    root: version("MAXIdle", "/srv"),
    only: ["mod/mod_a"],
  });
  const withDefault = result.changes.filter(({ fields }) => fields?.default);
  expect(withDefault.map(({ id }) => id)).toEqual(["mod/mod_a:home"]);
});

test("a clean checkout has no changes, with an included file, a filtered picture and a submodule", async () => {
  const inner = folderWith({ "inner.xml": manualPage("<p>In a submodule.</p>", "Inner") });
  commitAll(inner);
  const root = manualWith({
    "sample.conf": "Listen 80",
    "dot.svg":
      '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><rect width="9" height="9" fill="red"/></svg>',
    ".gitattributes": "*.svg filter=paint",
    "extra.xml": `<!DOCTYPE manualpage [<!ENTITY sample SYSTEM "sample.conf">]>${manualPage('<pre>&sample;</pre><p><img src="dot.svg" alt="A dot"/></p>')}`,
  });
  git(root, "init", "-q");
  git(root, "config", "filter.paint.clean", "sed s/red/tan/");
  git(root, "config", "filter.paint.smudge", "sed s/tan/red/");
  git(root, "-c", "protocol.file.allow=always", "submodule", "add", inner, "more");
  commitAll(root);
  const only = ["extra", "more/inner"];
  expect((await printBook({ root, since: "HEAD", only })).result.changes).toEqual([]);
  writeFiles(root, { "sample.conf": "Listen 81" });
  expect((await printBook({ root, since: "HEAD", only })).result.changes).toEqual([
    { change: "changed", kind: "document", id: "extra" },
  ]);
});

describe("a translation that is behind", () => {
  const contexts = (...names) =>
    `<contextlist>${names.map((name) => `<context>${name}</context>`).join("")}</contextlist>`;
  const withDefaults = (...pairs) =>
    pairs.map(([name, value]) => directive(name, `<default>${value}</default>`));
  const english = (limit) =>
    module(
      "mod_a",
      directive(
        "Limit",
        `<default>Limit ${limit}</default>${contexts("server config", "directory")}`,
      ),
      ...withDefaults(
        ["Spaced", 'Spaced "a b"'],
        ["Stack", "65536 on NetWare; varies elsewhere"],
        ["Mode", "Mode on for one, off for two"],
      ),
    );
  const german = `<!-- English Revision: 120:150 (outdated) -->${module(
    "mod_a",
    directive("Limit", `<default>Limit 0</default>${contexts("server config")}`),
    ...withDefaults(
      ["Spaced", "Spaced  A B"],
      ["Stack", "65536 unter NetWare, sonst anders"],
      ["Mode", "Mode on für eins, off für zwei"],
    ),
  )}`;
  const files = { "mod/mod_a.xml": english(1024), "mod/mod_a.xml.de": german };

  test("has the current value beside each stale one, also in the quick reference", async () => {
    const pdf = await printBook({
      root: manualWith(files),
      lang: "de",
      only: ["mod/mod_a", "mod/quickreference"],
    });
    const textOf = async (name) => pdf.pages[(await pdf.destination(name)).page].text;
    const own = await textOf("mod/mod_a:limit");
    expect(own).toContain("Limit 0 Aktueller Wert: Limit 1024");
    expect(own.match(/Aktueller Wert/g)).toHaveLength(2);
    expect(pdf.text).toMatch(/Current value \(Default\): Limit 1024/);
  });

  test("lists the changes of the English fields", async () => {
    const since = manualWith({ ...files, "mod/mod_a.xml": english(0) });
    const { result } = await printBook({
      root: manualWith(files),
      since,
      lang: "de",
      only: ["mod/mod_a"],
    });
    expect(result.changes).toContainEqual({
      change: "changed",
      kind: "directive",
      id: "mod/mod_a:limit",
      fields: { default: { old: "Limit 0", new: "Limit 1024" } },
    });
  });

  test("is listed by check, with a command that shows what changed in the English", async () => {
    const root = manualWith({ ...files, "mod/mod_a.xml": english(0) });
    mirrorRevision(root, 110);
    edit(root, "mod/mod_a.xml", "Limit 0", "Limit 1024");
    mirrorRevision(root, 150);

    const { outdated } = await check({ root, lang: ["de"] });
    expect(outdated.find(({ id }) => id === "mod/mod_a")).toMatchObject({
      language: "de",
      revision: "r120",
      fields: [
        { directive: "Limit", field: "default", translated: "Limit 0", current: "Limit 1024" },
        { directive: "Limit", field: "context", current: "server config, directory" },
      ],
    });
    const { stdout, stderr } = cli(["check", "--lang", "de"], { cwd: root });
    const [, command] = /manual-pdf (page mod\/mod_a.*)/.exec(stdout + stderr);
    const run = cli([...command.split(" "), "--json", "-o", folderWith()], { cwd: root });
    expect(JSON.parse(run.stdout).changes.at(-1).fields).toEqual({
      default: { old: "Limit 0", new: "Limit 1024" },
    });
  });
});

describe("two versions of a module's own manual", () => {
  const compared = (before, now, options = {}) =>
    printBook({ since: folderWith(before), root: folderWith(now), ...options });

  test("only a default that differs in more than notation is under Changed defaults", async () => {
    const version = (defaults) => ({
      "mod_a.xml": module(
        "mod_a",
        ...Object.entries(defaults).map(([name, value]) =>
          directive(name, `<default>${value}</default>`),
        ),
      ),
    });
    const { text } = await compared(
      version({ Burst: "3", Gate: "Gate on", Path: "Path /Srv", Root: "Root /srv" }),
      version({ Burst: "Burst 3", Gate: "Gate On", Path: "Path /srv", Root: 'Root "/srv"' }),
    );
    const [, defaults, others] = text.split(/Changed defaults|Other changes to|Changed modules/);
    const namesIn = (table) => [...new Set(table.match(/Burst|Gate|Path|Root/g))];
    expect(namesIn(defaults)).toEqual(["Path"]);
    expect(namesIn(others)).toEqual(["Burst", "Gate", "Root"]);
  });

  test("a directive that moved is compared with its earlier self", async () => {
    const gate = (count) => directive("Gate", usage(`It waits for ${count} seconds at the most.`));
    const pdf = await compared(
      { "mod_a.xml": module("mod_a", gate("ten")), "mod_b.xml": module("mod_b") },
      { "mod_a.xml": module("mod_a"), "mod_b.xml": module("mod_b", gate("two")) },
      { redline: true },
    );
    const { page } = await pdf.destination("mod_b:gate");
    expect(pdf.pages[page].text).toContain("It waits for ten two seconds at the most.");
  });

  test("a listed module that was removed is a change", async () => {
    const kept = { "mod_a.xml": module("mod_a") };
    const { result } = await compared({ ...kept, "mod_b.xml": module("mod_b") }, kept, {
      modules: ["mod_a", "mod_b"],
      warnings: ["unknown-module"],
    });
    expect(result.changes).toEqual([{ change: "removed", kind: "document", id: "mod_b" }]);
  });

  test("an edition with no changes names its fonts", async () => {
    const files = { "mod_a.xml": module("mod_a") };
    expect((await compared(files, files, { onlyChanged: true })).text).toContain("Set in Source");
  });
});

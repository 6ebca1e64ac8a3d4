import { spawnSync } from "node:child_process";
import {
  chmodSync,
  existsSync,
  readdirSync,
  readFileSync,
  renameSync,
  statSync,
  symlinkSync,
} from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import {
  edit,
  FIXTURES,
  folderWith,
  manualPage,
  manualWith,
  PROJECT,
  writeFiles,
} from "../support/files.js";
import { svg } from "../support/figures.js";
import { inspect } from "../support/inspect.js";
import { cli, MAIN, startCli } from "../support/print.js";

const GLOSSARY = path.join(FIXTURES, "glossary.xml");

describe("finding things", () => {
  test("a name is found in the root, which is found below the working directory", () => {
    const cwd = path.dirname(path.dirname(manualWith({}, path.join("docs", "manual"))));
    expect(cli(["page", "core.xml", "--lang", "de"], { cwd })).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^Wrote core\.de\.pdf: 1 page, \d+ kB, [\d.]+ s, 1 warning\n$/),
    });
    expect(cli(["book"], { cwd: path.join(cwd, "docs", "manual", "mod") }).stdout).toMatch(
      /^Wrote manual\.en\.pdf/,
    );
  });

  test("several files go into a folder, and paths may have spaces and other scripts", () => {
    const root = manualWith(
      { "書 類.xml": manualPage('<p><img src="images/hits.gif" alt="x"/></p>') },
      "mein Händbuch #1",
    );
    const output = path.join(folderWith(), "выход");
    const run = cli([
      "page",
      path.join(root, "書 類.xml"),
      path.join(root, "start.xml.fr"),
      "-o",
      output,
      "--strict",
    ]);
    expect(run.status).toBe(0);
    expect(readdirSync(output).sort()).toEqual(["start.fr.pdf", "書 類.pdf"]);
  });
});

test("the compiled code loads its readers of HTML and SVG", async () => {
  const cwd = folderWith({
    "a.html": `<h1>T</h1>${svg('<title>A</title><text y="20">Pond</text>')}`,
  });
  expect(cli(["page", "a.html", "--strict"], { cwd }).status).toBe(0);
  expect((await inspect(path.join(cwd, "a.pdf"))).text).toContain("Pond");
});

describe("what it says", () => {
  test("--help has examples", () => {
    for (const command of [[], ["page"], ["book"], ["release"], ["check"]]) {
      expect(cli([...command, "--help"])).toMatchObject({
        status: 0,
        stdout: expect.stringContaining("Examples:\n  manual-pdf"),
      });
    }
  });

  test("an error has its position and its source line, and no stack or colour", () => {
    const cwd = folderWith({ "a.xml": "<manualpage>\n  <p>R & D</p>" });
    const run = cli(["page", "a.xml"], { cwd });
    expect(run.status).toBe(1);
    expect(run.stderr).toMatch(/^a\.xml:2:8: error: a bare "&".*\n {4}<p>R & D<\/p>\n {9}\^\n$/);
  });

  test("an internal error has its stack, which source maps turn into lines of the source", () => {
    const cwd = folderWith({
      "fault.cjs": 'Intl.Collator = function () { throw new RangeError("a bug"); };',
    });
    const run = cli(["page", path.join(FIXTURES, "mod", "core.xml"), "--no-cache"], {
      cwd,
      env: { NODE_OPTIONS: "--enable-source-maps --require ./fault.cjs" },
    });
    expect(run.status).toBe(1);
    expect(run.stderr).toMatch(
      /error: internal error: a bug\n {2}RangeError[^]*src.read.files.language\.ts:\d+/,
    );
  });

  test("the README's first command ends with no warning", () => {
    const { status, stdout } = cli(["book", "--root", FIXTURES]);
    expect([status, stdout]).toEqual([
      0,
      expect.stringMatching(/^Wrote manual.en.pdf.* 0 warnings/),
    ]);
  });

  test("a build sums up its warnings, and --strict fails on them", () => {
    const root = manualWith({
      "colophon.xml": manualPage('<p><a href="gone.html">x</a></p>'.repeat(50)),
      "stray.xml": manualPage("<p>No sitemap lists this.</p>"),
    });
    const run = cli(["book", "--root", root]);
    expect(run.status).toBe(0);
    expect(run.stderr.match(/: warning:/g)).toHaveLength(4);
    expect(run.stderr).toContain("47 more warnings (47 broken-reference)");
    expect(cli(["book", "--root", root, "--quiet"])).toMatchObject({
      status: 0,
      stdout: "",
      stderr: "",
    });
    expect(cli(["book", "--root", root, "--strict"]).status).toBe(1);
  });

  test("--json gives the result, for wrong usage too", () => {
    const { stdout, stderr } = cli(["page", GLOSSARY, "--json"]);
    expect(JSON.parse(stdout)).toEqual({
      ok: true,
      diagnostics: [],
      seconds: expect.any(Number),
      outputs: [
        {
          file: expect.stringMatching(/glossary\.pdf$/),
          title: "Glossary",
          lang: "en",
          pages: 1,
          bytes: expect.any(Number),
          conformance: ["PDF/UA-1", "PDF/A-2a"],
        },
      ],
      parts: { built: expect.any(Number), cached: expect.any(Number) },
    });
    expect(stderr).toBe("");
    expect(
      JSON.parse(cli(["check", "--root", FIXTURES, "--lang", "xx", "--json"]).stdout),
    ).toMatchObject({ ok: false, diagnostics: [{ code: "usage" }] });
  });

  test.each([
    [[]],
    [["page"]],
    [["book", "--paper", "a3"]],
    [["book", "--jobs", "0"]],
    [["book", "--root", FIXTURES, "--lang", "xx"]],
    [["page", GLOSSARY, "--base-url", "javascript:x"]],
    [["page", GLOSSARY, "-o", "-", "--json"]],
    [["page", path.join(FIXTURES, "index.xml"), path.join(FIXTURES, "faq", "index.xml")]],
  ])("%j is wrong usage", (args) => {
    expect(cli(args).status).toBe(2);
  });

  test.each([
    ["a missing file", ["page", "none.xml"], "no such file"],
    ["a folder", ["page", FIXTURES], "this is a folder"],
    ["no sitemap", ["book"], "found no sitemap.xml"],
    [
      "a root with no documents",
      ["check", "--root", path.join(FIXTURES, "images")],
      "has no sitemap.xml",
    ],
    [
      "an unwritable output",
      ["page", GLOSSARY, "-o", path.join(GLOSSARY, "a.pdf")],
      "cannot write: ",
    ],
    [
      "a source as the output",
      ["page", GLOSSARY, "-o", path.join(manualWith(), "glossary.xml")],
      "is XML",
    ],
    ["a missing template", ["page", GLOSSARY, "--template", "fancy"], "default, compact, reader"],
    ...(existsSync("/dev/full")
      ? [["a full disk", ["page", GLOSSARY, "-o", "/dev/full"], "the disk is full"]]
      : []),
  ])("%s is one clear error", (_, args, message) => {
    const { status, stderr } = cli(args);
    expect([status, stderr.trim().split("\n")]).toEqual([1, [expect.stringContaining(message)]]);
  });

  test.skipIf(process.platform === "win32").each(["book", "release"])(
    "%s says so when a file passes ulimit -f",
    (command) => {
      const args = [
        MAIN,
        command,
        "--root",
        FIXTURES,
        "--lang",
        "fr",
        "--no-cache",
        "-o",
        folderWith(),
      ];
      const run = spawnSync(
        "sh",
        ["-c", 'ulimit -f 120; exec "$@"', "sh", process.execPath, ...args],
        { encoding: "utf8" },
      );
      expect(run).toMatchObject({
        status: 1,
        stderr: expect.stringContaining("larger than the system allows"),
      });
    },
  );

  test.skipIf(process.platform === "win32")("a PDF that is replaced keeps its mode", () => {
    const file = path.join(folderWith({ "a.pdf": "earlier" }), "a.pdf");
    chmodSync(file, 0o604);
    expect(cli(["page", GLOSSARY, "-o", file]).status).toBe(0);
    expect(statSync(file).mode & 0o777).toBe(0o604);
  });

  test("a closed pipe is no fault", async () => {
    const run = startCli(["page", GLOSSARY, "-o", "-"]);
    run.child.stdout.destroy();
    expect(await run.exit).toBe(0);
    expect(run.output()).toMatch(/^Wrote standard output/);
  });
});

describe("earlier output stays whole, with no litter", () => {
  const prepared = () => {
    const [folder, TMPDIR] = [folderWith({ "out.pdf": "earlier" }), folderWith()];
    const expectUntouched = () => {
      // That one is Node's own, and is meant to stay.
      const litter = readdirSync(TMPDIR).filter((name) => name !== "node-compile-cache");
      expect([readdirSync(folder), litter]).toEqual([["out.pdf"], []]);
      expect(readFileSync(path.join(folder, "out.pdf"), "utf8")).toBe("earlier");
    };
    return {
      args: ["book", "--no-cache", "-o", path.join(folder, "out.pdf"), "--root"],
      TMPDIR,
      expectUntouched,
    };
  };

  test("after an error", () => {
    const { args, TMPDIR, expectUntouched } = prepared();
    expect(cli([...args, manualWith({ "start.xml": "<" })], { env: { TMPDIR } }).status).toBe(1);
    expectUntouched();
  });

  test.skipIf(process.platform === "win32").each([
    ["SIGINT", 130],
    ["SIGTERM", 143],
  ])("after %s", async (signal, code) => {
    const { args, TMPDIR, expectUntouched } = prepared();
    const root = manualWith({
      "colophon.xml": manualPage("<p>A long wait for the reader.</p>".repeat(200_000)),
    });
    const run = startCli([...args, root], { env: { ...process.env, TMPDIR } });
    await run.waitFor(/layout/);
    run.child.kill(signal);
    expect(await run.exit).toBe(code);
    expectUntouched();
  });

  test("after a worker dies", () => {
    const { args, TMPDIR, expectUntouched } = prepared();
    const killer = `const { prototype } = require("node:worker_threads").Worker;
      const { postMessage } = prototype;
      prototype.postMessage = function (task) {
        postMessage.call(this, task);
        if (task.kind === "merge") this.terminate();
      };`;
    const file = path.join(folderWith({ "die.cjs": killer }), "die.cjs");
    const run = cli([...args, FIXTURES], {
      env: { TMPDIR, NODE_OPTIONS: `--require ${JSON.stringify(file)}` },
    });
    expect(run).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("error: a worker thread stopped"),
    });
    expectUntouched();
  });
});

test.each([["page", "glossary.xml"], ["book"]])(
  "%s --watch rebuilds on save, and survives a broken one",
  async (...command) => {
    const root = manualWith();
    const output = path.join(root, "out.pdf");
    const run = startCli([...command, "--watch", "-o", output], { cwd: root });
    try {
      await run.waitFor(/Wrote[^]*Watching/);
      edit(root, "glossary.xml", "One site", "One & site");
      await run.waitFor(/Nothing written[^]*Watching/);
      await run.waitFor(/error: a bare/);
      expect((await inspect(output)).text).toContain("One site");

      // Many editors save by renaming a new file over the old one.
      writeFiles(root, {
        "saved.tmp": readFileSync(path.join(root, "glossary.xml"), "utf8").replace(
          "One & site",
          "A mended site",
        ),
      });
      renameSync(path.join(root, "saved.tmp"), path.join(root, "glossary.xml"));
      await run.waitFor(/Nothing written[^]*Wrote/);
      expect((await inspect(output)).text).toContain("A mended site");
    } finally {
      run.child.kill();
      await run.exit;
    }
  },
);

test("--watch follows a template's base and its fonts, and a document that appears", async () => {
  const font = (name) => readFileSync(path.join(PROJECT, "fonts", `${name}-Regular.ttf`));
  const base = (foot) =>
    JSON.stringify({
      version: 1,
      fonts: { text: { regular: "../f/a.ttf" } },
      runningHeads: { book: { footInner: foot } },
    });
  const house = folderWith({
    "t.json": '{"version": 1, "extends": "b/base.json"}',
    "b/base.json": base("First"),
    "f/a.ttf": font("SourceSans3"),
  });
  const root = manualWith();
  const output = path.join(folderWith(), "out.pdf");
  const run = startCli(
    ["book", "--watch", "-o", output, "--template", path.join(house, "t.json")],
    { cwd: root },
  );
  const printed = async () =>
    (await inspect(output)).pages.flatMap(({ items }) => items.map(({ text }) => text)).join();
  const soon = (read) => expect.poll(read, { timeout: 60_000 });
  try {
    await run.waitFor(/Watching/);
    writeFiles(house, { "b/base.json": base("Second") });
    await soon(printed).toContain("Second");
    writeFiles(house, { "f/a.ttf": "no font" });
    await run.waitFor(/not a TrueType/);
    writeFiles(house, { "f/a.ttf": font("SourceSerif4") });
    writeFiles(root, { "faq/late.xml": manualPage("", "Latecomer") });
    await soon(printed).toContain("Latecomer");
  } finally {
    run.child.kill();
    await run.exit;
  }
});

test.each([
  ["page", "glossary.xml"],
  ["book", "--only", "glossary"],
])("%s --watch follows a link above the root", async (...command) => {
  const [older, newer] = [1, 2].map(() => path.dirname(manualWith()));
  edit(newer, "manual/glossary.xml", "One site", "A newer site");
  const [cwd, links] = [folderWith(), folderWith()];
  symlinkSync(older, path.join(links, "stable"));
  symlinkSync(path.join(links, "stable"), path.join(cwd, "httpd"));
  const run = startCli([...command, "--root", "httpd/manual", "--watch", "-o", "out.pdf"], { cwd });
  try {
    await run.waitFor(/Watching/);
    symlinkSync(newer, path.join(links, "next"));
    renameSync(path.join(links, "next"), path.join(links, "stable"));
    await run.waitFor(/Watching[^]*Wrote/);
    expect((await inspect(path.join(cwd, "out.pdf"))).text).toContain("A newer site");
  } finally {
    run.child.kill();
    await run.exit;
  }
});

test.each([
  ["page", "a\x1b[31m\x9b.xml"],
  ["page", "a\x1b[31m\x9b.xml", "--json"],
  ["page", "--a\x1b[31m\x9b.xml"],
  ["check", "--lang", "en"],
])("no control character of a file's name reaches the terminal (%#)", (...args) => {
  const cwd = manualWith({ "a\x1b[31m\x9b.xml": manualPage("<p>Text</p>") });
  const { stdout, stderr } = cli(args, { cwd });
  expect(stdout + stderr).toContain("[31m");
  expect((stdout + stderr).replaceAll("\n", "")).not.toMatch(/\p{Cc}/u);
});

test("page passes over the list of modules among other files, as `mod/*.xml` gives it", () => {
  const cwd = manualWith();
  expect(cli(["page", "mod/allmodules.xml", "mod/wader.xml", "-o", "pdf"], { cwd }).status).toBe(0);
  expect(readdirSync(path.join(cwd, "pdf"))).toEqual(["wader.pdf"]);
  expect(cli(["page", "mod/allmodules.xml"], { cwd }).stderr).toContain("is no document");
});

// The book of one server, without an earlier version.
import { readFileSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { book } from "../../src/index.js";
import { filesIn, folderWith, manualPage, manualWith } from "../support/files.js";
import { inspect } from "../support/inspect.js";
import { cli, expectTidy, printBook } from "../support/print.js";
import { configWith, directive, module } from "../support/server.js";

const LOADS = "LoadModule pond_module modules/mod_pond.so";

/** The sample manual, with the directives that every configuration has. */
const manual = (files = {}) =>
  manualWith({
    "mod/mod_so.xml": module(
      "mod_so",
      ...["LoadModule", "Include", "Define"].map((name) => directive(name)),
    ),
    ...files,
  });

async function chapterOf(pdf) {
  return pdf.pages[(await pdf.destination("configuration")).page];
}

test("the first chapter has each directive with its places, value, default and page", async () => {
  const config = configWith(`${LOADS}\nidlelimit 30\nInclude sites`, {
    "sites/a.conf": "<Perch a>\n  PondSize 1G\n</Perch>",
  });
  const pdf = await printBook({ root: manual(), config });
  const { text, links } = await chapterOf(pdf);
  expect(text).toMatch(/IdleLimit.*30.*httpd\.conf:2.*Default\s+15.*<Perch>/s);
  expect(text).toMatch(/PondSize.*1G.*sites\/a\.conf:2.*Default\s+16M/s);
  expect(links.map((link) => link.text)).toContain("PondSize");
  expect(text).not.toContain("PondSkip");
  expectTidy(pdf);

  const at = { count: 1, places: [{ file: config, line: 2 }] };
  expect(pdf.result.directives).toContainEqual({
    name: "IdleLimit",
    id: "mod/core:idlelimit",
    default: "15",
    values: [{ value: "30", ...at }],
    ...at,
  });
  expect(pdf.result).not.toHaveProperty("findings");
});

test("the book has the loaded modules, and no guide that is only about others", async () => {
  const about = (...names) =>
    manualPage(
      `<p>${names
        .map((name) => `<module>${name}</module>`)
        .join(" ")
        .repeat(3)}</p>`,
    );
  const root = manual({
    "mod/mod_reed.xml": module("mod_reed"),
    "mod/mod_reed_cut.xml": module("mod_reed_cut"),
    "reed/intro.xml": manualPage("<p>It lies in the module's folder.</p>"),
    "thatch.xml": about("mod_reed", "mod_reed_cut", "core"),
    "mixed.xml": about("mod_reed", "mod_echo"),
    "general.xml": about("core", "core", "core", "mod_reed"),
    "ponds.xml": about("mod_pond"),
  });
  const pdf = await printBook({ root, config: configWith(LOADS) });
  const names = Object.keys(await pdf.document.getDestinations());
  const wanted = ["mod/core", "mod/mod_pond", "glossary", "mixed", "general", "ponds"];
  const others = ["mod/mod_reed", "mod/mod_echo", "reed/intro", "thatch"];
  expect([...wanted, ...others].filter((id) => names.includes(id))).toEqual(wanted);

  const compiledIn = await printBook({ root, config: configWith(LOADS), modules: "mod_reed.c" });
  expect(Object.keys(await compiledIn.document.getDestinations())).toEqual(
    expect.arrayContaining(["mod/mod_reed", "mod/mod_pond", "reed/intro", "thatch"]),
  );
});

test("the places of many virtual hosts are summed up", async () => {
  const hosts = Array.from({ length: 500 }, (_, at) => `<Perch h${at}>\nIdleLimit ${at}\n</Perch>`);
  const pdf = await printBook({ root: manual(), config: configWith(hosts.join("\n")) });
  const root = pdf.result.directives.find(({ name }) => name === "IdleLimit");
  expect([root.count, root.places.length, root.values.length]).toEqual([500, 20, 20]);
  const { text } = await chapterOf(pdf);
  expect(text).toMatch(/Value\s+5\b.*Other values.*486 more.*httpd\.conf:1, 4, 7.*492 more/s);
});

describe("a value", () => {
  const root = () =>
    manual({
      "mod/mod_key.xml": module(
        "mod_key",
        directive("KeyWord"),
        directive("KeyPhrase", { default: "none" }),
        directive("KeyFile", { default: "KeyFile None" }),
        directive("KeyLog", {
          default: "KeyLog keys.log",
          syntax: "KeyLog off|<var>file</var> [<var>tag</var>] [Sync]",
        }),
      ),
    });
  const SECRETS = [
    "LoadModule key_module s3cret.so",
    "KeyWord s3cret",
    "KeyPhrase \\\n  s3cret",
    "KeyFile s3cret",
    "KeyWorld s3cret",
    "<Perch s3cret>\n</Perch>",
    "Define HIDDEN s3cret",
    "${HIDDEN} on",
    "=s3cret",
    "Include ${UNSET}/s3cret",
    "s3cret",
    'KeyLog "|/bin/ship --token s3cret"',
    "KeyLog exec:/bin/tell?s3cret",
    "KeyLog https://heron:s3cret@pond.example/",
    "KeyLog off s3cret",
    "KeyLog tag",
    "KeyLog 31415926535897",
    "KeyPhrase 314159",
    "KeyLog ${FROM_OUTSIDE}",
    "Define PASSED ${FROM_OUTSIDE}\nKeyLog ${PASSED}",
    "<Macro Log $a>\nKeyLog $a\n</Macro>\nUse Log ${FROM_OUTSIDE}",
    "LoadModule ${MODULE_OUTSIDE} a.so",
  ];

  test("that could be a secret enters no PDF, JSON, message or cache", async () => {
    const [cache, cwd] = [folderWith(), folderWith()];
    const config = configWith(
      `${SECRETS.join("\n")}\nIdleLimit 4711\nKeyLog OFF sync\nKeyLog keys.log`,
    );
    const args = ["book", "--root", root(), "--config", config, "--cache-dir", cache];
    const env = { FROM_OUTSIDE: "314159", MODULE_OUTSIDE: "s3cret_module" };
    const [json, plain] = [["--json"], []].map((more) => cli([...args, ...more], { cwd, env }));
    const { text } = await inspect(path.join(cwd, "manual.en.pdf"));
    const cached = filesIn(cache).map((name) => readFileSync(path.join(cache, name), "latin1"));

    expect(json.stdout).toContain("4711");
    expect(text).toMatch(/4711.*KeyFile.*KeyPhrase.*KeyWord/s);
    expect(plain.stderr).toContain('KeyWorld; did you mean "KeyWord"?');
    expect(cached).not.toEqual([]);
    expect([json.stdout, plain.stderr, text, ...cached].join()).not.toMatch(/s3cret|314159/);
    const { values } = JSON.parse(json.stdout).directives.find(({ name }) => name === "KeyLog");
    expect(values.map(({ value }) => value)).toEqual(["OFF sync", "keys.log"]);
  });

  test.each(["Include s3cret", "<Perch s3cret", "</Perch s3cret>"])(
    "is not in the error for %j",
    (line) => {
      const config = configWith(`\n${line}`);
      for (const flag of ["--config", "--modules"]) {
        const { status, stderr } = cli(["book", "--root", root(), flag, config]);
        expect([status, stderr]).toEqual([1, expect.stringContaining("httpd.conf:2:1: error")]);
        expect(stderr).not.toContain("s3cret");
      }
    },
  );
});

test("every unknown directive and module is shown, and only such faults fail --strict", () => {
  const names = [..."abcdefghijkl"];
  const lines = names.map((name) => `LoadModule ${name}_module ${name}.so\nOdd${name} on`);
  const args = ["book", "--root", manual({ "stray.xml": manualPage("<p>Unlisted.</p>") })];
  const { status, stderr } = cli([...args, "--config", configWith(lines.join("\n"))]);
  expect(status).toBe(0);
  expect(stderr.match(/does not describe the module/g)).toHaveLength(names.length);
  expect(stderr.match(/does not know the directive Odd.$/gm)).toHaveLength(names.length);

  const strictly = (text) => cli([...args, "--strict", "--config", configWith(text)]).status;
  expect([strictly(LOADS), strictly("Odd on")]).toEqual([0, 1]);
});

test("no file of the configuration is replaced by the book", async () => {
  const config = configWith("Include site.conf", { "site.conf": "Listen 80" });
  const output = path.join(path.dirname(config), "site.conf");
  expect((await book({ root: manual(), config, output })).ok).toBe(false);
  expect(readFileSync(output, "utf8")).toBe("Listen 80");
});

// What `--config` and `--modules` say together with `--since`.
import { describe, expect, test } from "vitest";
import { hasDefaultChanged } from "../../src/server/upgrade/defaults.js";
import { fateOfDeprecated, fateOfRemoved } from "../../src/server/upgrade/directive-fates.js";
import { folderWith, manualPage } from "../support/files.js";
import { cli, expectTidy, printBook } from "../support/print.js";
import { configWith, directive, module } from "../support/server.js";

const ALWAYS = ["LoadModule", "VirtualHost", "IfModule", "Steady"].map((name) => directive(name));
const marked = (name) => `<code>${name}</code>`;

const BEFORE = {
  "mod/core.xml": module(
    "core",
    ...ALWAYS,
    ...["MaxBirds", "Latch", "Relic", "Tired", "Wanderer"].map((name) => directive(name)),
    directive("Gate", { contexts: ["server config", "virtual host"] }),
    directive("Wait", { default: "Wait 300" }),
    directive("Depth", { default: "Depth 1", syntax: "Depth metres" }),
    directive("Spelling", { default: "Spelling on" }),
    directive("Story", { text: "It looks for ten seconds at the most." }),
    directive("Unused", { text: "Nobody has this one today." }),
  ),
  "mod/mod_disk_pond.xml": module("mod_disk_pond", directive("PondRoot")),
  "mod/mod_gone.xml": module("mod_gone"),
  "mod/mod_idle.xml": module("mod_idle", directive("Idle", { default: "Idle 1" })),
};
const NOW = {
  "mod/core.xml": module(
    "core",
    ...ALWAYS,
    directive("MaxWaders", {
      text: `It was called ${marked("MaxBirds")} before. The old name is still supported.`,
    }),
    directive("Lock"),
    directive("Tired", { text: `This directive is deprecated. Use ${marked("Steady")} instead.` }),
    directive("Gate"),
    directive("Wait", { default: "Wait 60" }),
    directive("Depth", { default: "Depth 2", syntax: "Depth metres [unit]" }),
    directive("Spelling", { default: "Spelling On" }),
    directive("Story", { text: "It looks for two seconds at the most." }),
    directive("Unused", { text: "Nobody has this one tomorrow." }),
  ),
  "mod/mod_pond_disk.xml": module("mod_pond_disk", directive("PondRoot")),
  "mod/mod_roam.xml": module("mod_roam", directive("Wanderer")),
  "mod/mod_idle.xml": module("mod_idle", directive("Idle", { default: "Idle 2" })),
  "upgrading.xml": manualPage(`<p>${marked("Latch")} has been replaced by ${marked("Lock")}.</p>`),
};
const CONFIGURATION = `LoadModule disk_pond_module a.so
LoadModule gone_module b.so
MaxBirds 10
Latch on
Relic on
Tired on
Wanderer on
Gate open
<VirtualHost *>
  Gate shut
</VirtualHost>
Depth 5
Story on
Steady on
<IfModule mod_disk_pond.c>
  PondRoot /pond
</IfModule>`;

const [since, root] = [folderWith(BEFORE), folderWith(NOW)];
const upgraded = (options) => printBook({ root, since, warnings: ["upgrade"], ...options });
const linesOf = ({ places }) => places.map(({ line }) => line);

test("the findings come most urgent first, and each that stops the server warns on its lines", async () => {
  const pdf = await upgraded({ config: configWith(CONFIGURATION) });
  const { findings, diagnostics } = pdf.result;
  expect(
    findings.map((each) => [
      each.kind,
      each.name,
      linesOf(each),
      each.stopsServer,
      ...(each.successors ?? []),
    ]),
  ).toEqual([
    ["removed", "Latch", [4], true, "Lock"],
    ["removed", "Relic", [5], true],
    ["misplaced", "Gate", [10], true],
    // Only a known trap says that an old name still works, whatever the prose claims.
    ["renamed", "MaxBirds", [3], true, "MaxWaders"],
    ["module-removed", "mod_gone", [2], true],
    ["module-renamed", "mod_disk_pond", [1, 15], true, "mod_pond_disk"],
    ["module-needed", "mod_roam", [7], true],
    ["default", "Wait", [], false],
    ["deprecated", "Tired", [6], false, "Steady"],
    ["changed", "Depth", [12], false],
    ["changed", "Gate", [8, 10], false],
    ["changed", "PondRoot", [16], false],
    ["changed", "Story", [13], false],
    ["changed", "Tired", [6], false],
    ["changed", "Wanderer", [7], false],
  ]);
  const warned = diagnostics.filter(({ code }) => code === "upgrade").map(({ line }) => line);
  expect(warned).toEqual([1, 2, 3, 4, 5, 7, 10, 15]);

  const places = await Promise.all(
    ["upgrade", "index", "configuration", "changes"].map(pdf.destination),
  );
  const [first, second, third, fourth] = places.map(({ page }) => page);
  expect(first < second && second < third && third < fourth).toBe(true);
  const text = pdf.pages
    .slice(first, second)
    .map((page) => page.text)
    .join(" ");
  expect(text).toMatch(/stop the server from starting: 7\..*apachectl configtest/s);
  expect(text).toMatch(/Latch.*Lock.*httpd\.conf:4.*MaxBirds.*MaxWaders.*httpd\.conf:3/s);
  expect(text).toMatch(/LoadModule roam_module.*httpd\.conf:7.*Wait.*300.*60/s);
  expect(text).toMatch(/only a new text\s+Story.*, Tired/s);
  expect(await pdf.destination("mod/mod_roam:wanderer")).toBeTruthy();
  expectTidy(pdf);
});

test("with --only-changed, only the redlines of the findings follow", async () => {
  const config = configWith(CONFIGURATION);
  const { text } = await upgraded({ config, redline: true, onlyChanged: true });
  expect(text).toContain("It looks for ten two seconds");
  expect(text).not.toMatch(/Nobody has|Idle/);
});

test("--strict holds up a server that would not start, and lets one pass that would", () => {
  const run = (text) =>
    cli(["book", "--root", root, "--since", since, "--strict", "--config", configWith(text)]);
  expect(run("Steady on\nLatch on")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("httpd.conf:2:1: warning: Latch has been removed; see Lock"),
  });
  expect(run("Tired on\nDepth 5").status).toBe(0);
});

test.each([
  ["is no longer allowed", ["server config", "directory"], ["server config"], "Directory", true],
  [
    "was not allowed before either",
    ["server config", "virtual host"],
    ["server config"],
    "Directory",
    false,
  ],
  ["is no longer stated", ["directory"], [], "Directory", false],
  ["took what a directory does", ["server config", "directory"], ["server config"], "Proxy", true],
  ["still takes what a directory does", ["proxy section"], ["directory"], "Proxy", false],
])("a directive whose context %s", async (_, before, now, section, isMisplaced) => {
  const [since, root] = [before, now].map((contexts) =>
    folderWith({
      "mod/core.xml": module("core", directive(section), directive("Gate", { contexts })),
    }),
  );
  const config = configWith(`<${section} /pond>\n  Gate shut\n</${section}>`);
  const { result } = await printBook({
    root,
    since,
    config,
    warnings: isMisplaced ? ["upgrade"] : [],
  });
  expect(result.findings.map(({ kind }) => kind)).toEqual(
    isMisplaced ? ["misplaced", "changed"] : ["changed"],
  );
});

test.each([
  ["LoadModule old_module a.so", ["default"]],
  ["Steady on", []],
])(
  "with %s, the default of a directive that has moved from mod_old gives %j",
  async (line, kinds) => {
    const since = folderWith({
      "mod/core.xml": module("core", ...ALWAYS),
      "mod/mod_old.xml": module("mod_old", directive("Wait", { default: "Wait 300" })),
    });
    const root = folderWith({
      "mod/core.xml": module("core", ...ALWAYS, directive("Wait", { default: "Wait 60" })),
      "mod/mod_old.xml": module("mod_old"),
    });
    const { result } = await printBook({ root, since, config: configWith(line) });
    expect(result.findings.map(({ kind }) => kind)).toEqual(kinds);
  },
);

test("a module that is compiled in need not be loaded", async () => {
  const config = configWith("Wanderer on\nWait 1");
  const { result } = await upgraded({ config, modules: "mod_roam.c", warnings: [] });
  expect(result.findings.map(({ kind }) => kind)).toEqual(["default", "changed", "changed"]);
});

test("a list of modules alone follows the moves too", async () => {
  const pdf = await upgraded({
    modules: "disk_pond_module (shared)",
    warnings: ["unknown-module"],
  });
  expect(pdf.result.findings).toMatchObject([
    { kind: "module-renamed", id: "mod/mod_pond_disk", identifier: "pond_disk_module" },
    { kind: "module-needed", name: "mod_roam", directives: ["Wanderer"], stopsServer: false },
  ]);
  for (const id of ["mod/mod_pond_disk", "mod/mod_roam"]) {
    expect(await pdf.destination(id)).toBeTruthy();
  }
});

test("with no finding, the report gives no all-clear, and says what it left out", async () => {
  const config = configWith("<IfDefine SSL>\n</IfDefine>\nIncludeOptional none/*");
  const warnings = ["unknown-directive"];
  const pdf = await upgraded({ since: root, config, onlyChanged: true, warnings });
  expect(pdf.result.findings).toEqual([]);
  expect(pdf.pages[(await pdf.destination("upgrade")).page].text).toMatch(
    /may be incomplete.*not looked at.*\.htaccess.*-D flag:\s+httpd\.conf:1.*no file:\s+httpd\.conf:3.*<IfDefine>.*states no version/s,
  );
});

test.each([
  ["Mode Fast|Slow|Safe", "Mode Fast|Safe", "stops"],
  ["Mode Fast|Slow", "Mode Fast|<var>speed</var>", "may-stop"],
  ["Mode Fast|<var>slow</var>", "Mode Fast|<var>speed</var>", undefined],
  ["Mode Fast|Slow", "Mode slow|fast|safe", undefined],
])("from %j to %j, the keyword Slow gives the effect %s", async (before, now, effect) => {
  const [since, root] = [before, now].map((syntax) =>
    folderWith({ "mod/core.xml": module("core", directive("Mode", { syntax })) }),
  );
  const config = configWith("Mode fast\nMode slow");
  const { result } = await printBook({ root, since, config, warnings: effect ? ["upgrade"] : [] });
  const refused = result.findings.filter(({ kind }) => kind === "refused");
  expect(refused).toMatchObject(effect ? [{ effect, places: [{ line: 2 }] }] : []);
});

test.each([
  ["Wait 300", "Wait 60", true],
  ["Unset; no limit", "Wait header=20", true],
  ["Wait all", "Wait all -Old (up to then: all)", true],
  ["10 on most systems", "20 on most systems", true],
  ["", "Wait 60", false],
  ["See usage for details", "Wait 60", false],
  ["Wait Off", "Wait Off[*]", false],
  ["Wait 300", "Wait 300 (5 minutes)", false],
  ["None - it gives 404", "disabled - it gives 404", false],
  ["value of Timeout when unset", "value of Timeout when unset or set to 0", false],
])("the default %j, now %j, has changed: %s", (old, now, hasChanged) => {
  expect(hasDefaultChanged(old, now, "Wait")).toBe(hasChanged);
});

test("a new directive is a finding, with its text, if its default acts and is not overridden", async () => {
  const added = ["Strict On", "Lax Off", "Chosen 5", "PinAge 300", "UsePin off"].map((value) =>
    directive(value.split(" ")[0], { default: value, text: `About ${value}.` }),
  );
  const [since, root] = [[], added].map((directives) =>
    folderWith({ "mod/core.xml": module("core", ...ALWAYS, ...directives) }),
  );
  const { result, text } = await printBook({
    root,
    since,
    config: configWith("Chosen 1"),
    onlyChanged: true,
  });
  expect(result.findings).toMatchObject([
    { kind: "new-default", name: "Strict", stopsServer: false },
  ]);
  expect(text.match(/About \w+/g)).toEqual(["About Strict"]);
});

describe("the manual's prose", () => {
  const known = (word) =>
    ["New", "Other"].find((name) => name.toLowerCase() === word.toLowerCase());
  const remark = (text) => [
    { text, names: ["Old", "New", "Other"], anchor: "other", isInDirective: true },
  ];

  test.each([
    ["Old has been renamed to New, which says more than Other.", ["New"]],
    ["Old was removed. This is now provided by New.", ["New"]],
    ["Old is superseded by New and Other.", ["New", "Other"]],
    ["New was called Old until then.", ["New"]],
    ["The old name Old is still supported.", ["Other"]],
    ["Old was removed. Other has been renamed to New.", undefined],
    ["New works much as Old did.", undefined],
  ])("%j names the successors %j", (text, successors) => {
    expect(fateOfRemoved("Old", remark(text), known)?.successors).toEqual(successors);
  });

  test.each([
    ["Other is deprecated in favor of New.", ["New"]],
    ["This directive has no effect.", []],
    ["On some systems this directive has no effect.", undefined],
    ["The option Old is deprecated.", undefined],
  ])("%j deprecates its directive for %j", (text, successors) => {
    const entry = { name: "Other", anchor: "other" };
    expect(fateOfDeprecated(entry, remark(text), known)?.successors).toEqual(successors);
  });
});

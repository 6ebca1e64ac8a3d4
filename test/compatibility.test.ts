// All that the releases have offered to programs. Nothing may be taken from these lists.
import { readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import * as library from "../src/index.js";
import { edit, folderWith, manualPage, manualWith, PROJECT } from "./support/files.js";
import { onePage } from "./support/hand-made.js";
import { inspect } from "./support/inspect.js";
import { cli, printBook } from "./support/print.js";

const COMMON = ["--root", "--strict", "-q, --quiet", "--json"];
const PRINT = [
  ...COMMON,
  "-o, --output",
  "--lang",
  "--paper",
  "--edition",
  "--duplex",
  "--template",
  "--base-url",
  "-j, --jobs",
  "--cache-dir",
  "--no-cache",
  "--watermark",
];
const FLAGS = {
  page: [...PRINT, "--watch", "--since", "--redline", "--only-changed"],
  book: [
    ...PRINT,
    "--watch",
    "--only",
    "--cover",
    "--append",
    "--since",
    "--only-changed",
    "--redline",
    "--modules",
    "--config",
    "--fail-on",
    "--volumes",
    "--no-cover",
  ],
  release: [...PRINT, "--keep-going", "--allow-removals"],
  check: [
    ...COMMON,
    "--lang",
    "--since",
    "--staged",
    "--fail-on",
    "--format",
    "--transaction",
    "--warn-only",
  ],
};
const TYPES =
  "Diagnostic Output PrintResult Progress Result BookOptions CheckOptions CheckResult PageOptions ReleaseOptions ReleaseResult Coverage Change DirectiveInUse Finding";

const RESULT = ["ok", "diagnostics", "seconds"];
const PRINTED = [
  ...RESULT,
  "parts.built",
  "parts.cached",
  ...["file", "title", "lang", "pages", "bytes", "conformance"].map((key) => `outputs.0.${key}`),
];
const KEYS = {
  page: PRINTED,
  book: [
    ...PRINTED,
    ...["severity", "code", "message", "file", "line", "column"].map(
      (key) => `diagnostics.0.${key}`,
    ),
  ],
  release: [...PRINTED, "published", "written", "removed"],
  check: [
    ...RESULT,
    ...["language", "documents", "translated", "outdated"].map((key) => `coverage.0.${key}`),
  ],
};

test.each(Object.entries(FLAGS))("%s keeps its flags", (command, flags) => {
  const { stdout } = cli([command, "--help"]);
  for (const flag of flags) expect(stdout).toContain(`\n  ${flag} `);
});

test.each(Object.entries(KEYS))("%s keeps its JSON keys", (command, keys) => {
  const args = command === "page" ? ["start.xml"] : [];
  const root = manualWith({ "stray.xml": manualPage("<p>It gives a warning.</p>") });
  const { status, stdout } = cli([command, ...args, "--root", root, "--lang", "fr", "--json"]);
  expect(status).toBe(0);
  for (const key of keys) expect(JSON.parse(stdout)).toHaveProperty(key);
});

test("the library keeps its exports and its types", () => {
  expect(Object.keys(library)).toEqual(
    expect.arrayContaining(["UsageError", "book", "check", "page", "release"]),
  );
  const declared = readFileSync(path.join(PROJECT, "dist", "types", "index.d.ts"), "utf8").match(
    /\w+/g,
  );
  expect(declared).toEqual(expect.arrayContaining(TYPES.split(" ")));
});

test("exit codes, progress phases and named destinations stay", async () => {
  expect([["--version"], ["page", "none.xml"], ["page"]].map((args) => cli(args).status)).toEqual([
    0, 1, 2,
  ]);
  const phases = new Set();
  const pdf = await printBook({ onProgress: ({ phase }) => phases.add(phase) });
  expect([...phases]).toEqual(["layout", "bind"]);
  expect(path.basename(pdf.file)).toBe("manual.en.pdf");
  for (const name of [
    "cover:front",
    "index",
    "part:modules",
    "mod/core",
    "mod/core:root",
    "general-index",
    "cover:back",
  ]) {
    expect(await pdf.destination(name)).toBeTruthy();
  }
});

test("a change edition with an appendix and a house template keeps its flags, JSON and destinations", async () => {
  const [since, root] = [manualWith(), manualWith()];
  edit(root, "mod/core.xml", "IdleLimit 15", "IdleLimit 20");
  const template = {
    version: 1,
    watermark: "Draft",
    notice: "Ours",
    generalIndex: true,
    typographicQuotes: false,
    logo: { cover: false, runningHead: false },
    sizes: { smallestCode: 7 },
  };
  const cwd = folderWith({ "a.pdf": onePage({}), "t.json": JSON.stringify(template) });
  const flags = [
    "--only-changed",
    "--since",
    since,
    "--append",
    "a.pdf",
    "--template",
    "t.json",
    "--paper",
    "Letter",
  ];
  const { status, stdout } = cli(["book", "--root", root, ...flags, "--json"], { cwd });
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({
    diagnostics: [{ code: "conformance" }],
    changes: [
      { change: "changed", kind: "document", id: "mod/core" },
      {
        change: "changed",
        kind: "directive",
        id: "mod/core:idlelimit",
        fields: { default: { old: "IdleLimit 15", new: "IdleLimit 20" } },
      },
    ],
  });
  const pdf = await inspect(path.join(cwd, "manual.en.pdf"));
  for (const name of ["changes", "appendix:1"]) expect(await pdf.destination(name)).toBeTruthy();
});

test("every diagnostic code stays", () => {
  const codes =
    "appendix broken-reference cannot-read cannot-write changed-file config conformance cover duplicate-id encoding english-revision file-system incomplete internal invalid limit malformed-xml manifest metafile missing-alt missing-document missing-glyph missing-image no-manual no-translation not-a-document outside-root refused-address since surplus-directive svg template undefined-entity unknown-directive unknown-element unknown-module unlisted-document upgrade usage worker";
  const declared = readFileSync(path.join(PROJECT, "src", "base", "codes.ts"), "utf8");
  const documented = readFileSync(path.join(PROJECT, "docs", "command-line.md"), "utf8");
  for (const code of codes.split(" ")) {
    expect(declared).toContain(`"${code}"`);
    expect(documented).toContain(`\`${code}\``);
  }
});

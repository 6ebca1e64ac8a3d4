// All that version 0.1.0 offered to programs. Nothing may be taken from these lists.
import { readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import * as library from "../src/index.js";
import { FIXTURES, PROJECT } from "./support/files.js";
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
];
const FLAGS = {
  page: [...PRINT, "--watch"],
  book: [...PRINT, "--watch", "--only", "--cover"],
  release: [...PRINT, "--keep-going"],
  check: [...COMMON, "--lang"],
};
const TYPES =
  "Diagnostic Output PrintResult Progress Result BookOptions CheckOptions CheckResult PageOptions ReleaseOptions ReleaseResult Coverage";

const RESULT = ["ok", "diagnostics", "seconds"];
const PRINTED = [
  ...RESULT,
  "parts.built",
  "parts.cached",
  ...["file", "title", "lang", "pages", "bytes"].map((key) => `outputs.0.${key}`),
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
  const { status, stdout } = cli([command, ...args, "--root", FIXTURES, "--lang", "fr", "--json"]);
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
  for (const name of ["cover:front", "index", "part:modules", "mod/core", "mod/core:root"]) {
    expect(await pdf.destination(name)).toBeTruthy();
  }
});

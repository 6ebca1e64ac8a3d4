// Real kills, by strace, while a release moves its files into place.
import { spawnSync } from "node:child_process";
import { cpSync, utimesSync } from "node:fs";
import path from "node:path";
import { beforeAll, expect, test, vi } from "vitest";
import {
  filesIn,
  FIXTURES,
  folderWith,
  manualPage,
  manualWith,
  PROJECT,
} from "../support/files.js";
import { cli, startCli } from "../support/print.js";
import { expectConsistent } from "../support/release.js";

// Under strace, a test takes a minute on a slow machine.
vi.setConfig({ testTimeout: 600_000 });

const MAIN = path.join(PROJECT, "dist", "code", "main.js");
const args = (root, output) => ["release", "--root", root, "-o", output, "--quiet"];
const pdfsIn = (folder) =>
  filesIn(folder).filter((name) => name.endsWith(".pdf") && !name.startsWith("."));
const first = folderWith();

beforeAll(() =>
  expect(cli(args(FIXTURES, first), { env: { SOURCE_DATE_EPOCH: "1" } }).status).toBe(0),
);

test.each([1, 2, 16, 35])("killed at rename %i, a release loses nothing to any next run", (nth) => {
  const killed = folderWith();
  cpSync(first, killed, { recursive: true });
  const calls = "rename,renameat,renameat2";
  const trace = [
    "-f",
    "-o",
    "/dev/null",
    "-e",
    `trace=${calls}`,
    "-e",
    `inject=${calls}:signal=KILL:when=${nth}`,
  ];
  const env = { ...process.env, SOURCE_DATE_EPOCH: "2" };
  expect(
    spawnSync(
      "strace",
      [...trace, process.execPath, MAIN, ...args(FIXTURES, killed), "--no-cache"],
      { env },
    ).signal,
  ).toBe("SIGKILL");

  const broken = manualWith({ "glossary.xml": "<" });
  for (const [root, flags, status] of [
    [FIXTURES, ["--lang", "en"], 0],
    [broken, ["--keep-going"], 1],
    [broken, [], 1],
  ]) {
    const output = folderWith();
    cpSync(killed, output, { recursive: true });
    utimesSync(path.join(output, ".manual-pdf-lock"), 0, 0);
    expect(cli([...args(root, output), ...flags]).status).toBe(status);
    expect(pdfsIn(output)).toEqual(pdfsIn(first));
    expectConsistent(output);
  }
});

test("a second run is refused while the first lives, and follows it once it is killed", async () => {
  const output = folderWith();
  const root = manualWith({
    "colophon.xml": manualPage("<p>A long wait for the reader.</p>".repeat(200_000)),
  });
  const holder = startCli(["release", "--root", root, "-o", output, "--no-cache"]);
  await holder.waitFor(/layout/);
  expect(cli(args(FIXTURES, output))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("another run has the lock"),
  });
  holder.child.kill("SIGKILL");
  await holder.exit;
  expect(cli(args(FIXTURES, output)).status).toBe(0);
  expectConsistent(output);
});

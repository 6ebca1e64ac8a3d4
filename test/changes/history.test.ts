// The translator's task, in a mirror, in a partial clone and in Subversion.
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, readFileSync, rmSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { check, page } from "../../src/index.js";
import { edit, folderWith, manualWith, numberedWords, writeFiles } from "../support/files.js";
import { git, mirrorRevision } from "../support/history.js";
import { inspect } from "../support/inspect.js";
import { cli, printBook } from "../support/print.js";

const NAMES = ["same", "wrapped", "reworded"];
const section = (id, text) => `<section id="${id}"><title>On ${id}</title><p>${text}</p></section>`;
const english = (name) =>
  `<manualpage><title>${name}</title>${section("tides", numberedWords(30, name).join(" "))}${section("reeds", "Reeds grow slowly.")}</manualpage>`;

function translated(revision) {
  const meta =
    '<metafile><variants><variant>en</variant><variant outdated="yes">fr</variant></variants></metafile>';
  return Object.fromEntries(
    NAMES.flatMap((name) => [
      [`${name}.xml`, english(name)],
      [`${name}.xml.fr`, `<!-- English Revision: ${revision} -->${english(name)}`],
      [`${name}.xml.meta`, meta],
    ]),
  );
}

function editEnglish(root) {
  edit(root, "wrapped.xml", "Reeds grow", "<!-- why? -->Reeds\n  grow");
  edit(root, "reworded.xml", "slowly", "fast");
}

async function verdicts(root) {
  const { outdated } = await check({ root, langs: ["fr"] });
  return Object.fromEntries(
    outdated.map(({ id, english, command }) => [id, [english, Boolean(command)]]),
  );
}

const VERDICTS = {
  same: ["unchanged", false],
  wrapped: ["markup", false],
  reworded: ["changed", true],
};

function mirror() {
  const root = manualWith(translated(120));
  mirrorRevision(root, 110);
  editEnglish(root);
  mirrorRevision(root, 150);
  return root;
}

test("a command is printed only if it shows something, and it shows only that", async () => {
  const root = mirror();
  expect(await verdicts(root)).toEqual(VERDICTS);
  const { stdout } = cli(["check", "--lang", "fr"], { cwd: root });
  expect(stdout).toContain("same.xml.fr is outdated\n  The English has not changed since r120.");
  expect(stdout).toContain("wrapped.xml.fr is outdated\n  The English has changed in markup alone");
  const commands = [...stdout.matchAll(/manual-pdf (.*)/g)];
  expect(commands).toHaveLength(1);
  expect(cli(commands[0][1].split(" "), { cwd: root }).status).toBe(0);
  const { text } = await inspect(path.join(root, "reworded.pdf"));
  expect(text).toMatch(/On reeds Reeds grow slowly\.? ?fast/);
  expect(text).not.toContain("On tides");
  expect(text).toContain("reworded Changes since r120");
});

test("without the history, no command is printed", () => {
  const { stdout } = cli(["check", "--lang", "fr"], { cwd: manualWith(translated(120)) });
  expect(stdout).toContain("made from r120 of the English, which no history here reaches");
  expect(stdout).not.toContain("manual-pdf page");
});

test("an excerpt of a page that has not changed says so", async () => {
  const root = mirror();
  const { outputs } = await page({
    root,
    files: ["same.xml"],
    since: "r120",
    onlyChanged: "sections",
    output: folderWith(),
  });
  expect((await inspect(outputs[0].file)).text).toContain("Nothing that is printed has changed.");
});

test("a document with a new name and a new title is compared with its earlier self", async () => {
  const root = mirror();
  rmSync(path.join(root, "same.xml"));
  rmSync(path.join(root, "same.xml.fr"));
  writeFiles(root, { "faq/other.xml": english("same").replace("<title>same", "<title>Other") });
  const options = { since: "HEAD", redline: true, onlyChanged: "sections", output: folderWith() };
  const { outputs, changes } = await page({ root, files: ["faq/other.xml"], ...options });
  expect(changes).toEqual([{ change: "moved", kind: "document", id: "faq/other", from: "same" }]);
  expect((await inspect(outputs[0].file)).text).not.toContain("Reeds");
});

test.each([
  ["page", "reworded.xml", "--since", "r120"],
  ["check", "--lang", "fr"],
])("in a partial clone, %s fetches the earlier files together", (...args) => {
  const origin = mirror();
  git(origin, "config", "uploadpack.allowFilter", "true");
  git(origin, "config", "uploadpack.allowAnySHA1InWant", "true");
  const clone = folderWith();
  git(clone, "clone", "-q", "--filter=blob:none", pathToFileURL(origin).href, ".");
  const trace = path.join(folderWith(), "trace");
  expect(cli(args, { cwd: clone, env: { GIT_TRACE: trace } }).status).toBe(0);
  expect(readFileSync(trace, "utf8").match(/built-in: git fetch/g)).toHaveLength(1);
});

describe.skipIf(spawnSync("svnadmin", ["--version"]).error)("in a Subversion working copy", () => {
  function workingCopy() {
    const [repository, copy] = [folderWith(), folderWith()];
    const svn = (...args) => execFileSync("svn", ["-q", ...args], { cwd: copy });
    execFileSync("svnadmin", ["create", repository]);
    svn("checkout", pathToFileURL(repository).href, ".");
    const root = path.join(copy, "docs", "manual");
    cpSync(manualWith(translated(1)), root, { recursive: true });
    svn("add", "docs");
    svn("commit", "-m", "Start");
    editEnglish(root);
    svn("commit", "-m", "Edit");
    svn("update");
    return root;
  }

  test("--since takes its revisions, and the book names the one that it was made from", async () => {
    const root = workingCopy();
    expect(await verdicts(root)).toEqual(VERDICTS);
    const printed = (since) => page({ root, files: ["reworded.xml"], since, output: folderWith() });
    expect((await printed("r1")).changes).toEqual([
      { change: "changed", kind: "document", id: "reworded" },
    ]);
    for (const since of ["r0", "r99", "--help"]) {
      expect((await printed(since)).diagnostics).toMatchObject([{ code: "since" }]);
    }
    expect((await printBook({ root, only: ["glossary"] })).text).toContain("Source revision r2");
  });

  test("check judges what is not yet committed", async () => {
    const root = workingCopy();
    expect((await check({ root, since: "BASE" })).ok).toBe(true);
    edit(root, "same.xml", "slowly", "<blink>slowly</blink>");
    expect((await check({ root, since: "BASE" })).diagnostics).toMatchObject([
      { code: "unknown-element" },
    ]);
  });
});

// `check --since` and `check --staged`, also as the hooks that the docs give.
import { chmodSync, cpSync, readFileSync, renameSync, rmSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { check, UsageError } from "../../src/index.js";
import {
  commitAll,
  edit,
  folderWith,
  manualPage,
  manualWith,
  PROJECT,
  writeFiles,
} from "../support/files.js";
import { git } from "../support/history.js";
import { cli, MAIN } from "../support/print.js";

const OLD_FAULTS = manualPage(`
<p>This page has had its faults for a long time, and nobody has found the hour to mend them.</p>
<p><a href="routing.html#gone">one</a></p>
<p><a id="twice"/></p>
<p><a id="twice"/></p>
<p><a href="#nowhere">two</a> <a href="routing.html#order">sound</a></p>
`);

/** A repository with the manual in docs/manual. */
function repository() {
  const top = folderWith();
  const root = path.join(top, "docs", "manual");
  cpSync(manualWith({ "colophon.xml": OLD_FAULTS }), root, { recursive: true });
  commitAll(top);
  return { top, root };
}

async function brought(root, options = { since: "HEAD" }) {
  const { ok, diagnostics } = await check({ root, langs: ["en"], ...options });
  expect(ok).toBe(diagnostics.length === 0);
  return diagnostics.map(({ file, line, code }) => `${path.relative(root, file)}:${line} ${code}`);
}

describe("--since", () => {
  test("an old fault is not reported, though its line and its message have changed", async () => {
    const { root } = repository();
    edit(root, "colophon.xml", "<summary>", "<summary>\n<p>New.</p>\n");
    edit(root, "routing.xml", "<summary>", '<summary><p><a id="gonne"/></p>');
    expect(await brought(root)).toEqual([]);
  });

  test("of two that are alike, the one on the new line is reported", async () => {
    const { root } = repository();
    edit(
      root,
      "colophon.xml",
      "<summary>",
      '<summary>\n<p><a href="routing.html#gone">new</a></p>',
    );
    expect(await brought(root)).toEqual(["colophon.xml:2 broken-reference"]);
  });

  test("a renamed id or a removed document shows in the files that link to it", async () => {
    const { root } = repository();
    edit(root, "routing.xml", 'id="order"', 'id="sequence"');
    expect(await brought(root)).toContain("colophon.xml:6 broken-reference");
    rmSync(path.join(root, "routing.xml"));
    const faults = await brought(root);
    expect(faults).toContain("colophon.xml:6 broken-reference");
    expect(faults).not.toContain("colophon.xml:3 broken-reference");
  });

  test("a directive that goes is missed in a file that has not changed", async () => {
    const { top, root } = repository();
    edit(root, "colophon.xml", "two</a>", "two</a> <directive>PondSize</directive>");
    commitAll(top);
    expect(await brought(root)).toEqual([]);
    edit(root, "mod/mod_pond.xml", "<name>PondSize", "<name>PondVolume");
    expect(await brought(root)).toContain("colophon.xml:6 broken-reference");
  });

  test("a renamed document keeps its old faults", async () => {
    const { root } = repository();
    renameSync(path.join(root, "colophon.xml"), path.join(root, "imprint.xml"));
    edit(root, "sitemap.xml", "colophon.html", "imprint.html");
    expect(await brought(root)).toEqual([]);
  });

  test("mending a malformed file does not bring the faults that it hid", async () => {
    const { top, root } = repository();
    edit(root, "colophon.xml", "</summary>", "");
    edit(root, "routing.xml", "</manualpage>", "</manual>");
    expect(await brought(root)).toHaveLength(2);
    commitAll(top);
    git(top, "checkout", "HEAD~", "--", ".");
    edit(root, "colophon.xml", "</summary>", '<p><a href="new.html">new</a></p></summary>');
    expect(await brought(root)).toEqual(["colophon.xml:7 broken-reference"]);
  });

  test("takes a folder or a range, and gives the same without the cache", async () => {
    const { top, root } = repository();
    const since = folderWith();
    cpSync(root, since, { recursive: true });
    edit(root, "colophon.xml", "</summary>", "<p><blink/></p></summary>");
    const expected = ["colophon.xml:7 unknown-element"];
    expect(await brought(root, { since, cache: false })).toEqual(expected);
    commitAll(top);
    rmSync(path.join(root, "routing.xml"));
    expect(await brought(root, { since: "HEAD~..HEAD" })).toEqual(expected);
    expect((await check({ root, since: "none" })).diagnostics).toMatchObject([{ code: "since" }]);
    await expect(check({ root, since, files: ["a.xml"] })).rejects.toThrow(UsageError);
  });
});

test("--staged reads the index and leaves it alone, also before the first commit", async () => {
  const { top, root } = repository();
  edit(root, "colophon.xml", "</summary>", "<p><blink/></p></summary>");
  expect(await brought(root, { staged: true })).toEqual([]);
  git(top, "add", "-A");
  writeFiles(root, { "colophon.xml": OLD_FAULTS });
  const index = readFileSync(path.join(top, ".git", "index"));
  expect(await brought(root, { staged: true })).toEqual(["colophon.xml:7 unknown-element"]);
  expect(readFileSync(path.join(top, ".git", "index"))).toEqual(index);
  git(top, "checkout", "-q", "--orphan", "new");
  expect(await brought(root, { staged: true })).toContain("colophon.xml:3 broken-reference");
});

describe.skipIf(process.platform === "win32")("as a hook", () => {
  const docs = readFileSync(path.join(PROJECT, "docs", "tasks.md"), "utf8");
  const [preCommit, preReceive] = [...docs.matchAll(/```sh\n(#!\/bin\/sh[^]*?)```/g)].map(
    ([, text]) => text,
  );

  function install(repository, name, script) {
    const file = path.join("hooks", name);
    writeFiles(repository, {
      [file]: script.replaceAll("manual-pdf ", `"${process.execPath}" "${MAIN}" `),
    });
    chmodSync(path.join(repository, file), 0o755);
  }

  test("before a commit, it sees what `git commit -a` adds", () => {
    const { top, root } = repository();
    install(path.join(top, ".git"), "pre-commit", preCommit);
    edit(root, "colophon.xml", "<summary>", "<summary>\n");
    git(top, "commit", "-qam", "Sound");
    edit(root, "routing.xml", 'id="order"', 'id="sequence"');
    expect(() => git(top, "commit", "-qam", "Broken")).toThrow(/docs\/manual\/colophon.xml:7:/);
  });

  const inFolder = `#!/bin/sh
read old new ref; tree=$(mktemp -d); trap 'rm -rf "$tree"' EXIT
git archive "$new" | tar -x -C "$tree"
manual-pdf check --root "$tree/docs/manual" --since "$old"`;
  const inClone = (clone) => `#!/bin/sh
read old new ref; git archive "$new" | tar -x -C "${clone}"
cd "${clone}" && manual-pdf check --since "$old"`;

  test.each([
    ["in the repository", () => preReceive],
    ["in a folder of its own", () => inFolder],
    ["in a clone", inClone],
  ])("before a push, it works %s", (_, script) => {
    const { top, root } = repository();
    const [server, clone] = [folderWith(), folderWith()];
    git(top, "clone", "-q", "--bare", ".", server);
    git(top, "clone", "-q", ".", clone);
    install(server, "pre-receive", script(clone));
    edit(root, "colophon.xml", "<summary>", "<summary>\n");
    commitAll(top);
    git(top, "push", "-q", server, "HEAD");
    edit(root, "routing.xml", 'id="order"', 'id="sequence"');
    commitAll(top);
    expect(() => git(top, "push", "-q", server, "HEAD")).toThrow(/colophon.xml:7:\d+: warning/);
  });

  test("before a push, it judges a new branch and lets one be deleted", () => {
    const { top, root } = repository();
    const server = folderWith();
    git(top, "clone", "-q", "--bare", ".", server);
    install(server, "pre-receive", preReceive);
    git(top, "push", "-q", server, "HEAD:refs/heads/sound");
    git(top, "push", "-q", server, ":sound");
    rmSync(path.join(root, "routing.xml"));
    commitAll(top);
    expect(() => git(top, "push", "-q", server, "HEAD:refs/heads/broken")).toThrow(/routing.html/);
  });
});

test("--format github names each line from the top of the repository", () => {
  const { root } = repository();
  writeFiles(root, { "a,b.xml": manualPage('<p><a href="100%25.html">a</a></p>') });
  const { status, stdout } = cli(
    ["check", "--lang", "en", "--since", "HEAD", "--format", "github"],
    { cwd: root },
  );
  expect(status).toBe(1);
  expect(stdout).toContain(
    "\n::error file=docs/manual/a%2Cb.xml,line=1,col=45,title=broken-reference::100%25.html: the manual has no such document\n",
  );
  expect(cli(["check", "--format", "github"], { cwd: root }).stdout).toMatch(/^::warning file=/);
});

test("--fail-on makes only its kinds fatal, and shows those under --quiet", () => {
  const { root } = repository();
  const run = (...args) => cli(["check", "-q", ...args], { cwd: root });
  expect([run(), run("--fail-on", "metafile,svg")]).toMatchObject(
    Array(2).fill({ status: 0, stderr: "" }),
  );
  const { status, stderr } = run("--fail-on", "svg,duplicate-id");
  expect([status, stderr.trim().split("\n")]).toEqual([1, [expect.stringContaining('"twice"')]]);
  expect(run("--fail-on", "duplicate-di")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('"duplicate-id"?'),
  });
});

// `check --since` and `check --staged`, also as the hooks that the docs give.
import {
  cpSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import path from "node:path";
import { describe, expect, test, vi } from "vitest";
import { check, UsageError } from "../../src/index.js";
import {
  commitAll,
  edit,
  folderWith,
  manualPage,
  manualWith,
  writeFiles,
} from "../support/files.js";
import { documentedHooks, installHook } from "../support/hooks.js";
import { git } from "../support/history.js";
import { cli } from "../support/print.js";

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

  test("removing a malformed document breaks the links to it", async () => {
    const { top, root } = repository();
    edit(root, "colophon.xml", "</summary>", '<p><a href="glossary.html">terms</a></p></summary>');
    edit(root, "glossary.xml", "</manualpage>", "");
    commitAll(top);
    rmSync(path.join(root, "glossary.xml"));
    expect(await brought(root)).toContain("colophon.xml:7 broken-reference");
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

describe("a change that leaves the manual alone", () => {
  test.each([{ staged: true }, { since: "HEAD" }, { since: "HEAD~..HEAD" }])(
    "reads no document with %j",
    async (options) => {
      const { top, root } = repository();
      writeFiles(top, { "server.c": "int a;" });
      commitAll(top);
      writeFiles(top, { "server.c": "int b;" });
      git(top, "add", "-A");
      const onProgress = vi.fn();
      const { ok } = await check({ root, ...options, cache: false, onProgress });
      expect([ok, onProgress.mock.calls]).toEqual([true, []]);
    },
  );

  test("is not confused with a new file that git does not know yet", async () => {
    const { root } = repository();
    writeFiles(root, { "stray.xml": manualPage("<p>New.</p>") });
    expect(await brought(root)).toEqual(["stray.xml:1 unlisted-document"]);
  });

  test("is not confused with commits that git cannot read", async () => {
    const { top, root } = repository();
    edit(root, "colophon.xml", "</summary>", "<p><blink/></p></summary>");
    commitAll(top);
    for (const id of git(top, "rev-parse", "HEAD~:docs", "HEAD:docs").split("\n")) {
      rmSync(path.join(top, ".git", "objects", id.slice(0, 2), id.slice(2)), { force: true });
    }
    const { diagnostics } = await check({ root, since: "HEAD~..HEAD" });
    expect(diagnostics).toMatchObject([{ severity: "error", code: "since" }]);
  });

  test("is not confused with a wrong root, or with the removal of the manual", () => {
    const { top } = repository();
    const run = (...args) => cli(["check", "--staged", ...args], { cwd: top });
    expect(run("--root", "docs/manaul").stderr).toContain('no branch has a folder "docs/manaul"');
    git(top, "rm", "-qr", "docs");
    expect(run()).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("removes the whole"),
    });
  });

  test("says so if the repository never had a manual", () => {
    const top = folderWith({ "server.c": "int a;" });
    commitAll(top);
    const { status, stderr } = cli(["check", "--staged"], { cwd: top });
    expect([status, stderr]).toEqual([0, expect.stringContaining("nothing is checked")]);
  });
});

test.skipIf(process.platform !== "linux")("a name that is not UTF-8 stops no commit", async () => {
  const { top, root } = repository();
  const inLatin1 = (name) => Buffer.concat([Buffer.from(`${root}/`), Buffer.from(name, "latin1")]);
  mkdirSync(inLatin1("th\xe9"));
  for (const name of ["caf\xe9.xml", "caf\xe9.txt", "th\xe9/a.txt"]) {
    writeFileSync(inLatin1(name), manualPage("<p>Text.</p>"));
  }
  git(top, "add", "-A");
  const leftOut = { message: "left out: its name is not UTF-8", advisory: true };
  const result = await check({ root, staged: true });
  expect(result).toMatchObject({ ok: true, diagnostics: [leftOut, leftOut] });
  commitAll(top);
  edit(root, "colophon.xml", "</summary>", "<p><blink/></p></summary>");
  expect(await brought(root)).toEqual(["colophon.xml:7 unknown-element"]);
});

test.skipIf(process.platform === "win32").each([".pictures", "linked"])(
  "with the cache, --staged sees a picture go from the folder %s",
  async (folder) => {
    const { top, root } = repository();
    cpSync(path.join(root, "images"), path.join(root, ".pictures"), { recursive: true });
    symlinkSync(".pictures", path.join(root, "linked"));
    edit(root, "colophon.xml", "two</a>", `two</a><img src="${folder}/hits.gif" alt="Hits"/>`);
    commitAll(top);
    git(top, "rm", "-q", "docs/manual/.pictures/hits.gif");
    expect(await brought(root, { staged: true })).toEqual(["colophon.xml:6 missing-image"]);
  },
);

describe.skipIf(process.platform === "win32")("as a hook", () => {
  const [preCommit, preReceive] = documentedHooks();

  test("before a commit, it sees what `git commit -a` adds", () => {
    const { top, root } = repository();
    installHook(path.join(top, ".git"), "pre-commit", preCommit);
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
    installHook(server, "pre-receive", script(clone));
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
    installHook(server, "pre-receive", preReceive);
    git(top, "push", "-q", server, "HEAD:refs/heads/sound");
    git(top, "push", "-q", server, ":sound");
    rmSync(path.join(root, "routing.xml"));
    commitAll(top);
    expect(() => git(top, "push", "-q", server, "HEAD:refs/heads/broken")).toThrow(/routing.html/);
  });

  /** Makes a branch "topic" with a fault, and a later sound commit on the branch "main". */
  function forked() {
    const { top, root } = repository();
    git(top, "checkout", "-q", "-B", "topic");
    edit(root, "glossary.xml", "</title>", "</title><blink/>");
    commitAll(top);
    git(top, "checkout", "-q", "-B", "main", "HEAD~");
    edit(root, "colophon.xml", "<summary>", "<summary>\n");
    commitAll(top);
    return { top, root };
  }

  test("before a commit, a merge is blamed only for what no parent had", () => {
    const { top, root } = forked();
    installHook(path.join(top, ".git"), "pre-commit", preCommit);
    installHook(path.join(top, ".git"), "pre-merge-commit", preCommit);
    git(top, "merge", "-q", "--no-edit", "topic");
    git(top, "reset", "-q", "--hard", "HEAD~");
    git(top, "merge", "-q", "--no-commit", "topic");
    edit(root, "routing.xml", "</title>", "</title><marquee/>");
    expect(() => git(top, "commit", "-qam", "Evil")).toThrow(/^(?![^]*blink)[^]*marquee/);
    git(top, "checkout", "--", ".");
    git(top, "commit", "-qm", "Merge");
  });

  test("before a push, a merge may bring the server's own faults, but hides no new commit's", () => {
    const { top } = forked();
    const server = folderWith();
    git(top, "clone", "-q", "--bare", "--single-branch", ".", server);
    git(top, "merge", "-q", "--no-edit", "topic");
    installHook(server, "pre-receive", preReceive);
    expect(() => git(top, "push", "-q", server, "main")).toThrow(/blink/);
    git(server, "fetch", "-q", top, "topic:topic");
    git(top, "push", "-q", server, "main");
  });

  test("before a push, a new branch is compared with the branch that it leaves", () => {
    const { top, root } = forked();
    const server = folderWith();
    git(top, "clone", "-q", "--bare", ".", server);
    installHook(server, "pre-receive", preReceive);
    git(top, "checkout", "-q", "-b", "fix", "topic");
    edit(root, "colophon.xml", "<summary>", "<summary>\n");
    commitAll(top);
    expect(git(top, "push", "--porcelain", server, "fix")).toContain("[new branch]");
  });

  test("A...B starts where B left A, and a merge outside a hook answers for its branch", async () => {
    const { top, root } = forked();
    edit(root, "colophon.xml", '<p><a id="twice"/></p>', "");
    commitAll(top);
    const blink = [expect.stringMatching(/^glossary.xml:\d+ unknown-element/)];
    expect(await brought(root, { since: "main..topic" })).toHaveLength(2);
    expect(await brought(root, { since: "main...topic" })).toEqual(blink);
    git(top, "merge", "-q", "--no-edit", "topic");
    expect(await brought(root, { since: "HEAD~1..HEAD" })).toEqual(blink);
  });

  test.each(["", " --root docs/manual"])("a branch with no manual passes both hooks%s", (flag) => {
    const { top } = repository();
    const server = folderWith();
    git(top, "clone", "-q", "--bare", ".", server);
    const withFlag = (hook) => hook.replace("manual-pdf check", `$&${flag}`);
    installHook(server, "pre-receive", withFlag(preReceive));
    installHook(path.join(top, ".git"), "pre-commit", withFlag(preCommit));
    git(top, "switch", "-q", "--orphan", "site");
    for (const page of ["one", "two"]) {
      writeFiles(top, { "index.html": `<h1>Site</h1><a href="${page}.html">gone</a>` });
      commitAll(top);
      git(top, "push", "-q", server, "site");
    }
    expect(git(server, "rev-list", "--count", "site")).toBe("2");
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

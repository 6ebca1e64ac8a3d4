// The commit gate with a real Subversion repository: in a working copy, and as the server's hook.
import { execFileSync } from "node:child_process";
import { cpSync, symlinkSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test, vi } from "vitest";
import { check } from "../../src/index.js";
import { edit, folderWith, manualPage, manualWith, writeFiles } from "../support/files.js";
import { documentedHooks, installHook } from "../support/hooks.js";

const OLD_FAULT = manualPage('<p><a href="routing.html#gone">An old fault.</a></p>');

/** Commits a manual with one fault as r1. Its `svn` runs in the manual's folder. */
function workingCopy() {
  const [repository, top] = [folderWith(), folderWith()];
  const root = path.join(top, "trunk", "docs", "manual");
  const env = { ...process.env, LC_ALL: "C.UTF-8" };
  const svn = (...args) => execFileSync("svn", ["-q", ...args], { cwd: root, env, stdio: "pipe" });
  execFileSync("svnadmin", ["create", repository]);
  const files = { "colophon.xml": OLD_FAULT, "images/größe 1@2.txt": "Not ASCII" };
  cpSync(manualWith(files), root, { recursive: true });
  svn("checkout", pathToFileURL(repository).href, top);
  svn("add", path.join(top, "trunk"));
  const commit = () => {
    svn("commit", "-m", "Edit", top);
    svn("update", top);
  };
  commit();
  return { repository, top, root, svn, commit };
}

const list = (root, name) =>
  edit(root, "sitemap.xml", "</category>", `<page href="${name}.html">New</page></category>`);

describe("in a working copy", () => {
  async function brought(root, since) {
    const { diagnostics } = await check({ root, since });
    return diagnostics.map(({ file, code }) => `${path.relative(root, file)} ${code}`);
  }

  test("a range compares two revisions, whatever the files hold", async () => {
    const { root, commit } = workingCopy();
    edit(root, "glossary.xml", "</title>", '</title><summary><a href="none.html">a</a></summary>');
    commit();
    edit(root, "routing.xml", "</title>", "</title><blink/>");
    expect(await brought(root, "r1..r2")).toEqual(["glossary.xml broken-reference"]);
    expect(await brought(root, "r2..r1")).toEqual([]);
    expect(await brought(root, "r1..r9")).toEqual([" since"]);
  });

  test("a copy is new, and a move is not", async () => {
    const { root, svn } = workingCopy();
    svn("copy", "colophon.xml", "imprint.xml");
    list(root, "imprint");
    expect(await brought(root, "BASE")).toEqual(["imprint.xml broken-reference"]);
    svn("revert", "-R", "--remove-added", ".");
    svn("move", "colophon.xml", "imprint.xml");
    edit(root, "sitemap.xml", "colophon.html", "imprint.html");
    expect(await brought(root, "BASE")).toEqual([]);
  });

  test.each(["BASE", "r1..r2"])("--since %s reads nothing if only code changed", async (since) => {
    const { top, root, svn, commit } = workingCopy();
    writeFiles(top, { "trunk/server.c": "int a;" });
    svn("add", "../../server.c");
    commit();
    const onProgress = vi.fn();
    const { ok } = await check({ root, since, cache: false, onProgress });
    expect([ok, onProgress.mock.calls]).toEqual([true, []]);
  });
});

describe("as the documented hook", () => {
  function guarded() {
    const copy = workingCopy();
    installHook(copy.repository, "pre-commit", documentedHooks()[2]);
    return copy;
  }

  test("it stops a commit with a fault, and takes it once mended", () => {
    const { root, commit } = guarded();
    edit(root, "colophon.xml", "</summary>", "\n<p><blink/></p></summary>");
    expect(commit).toThrow(
      /output:\ntrunk\/docs\/manual\/colophon.xml:2:4: warning: <blink>.*\n+$/,
    );
    edit(root, "colophon.xml", "<blink/>", "Mended.");
    commit();
  });

  test("it sees copies, moves, deletions and links", () => {
    const { root, svn, commit } = guarded();
    svn("copy", "colophon.xml", "größer.xml");
    list(root, "größer");
    expect(commit).toThrow(/größer.xml:1:\d+: warning: routing.html#gone/);
    svn("revert", "-R", "--remove-added", ".");
    svn("move", "images", "pictures");
    expect(commit).toThrow(/images\/hits.gif/);
    symlinkSync("pictures", path.join(root, "figures"));
    svn("add", "figures");
    svn("copy", "pictures", "images", "--parents");
    edit(root, "colophon.xml", "</p>", '<img src="figures/hits.gif" alt="Hits"/></p>');
    commit();
  });

  test("it judges a commit that deletes the sitemap", () => {
    const { root, svn, commit } = guarded();
    svn("delete", "sitemap.xml");
    edit(root, "glossary.xml", "</manualpage>", "");
    expect(commit).toThrow(/glossary.xml:\d+:\d+: error/);
  });

  test("it passes code and new branches, and judges a branch against its source", () => {
    const { top, svn, commit } = guarded();
    writeFiles(top, { "trunk/server.c": "int a;" });
    svn("add", "../../server.c");
    commit();
    svn("copy", path.join(top, "trunk"), path.join(top, "tag"));
    commit();
    svn("copy", path.join(top, "trunk"), path.join(top, "branch"));
    const root = path.join(top, "branch", "docs", "manual");
    edit(root, "glossary.xml", "</title>", "</title><blink/>");
    expect(commit).toThrow(/output:\nbranch\/docs\/manual\/glossary.xml.*<blink>.*\n+$/);
  });
});

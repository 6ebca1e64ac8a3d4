import { linkSync, readFileSync, symlinkSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { book, UsageError } from "../../src/index.js";
import { FIXTURES, folderWith, manualPage, manualWith } from "../support/files.js";
import { onePage } from "../support/hand-made.js";
import { printBook } from "../support/print.js";

test.each([
  ["an appendix", onePage({}), (file) => ({ append: [file] })],
  ["a cover", onePage({}), (file) => ({ cover: file })],
  ["a list of modules", "mod_pond", (file) => ({ modules: file })],
  ["a template", '{"version":1}', (file) => ({ template: file })],
])("%s is not replaced, by any name or link", async (_, content, optionsFor) => {
  const folder = folderWith({ "mine.json": content });
  const [file, hard, soft] = ["mine.json", "hard", "soft"].map((name) => path.join(folder, name));
  linkSync(file, hard);
  symlinkSync(file, soft);
  for (const output of [file, hard, soft]) {
    const result = await book({ root: FIXTURES, only: ["glossary"], output, ...optionsFor(file) });
    expect(result.diagnostics).toContainEqual(
      expect.objectContaining({ code: "cannot-write", file: output }),
    );
    expect(readFileSync(output)).toEqual(Buffer.from(content));
  }
});

test("a picture is not replaced, though the cache has its document", async () => {
  const root = manualWith();
  const options = { root, cacheDir: folderWith() };
  await printBook(options);
  const result = await book({ ...options, output: path.join(root, "images", "hits.gif") });
  expect(result.diagnostics.at(-1)).toMatchObject({ code: "cannot-write" });
});

test("a volume that an earlier book left is named, and a device takes no volumes", async () => {
  const output = folderWith({ "manual.en.3.pdf": "", "other.4.pdf": "" });
  const { diagnostics } = await book({ root: FIXTURES, output, volumes: 2 });
  expect(diagnostics).toMatchObject([
    { code: "stale-volume", file: path.join(output, "manual.en.3.pdf") },
  ]);
  await expect(book({ root: FIXTURES, output: "/dev/null", volumes: 2 })).rejects.toThrow(
    UsageError,
  );
});

test("a source that is skipped for its name gets a warning, and an editor's copy none", async () => {
  const root = manualWith({ "a.xml.german": manualPage(""), "b.xml.bak": manualPage("") });
  const { diagnostics } = await book({ root, output: folderWith() });
  expect(diagnostics).toMatchObject([{ file: path.join(root, "a.xml.german") }]);
});

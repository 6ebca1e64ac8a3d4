import { readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { filesIn, PROJECT } from "./support/files.js";

const SOURCE = path.join(PROJECT, "src");
/** A footnote holds text, and text holds footnotes. */
const NESTED_BLOCKS = ["typeset/layout/footnotes.ts", "typeset/layout/text.ts"];

function importsOf(file: string) {
  const text = readFileSync(path.join(SOURCE, file), "utf8");
  return [...text.matchAll(/(?:from |import\()"([^"]+)"/g)].map(([, name]) => name);
}

test("no file imports itself through others, except where blocks nest", () => {
  const ownImports = (file) =>
    importsOf(file)
      .filter((name) => name.startsWith("."))
      .map((name) => path.posix.join(file, "..", name.replace(/js$/, "ts")));
  const graph = new Map(filesIn(SOURCE).map((file) => [file, ownImports(file)]));
  const isInCycle = (file) => {
    const reached = new Set(graph.get(file));
    for (const other of reached) for (const next of graph.get(other)) reached.add(next);
    return reached.has(file);
  };
  expect([...graph.keys()].filter(isInCycle)).toEqual(NESTED_BLOCKS);
});

// Reads the code blocks of the README and the docs.
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { PROJECT } from "./files.js";

export const DOC_PAGES = [
  "README.md",
  ...readdirSync(path.join(PROJECT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

export const textOfPage = (page) => readFileSync(path.join(PROJECT, page), "utf8");

/** Returns a page's blocks. `file` is the name under which the page tells the reader to save one. */
export function blocksOf(page) {
  const blocks = /(?:save\s+this\s+as\s+`(.+)`:\n\n)?^```(\w*)\n([^]*?)^```$/gim;
  return [...textOfPage(page).matchAll(blocks)].map(([, file, language, text]) => ({
    file,
    language,
    text,
  }));
}

/** Returns the commands of a block, each with the lines that the block shows as its output. */
export function commandsOf({ language, text }) {
  const lines = text.replaceAll("\\\n", "").trimEnd();
  if (language === "sh") return lines.split("\n").map((command) => ({ command, shown: [] }));
  return lines
    .split(/^\$ /m)
    .slice(1)
    .map((part) => part.trimEnd().split("\n"))
    .map(([command, ...shown]) => ({ command, shown }));
}

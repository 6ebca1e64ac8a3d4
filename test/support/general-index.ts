import path from "node:path";
import { folderWith } from "./files.js";
import { printBook } from "./print.js";

/** Prints a book, and returns its general index. `folio` gives the page number of a destination. */
export async function indexOf(options) {
  const pdf = await printBook(options);
  const pages = pdf.pages.slice((await pdf.destination("general-index")).page);
  return {
    pdf,
    folio: async (name) => pdf.pages[(await pdf.destination(name)).page].label,
    pages,
    lines: pages.flatMap(({ lines }) => lines.map(({ text }) => text.replaceAll(/\s+/g, " "))),
    links: pages.flatMap(({ links }) => links),
    items: pages.flatMap(({ body }) => body),
  };
}

export const templateWith = (text) => path.join(folderWith({ "t.json": text }), "t.json");
export const withoutNumbers = (lines) => lines.map((line) => line.replace(/ [\d–, ]+$/, ""));

// A PDF's text as each viewer copies and searches it.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { PDFiumLibrary } from "@hyzyla/pdfium";
import { getDocument } from "pdfjs-dist/legacy/build/pdf.mjs";
import { isInstalled } from "./print.js";

let pdfium;

export async function openInChrome(file: string) {
  return (await (pdfium ??= PDFiumLibrary.init())).loadDocument(readFileSync(file));
}

export async function chromeText(file: string) {
  const document = await openInChrome(file);
  const text = Array.from(document.pages(), (page) => page.getText()).join("\n");
  document.destroy();
  return text.replaceAll("\r", "");
}

export async function firefoxText(file: string) {
  const document = await getDocument({ data: new Uint8Array(readFileSync(file)), verbosity: 0 })
    .promise;
  let text = "";
  for (let number = 1; number <= document.numPages; number++) {
    const { items } = await (await document.getPage(number)).getTextContent();
    text += `${items.map(({ str, hasEOL }) => (hasEOL ? `${str}\n` : str)).join("")}\n`;
  }
  // Its search reads over a hyphen-minus between letters at the end of a line.
  return text.replace(/(\p{Ll})-\n(?=\p{Ll})/gu, "$1");
}

export function popplerText(file: string, ...flags: string[]) {
  return execFileSync("pdftotext", [...flags, file, "-"], { encoding: "utf8", maxBuffer: 1e9 });
}

/** poppler takes part where it is installed. */
export const READERS = [
  ["Chrome", chromeText],
  ["Firefox", firefoxText],
  ...(isInstalled("pdftotext") ? [["poppler", (file) => popplerText(file)]] : []),
];

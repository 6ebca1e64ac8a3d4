import path from "node:path";
import type { Variant } from "./manifest.js";

/** mod_negotiation ends a file's name at any of these, and has no way to escape them. */
const UNSAYABLE = /[\s,;"()]/;

/** The name of a document's type map, or nothing if a type map could not name its files. */
export function typeMapName(id: string): string | null {
  return UNSAYABLE.test(path.posix.basename(id)) ? null : `${id}.var`;
}

/** A mod_negotiation type map, which lets one URL serve whichever language the reader prefers. */
export function typeMap(variants: readonly Variant[]): string {
  const records = variants.map(({ file, language, title }) =>
    [
      `URI: ${path.posix.basename(file)}`,
      "Content-Type: application/pdf",
      `Content-Language: ${language}`,
      `Description: ${asDescription(title)}`,
    ].join("\n"),
  );
  return `${records.join("\n\n")}\n`;
}

/** httpd puts a description into its HTML list of variants as it is, and drops what is in brackets. */
function asDescription(title: string): string {
  return title.replace(/[^ -~]|[&<>"()\\]/gu, (character) => `&#${character.codePointAt(0)};`);
}

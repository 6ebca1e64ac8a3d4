import path from "node:path";
import { ENGLISH } from "../read/files/language.js";
import type { Variant } from "./manifest.js";

/** A mod_negotiation type map, which lets one URL serve whichever language the reader prefers. */
export function typeMap(variants: readonly Variant[]): string {
  const records = variants.map((variant) => record(variant, variant.language));
  // The server falls back to English. Without it, only a variant of no language suits everyone.
  if (!variants.some(({ language }) => language === ENGLISH)) records.push(record(variants[0]!));
  return `${records.join("\n\n")}\n`;
}

function record({ file, title }: Variant, language?: string): string {
  return [
    `URI: ${asAddress(path.posix.basename(file))}`,
    "Content-Type: application/pdf",
    ...(language ? [`Content-Language: ${language}`] : []),
    `Description: ${asDescription(title)}`,
  ].join("\n");
}

/** httpd requests the name as a URL, and reads round brackets as a comment. */
function asAddress(name: string): string {
  return encodeURIComponent(name).replaceAll("(", "%28").replaceAll(")", "%29");
}

/** httpd puts a description into its HTML list of variants as it is, and drops what is in brackets. */
function asDescription(title: string): string {
  return title.replace(/[^ -~]|[&<>"()\\]/gu, (character) => `&#${character.codePointAt(0)};`);
}

import path from "node:path";
import { ENGLISH } from "../../read/files/language.js";

interface Choice {
  file: string;
  language: string;
  title?: string;
}

/**
 * A mod_negotiation type map, which lets one URL serve whichever language the reader prefers.
 * The first choice also stands in for each `askable` language that has none of its own.
 */
export function typeMap(
  choices: readonly Choice[],
  type: string,
  requestableLanguages: string[],
): string {
  const records = choices.map((choice) => record(choice, type, choice.language));
  const first = choices[0]!;
  // Without this, the browser would decide whenever the language of the address is missing. The
  // low quality keeps it from winning against a real translation that the browser accepts.
  const missing = requestableLanguages.filter(
    (lang) => !choices.some(({ language }) => language === lang),
  );
  if (missing.length > 0) records.push(record(first, `${type}; qs=0.001`, missing.join(", ")));
  // The server falls back to English. Without it, only a choice of no language suits everyone.
  if (first.language !== ENGLISH) records.push(record(first, type));
  return `${records.join("\n\n")}\n`;
}

function record({ file, title }: Choice, type: string, languages?: string): string {
  return [
    `URI: ${asAddress(path.posix.basename(file))}`,
    `Content-Type: ${type}`,
    ...(languages ? [`Content-Language: ${languages}`] : []),
    ...(title ? [`Description: ${asDescription(title)}`] : []),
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

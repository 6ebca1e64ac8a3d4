import path from "node:path";
import { ENGLISH } from "../../read/files/language.js";

/** One of the files that httpd can choose between. */
interface Choice {
  file: string;
  language: string;
  title?: string;
}

/**
 * Returns a mod_negotiation type map, which lets one URL serve whichever language the reader
 * prefers. The first choice is also the fallback for each requestable language that has no file.
 * `type` is the files' media type.
 */
export function typeMap(
  choices: readonly Choice[],
  type: string,
  requestableLanguages: string[],
): string {
  const records = choices.map((choice) => record(choice, type, choice.language));
  const first = choices[0]!;
  // Without a fallback, the browser's preference would decide whenever the language in the URL has
  // no file. The low quality (`qs`) keeps the fallback from beating a real translation that the
  // browser accepts.
  const missing = requestableLanguages.filter(
    (lang) => !choices.some(({ language }) => language === lang),
  );
  if (missing.length > 0) records.push(record(first, `${type}; qs=0.001`, missing.join(", ")));
  // The server falls back to English. If there is none, only a record with no language suits all.
  if (first.language !== ENGLISH) records.push(record(first, type));
  return `${records.join("\n\n")}\n`;
}

/** Returns the map's block of headers for one file. */
function record({ file, title }: Choice, type: string, languages?: string): string {
  return [
    `URI: ${asAddress(path.posix.basename(file))}`,
    `Content-Type: ${type}`,
    ...(languages ? [`Content-Language: ${languages}`] : []),
    ...(title ? [`Description: ${asDescription(title)}`] : []),
  ].join("\n");
}

/** Escapes a file name. httpd requests it as a URL, and reads round brackets as a comment. */
function asAddress(name: string): string {
  return encodeURIComponent(name).replaceAll("(", "%28").replaceAll(")", "%29");
}

/**
 * Escapes a title's markup, round brackets, backslashes and all but printable ASCII as `&#N;`.
 * httpd puts a description into its HTML list of variants unescaped, and drops what is in brackets.
 */
function asDescription(title: string): string {
  return title.replace(/[^ -~]|[&<>"()\\]/gu, (character) => `&#${character.codePointAt(0)};`);
}

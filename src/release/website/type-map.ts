import path from "node:path";
import { ENGLISH } from "../../read/files/language.js";

/** One of the files that httpd can choose between. */
interface Choice {
  file: string;
  language: string;
  title?: string;
}

/**
 * Returns a mod_negotiation type map, which lets one URL serve the language that the reader
 * prefers. The first choice also stands in for each requestable language that has no file.
 */
export function typeMap(
  choices: readonly Choice[],
  mediaType: string,
  requestableLanguages: string[],
): string {
  const records = choices.map((choice) => record(choice, mediaType, choice.language));
  const first = choices[0]!;
  // Without this record, the browser's preference would decide whenever the URL's language has no
  // file. Its low quality (`qs`) keeps it from beating a real translation that the browser accepts.
  const missing = requestableLanguages.filter(
    (lang) => !choices.some(({ language }) => language === lang),
  );
  const lowQuality = `${mediaType}; qs=0.001`;
  if (missing.length > 0) records.push(record(first, lowQuality, missing.join(", ")));
  // httpd's last resort is English. With no English file, a record with no language suits all.
  if (first.language !== ENGLISH) records.push(record(first, mediaType));
  return `${records.join("\n\n")}\n`;
}

/** Returns the map's block of headers for one file. */
function record({ file, title }: Choice, mediaType: string, languages?: string): string {
  return [
    `URI: ${asAddress(path.posix.basename(file))}`,
    `Content-Type: ${mediaType}`,
    ...(languages ? [`Content-Language: ${languages}`] : []),
    ...(title ? [`Description: ${asDescription(title)}`] : []),
  ].join("\n");
}

/** Escapes a file name, which httpd requests as a URL and in which it reads `(…)` as a comment. */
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

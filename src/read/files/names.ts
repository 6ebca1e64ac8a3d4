// Converts between document ids and file names. A document's id is its path in the manual without
// any suffix: `mod/core.xml.de` has the id `mod/core`.
import { getOrInsert } from "../../base/collections.js";
import { ENGLISH, isLanguage } from "./language.js";

/** The id of the sitemap, which lists the manual's documents in order. */
export const SITEMAP = "sitemap";
/** The id of the manual's front page. */
export const FRONT_PAGE = "index";
export const MODULE_FOLDER = "mod";
export const MODULE_LIST = "mod/allmodules";

/** The file in which a release (a published folder of PDFs) lists what it holds. */
export const MANIFEST_FILE = "manifest.json";
/** Matches the names of a release's download pages, such as `index.de.html`. */
export const DOWNLOAD_PAGE = /^index(\.[a-z\d-]+)?\.html$/;

/** Captures the id and any language of a name such as `mod/core.xml.pt-br`. */
const SOURCE_NAME = /^(.+)\.xml(?:\.([a-z]{2,3}(?:-[a-z\d]{2,8})?))?$/;

/** Identifies a source: one document in one language. */
export interface SourceName {
  id: string;
  lang: string;
}

export function sourceFile(id: string, lang: string): string {
  return lang === ENGLISH ? `${id}.xml` : `${id}.xml.${lang}`;
}

/** Returns the name of a document's metafile, which lists its translations. */
export function metaFile(id: string): string {
  return `${id}.xml.meta`;
}

/** Returns the name of the file with a language's messages: its translated labels. */
export function messageFile(lang: string): string {
  return `style/lang/${lang}.xml`;
}

export function pdfFile({ id, lang }: SourceName): string {
  return lang === ENGLISH ? `${id}.pdf` : `${id}.${lang}.pdf`;
}

export function bookFile(lang: string): string {
  return `manual.${lang}.pdf`;
}

export function downloadPageFile(lang: string): string {
  return `index.${lang}.html`;
}

export function moduleId(name: string): string {
  return `${MODULE_FOLDER}/${name}`;
}

/** Returns whether a document lies directly in `mod/`. The indexes list only such modules. */
export function isInModuleFolder(id: string): boolean {
  return id.slice(0, id.lastIndexOf("/")) === MODULE_FOLDER;
}

/** Returns whether links to the document lead to a book's table of contents instead. */
export function isNavigation(id: string): boolean {
  return id === SITEMAP || id === FRONT_PAGE;
}

const knownSuffixes = new Map<string, boolean>();

/**
 * Splits a name such as `mod/core.xml.de`, or returns `undefined` if it is no XML source's.
 * Suffixes such as `.bak` and `.new` are language codes too, so a code of three letters counts only
 * if the manual has a message file for that language.
 */
export function parseSourceName(
  file: string,
  exists: (name: string) => boolean,
): SourceName | undefined {
  const [, id, lang] = SOURCE_NAME.exec(file) ?? [];
  if (id === undefined || lang === ENGLISH) return undefined;
  if (lang === undefined) return { id, lang: ENGLISH };
  if (exists(messageFile(lang))) return { id, lang };
  const isKnown = getOrInsert(knownSuffixes, lang, () => /^..(-|$)/.test(lang) && isLanguage(lang));
  return isKnown ? { id, lang } : undefined;
}

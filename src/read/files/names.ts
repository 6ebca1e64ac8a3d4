// A document's id is its path in the manual without any suffix: `mod/core`.
import { getOrInsert } from "../../base/collections.js";
import { ENGLISH, isLanguage } from "./language.js";

export const SITEMAP = "sitemap";
export const HOME = "index";
export const MODULE_FOLDER = "mod";
export const MODULE_LIST = "mod/allmodules";

export const MANIFEST_FILE = "manifest.json";
/** The names of a release's download pages. */
export const DOWNLOAD_PAGE = /^index(\.[a-z\d-]+)?\.html$/;

const SOURCE_NAME = /^(.+)\.xml(?:\.([a-z]{2,3}(?:-[a-z\d]{2,8})?))?$/;

export interface SourceName {
  id: string;
  lang: string;
}

export function sourceFile(id: string, lang: string): string {
  return lang === ENGLISH ? `${id}.xml` : `${id}.xml.${lang}`;
}

export function metaFile(id: string): string {
  return `${id}.xml.meta`;
}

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

/** The indexes cover the modules that lie here, and no others. */
export function isInModuleFolder(id: string): boolean {
  return id.slice(0, id.lastIndexOf("/")) === MODULE_FOLDER;
}

/** Whether links to a document lead to the book's contents. */
export function isNavigation(id: string): boolean {
  return id === SITEMAP || id === HOME;
}

const knownSuffixes = new Map<string, boolean>();

/**
 * Splits `mod/core.xml.de`. Suffixes such as `.bak` and `.new` are language codes too, so one of
 * three letters counts only if the manual has messages for it.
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

// Web addresses: which of them may become links, and where a document is on the manual's website.
import type { Target } from "./document.js";

const CLICKABLE = /^(https?|ftp|mailto|news|irc):/i;
/** The start of a path on the website that already names a language, as `de/` or `pt-br/` does. */
const LANGUAGE_FOLDER = /^[a-z]{2}(-[a-z]{2})?\//;
/** A path that leads to a page or to a folder's front page, unlike that of a picture. */
const PAGE_PATH = /^([^?#]*(\.html|\/))?(#.*)?$/;

/**
 * Whether an absolute address may become a link. Every address that a manual supplies must pass
 * this check, so that a source cannot plant a `javascript:` or `file:` link in what we publish.
 */
export function isClickable(url: string): boolean {
  return CLICKABLE.test(url);
}

/** Returns the address of a target on the website, for a link that leaves the PDF. */
export function websiteAddress({ document, anchor }: Target, website: string): string {
  const page = `${document}.html`.replace(/(^|\/)index\.html$/, "$1");
  const fragment = anchor ? `#${encodeURI(anchor)}` : "";
  return website + page.split("/").map(encodeURIComponent).join("/") + fragment;
}

/**
 * Puts a language into the address of one of the website's pages: `…/2.4/bind.html` becomes
 * `…/2.4/de/bind.html`. Any other address, and one that names a language already, stays as it is.
 */
export function withLanguage(url: string, website: string, lang: string | undefined): string {
  if (lang === undefined || !url.startsWith(website)) return url;
  const page = url.slice(website.length);
  return PAGE_PATH.test(page) && !LANGUAGE_FOLDER.test(page) ? `${website}${lang}/${page}` : url;
}

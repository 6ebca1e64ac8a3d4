// Works out where the `href` of a link leads: to a document of the manual, or out to the web.
import path from "node:path";
import type { Target } from "../../model/document.js";
import { isClickable, websiteAddress } from "../../model/website.js";
import { hasScheme } from "../source/sandbox.js";

/** Matches a page's file name, such as `bind.html.ja.utf8`, and captures the document id. */
const PAGE_NAME = /^(.+)\.html?(?:\.[a-z][a-z\d-]*){0,2}$/i;

/** An address is where an `href` leads. A `refused` address must not become clickable. */
export type Address =
  { kind: "document"; target: Target } | { kind: "external"; url: string } | { kind: "refused" };

/** Resolves an `href` in the document with the id `from`. `website` is the manual's base URL. */
export function resolveHref(rawHref: string, from: string, website: string): Address {
  const href = rawHref.trim();
  if (hasScheme(href)) return externalAddress(href);

  const hash = href.indexOf("#");
  const file = decoded(href.replace(/[?#].*/s, ""));
  const anchor = (hash >= 0 && decoded(href.slice(hash + 1))) || undefined;
  const document = file === "" ? from : documentAt(file, from);
  if (document !== undefined) return { kind: "document", target: { document, anchor } };

  // Any other path, such as that of an image, becomes an address on the website.
  const base = websiteAddress({ document: from }, website);
  return externalAddress(URL.canParse(href, base) ? new URL(href, base).href : href);
}

/** Formats a target as a writer would put it in an `href`: `mod/core.html#listen`. */
export function describeTarget({ document, anchor }: Target): string {
  return `${document}.html${anchor ? `#${anchor}` : ""}`;
}

export function refusalMessage(href: string): string {
  return `"${href}" is not a web, mail, news or chat address, and is not made clickable`;
}

function externalAddress(url: string): Address {
  return isClickable(url) ? { kind: "external", url } : { kind: "refused" };
}

/** Returns the document id that a path leads to, or `undefined` if it is no page of the manual. */
function documentAt(file: string, from: string): string | undefined {
  if (file.startsWith("/")) return undefined;
  // A path such as "ssl/", "." or "../.." names a folder, and so that folder's index page.
  const isFolder = /(^|\/)\.{0,2}$/.test(file);
  const name = path.posix.join(path.posix.dirname(from), file, isFolder ? "index.html" : "");
  return name.startsWith("../") ? undefined : PAGE_NAME.exec(name)?.[1];
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

import path from "node:path";
import type { Target } from "../../model/document.js";
import { isClickable, websiteAddress } from "../../model/website.js";
import { hasScheme } from "../source/sandbox.js";

const PAGE_NAME = /^(.+)\.html?(?:\.[a-z-]+){0,2}$/i;

/** Where an `href` leads. A `refused` address is one that must not become clickable. */
export type Address =
  { kind: "document"; target: Target } | { kind: "external"; url: string } | { kind: "refused" };

/** Resolves an `href` that is written in the document `from`. */
export function resolveHref(rawHref: string, from: string, website: string): Address {
  const href = rawHref.trim();
  if (hasScheme(href)) return externalAddress(href);

  const hash = href.indexOf("#");
  const file = decoded(href.replace(/[?#].*/s, ""));
  const anchor = (hash >= 0 && decoded(href.slice(hash + 1))) || undefined;
  const document = file === "" ? from : documentAt(file, from);
  if (document !== undefined) return { kind: "document", target: { document, anchor } };

  const base = websiteAddress({ document: from }, website);
  return externalAddress(URL.canParse(href, base) ? new URL(href, base).href : href);
}

/** A target as a writer would put it in an `href`. */
export function describeTarget({ document, anchor }: Target): string {
  return `${document}.html${anchor ? `#${anchor}` : ""}`;
}

/** The message of the warning `refused-address`. */
export function refusalMessage(href: string): string {
  return `"${href}" is not a web, mail, news or chat address, and is not made clickable`;
}

function externalAddress(url: string): Address {
  return isClickable(url) ? { kind: "external", url } : { kind: "refused" };
}

function documentAt(file: string, from: string): string | undefined {
  if (file.startsWith("/")) return undefined;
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

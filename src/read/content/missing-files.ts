// Warns of a relative link that leads neither to a document nor to any other file of the manual.
// Links to documents are checked later, by read/manual/references.ts, when all anchors are known.
import path from "node:path";
import { suggest } from "../../base/nearest.js";
import { ENGLISH } from "../files/language.js";
import { FRONT_PAGE } from "../files/names.js";
import type { Element } from "../source/element.js";
import { hasScheme } from "../source/sandbox.js";
import { type Context, type DocumentState, warnAt } from "./context.js";

/** Matches a path from the root to another version, which lies beside this one on the website. */
const OTHER_VERSION = /^\.\.\/(\d+\.\d+|trunk|current)(\/|$)/;
/** Matches an address that starts with a host's name, as `www.example.org/tea` does. */
const HOST_NAME = /^(www\.[\w.-]+|[\w.-]+\.(com|org|net|io|edu|gov))([/:?#]|$)/i;
/** Matches a link to a source, which mistakes.ts reports with better advice. */
const SOURCE_FILE = /\.xml(\.[a-z-]+)?$/;

/** Warns if `href`, which names no page inside the manual, names nothing else either. */
export function warnIfMissingFile(href: string, element: Element, context: Context): void {
  const { document } = context;
  const { manual, id, lang } = document;
  // Only a whole manual knows its files, and nothing here knows the rest of the website.
  if (hasScheme(href) || href.startsWith("/") || !manual.hasSitemap()) return;
  // The id, unlike the file's name, has no language folder, and so matches the website's address.
  const name = manual.files.resolveAddress(id, href.replace(/[?#].*/s, ""));
  const isThere =
    manual.files.exists(name) ||
    manual.files.exists(manual.files.resolveAddress(document.file, href)) ||
    manual.sources.has(path.posix.join(name, FRONT_PAGE), lang);
  if (isThere || OTHER_VERSION.test(name) || SOURCE_FILE.test(name)) return;
  const cause = /^\.\.(\/|$)/.test(name)
    ? "it leads out of the manual"
    : "the manual has no such file";
  const hint = suggest(likelyHref(href, document));
  warnAt(context, element, "broken-reference", `${href}: ${cause}${hint}`);
}

/** Guesses what the writer left out of an address, or put into it by mistake. */
function likelyHref(href: string, { manual, id, sources }: DocumentState): string | undefined {
  if (HOST_NAME.test(href)) return `https://${href}`;
  if (
    sources.some(({ text }) => [`id="${href}"`, `name="${href}"`].some((at) => text.includes(at)))
  ) {
    return `#${href}`;
  }
  const [, name = "", anchor = ""] = /^(?:\.\.\/)*(.*?)(?:\.html)?(#.*)?$/s.exec(href) ?? [];
  const folder = path.posix.dirname(id);
  const meant = [path.posix.join(folder, name), name].find((other) =>
    manual.sources.has(other, ENGLISH),
  );
  return meant && `${path.posix.relative(`/${folder}`, `/${meant}`)}.html${anchor}`;
}

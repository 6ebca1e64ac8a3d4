// Makes links, and decides whether each stays inside the PDF or leads to the website. A link is
// `cited` if print should show where it leads: by a page number, or by its address in a footnote.
import path from "node:path";
import type { Link, Target } from "../../model/document.js";
import { websiteAddress, withLanguage } from "../../model/website.js";
import { HTTPD } from "../files/httpd.js";
import { FRONT_PAGE, isInModuleFolder, isNavigation, moduleId } from "../files/names.js";
import { type Address, refusalMessage, resolveHref } from "../manual/address.js";
import { type Element, textOf } from "../source/element.js";
import { hasScheme } from "../source/sandbox.js";
import { positionOf } from "../source/source-text.js";
import { type Context, type DocumentState, warnAt } from "./context.js";
import { warnIfMissingFile } from "./missing-files.js";

/**
 * Makes an uncited link for generated text, such as a list of topics. It stays inside the PDF if
 * its target is there. In a book, a link to the front page or the sitemap leads to the contents.
 */
export function generatedLink({ document }: Context, requested: Target): Link {
  const target = targetInManual(requested, document);
  if (!target) return { to: onWebsite(requested, document), cited: false };
  if (document.inBook && !document.repositoryDocuments && isNavigation(target.document)) {
    return { to: { document: FRONT_PAGE, anchor: target.anchor }, cited: false };
  }
  const isHere = target.document === document.id || document.inBook?.(target.document);
  return { to: isHere ? target : onWebsite(target, document), cited: false };
}

/** Returns a target's address on the website, in the language of the document that links to it. */
function onWebsite(target: Target, { website, websiteLanguage }: DocumentState): { url: string } {
  return { url: withLanguage(websiteAddress(target, website), website, websiteLanguage) };
}

/**
 * Makes the link of a directive's, module's or program's name, and records it for checking. A link
 * to the website is not cited, because such names are too many for footnotes.
 */
export function nameLink(context: Context, element: Element, target: Target): Link {
  const localTarget = targetInManual(target, context.document);
  if (localTarget) context.document.references.push({ to: localTarget, from: positionOf(element) });
  const { to } = generatedLink(context, target);
  return { to, cited: !("url" in to) };
}

/** Makes the link for an element's `href`, or returns `undefined` if it has no usable address. */
export function hrefLink(context: Context, element: Element): Link | undefined {
  const { href } = element.attributes;
  if (href === undefined) return undefined;
  const address = addressOf(href, context.document);
  if (address.kind === "refused") {
    warnAt(context, element, "refused-address", refusalMessage(href));
    return undefined;
  }
  if (context.document.isThirdParty && !keepsLink(href, address, element, context)) {
    return undefined;
  }
  if (address.kind === "external" && !context.document.isThirdParty) {
    warnIfMissingFile(href.trim(), element, context);
  }
  const to =
    address.kind === "external"
      ? { url: address.url }
      : nameLink(context, element, address.target).to;
  // A link whose text is its address needs no footnote.
  const isSpeltOut = "url" in to && bareAddress(to.url) === bareAddress(textOf(element));
  return { to, cited: !isSpeltOut };
}

/**
 * Decides whether a link in a third party's manual stays a link, and warns if its file is missing.
 * The website is httpd's by default, so a link to, say, "setup.sh" would lead there by accident.
 */
function keepsLink(href: string, address: Address, element: Element, context: Context): boolean {
  const { document } = context;
  const { manual, file, id, website } = document;
  if (hasScheme(href.trim()) || href.trim().startsWith("//")) return true;
  if (address.kind === "document") {
    const { target } = address;
    const isRepository = document.repositoryDocuments !== undefined;
    if (target.document === id || (isRepository && targetInManual(target, document))) return true;
    if (!manual.sources.isHtml(id) && isRepository && mayBeInHttpd(target.document)) return true;
  }
  const name = manual.files.resolveAddress(file, href);
  const isThere =
    manual.files.exists(name) || manual.files.exists(path.posix.join(name, "index.html"));
  if (!isThere) {
    warnAt(context, element, "broken-reference", `${href}: the manual has no such file`);
  }
  // A file that is not printed has an address only on the manual's own website.
  return !website.startsWith(HTTPD.website);
}

/** Checks whether httpd's manual has, or once had, a document with an id like this. */
function mayBeInHttpd(id: string): boolean {
  return isInModuleFolder(id)
    ? HTTPD.moduleDocuments.test(path.posix.basename(id))
    : HTTPD.documents.test(id);
}

/** Strips what people may leave out of an address: the scheme, a final slash and angle brackets. */
function bareAddress(address: string): string {
  return address.replace(/^<?[a-z]+:(\/\/)?|\/?>?$/gi, "");
}

/**
 * Resolves a target to a document of this manual. In a third-party module's repository, any other
 * target is taken to be in httpd's manual, and gives `undefined`.
 */
function targetInManual(target: Target, document: DocumentState): Target | undefined {
  const { repositoryDocuments } = document;
  if (!repositoryDocuments) return target;
  return Object.hasOwn(repositoryDocuments, target.document)
    ? { ...target, document: repositoryDocuments[target.document]! }
    : undefined;
}

/**
 * Resolves an `href`. A third party's module has links such as `core.html` and `../sections.html`,
 * written as if it lay among httpd's modules, so an unmatched link is resolved again from there.
 */
function addressOf(href: string, document: DocumentState): Address {
  const { id, repositoryDocuments, website } = document;
  const address = resolveHref(href, id, website);
  const idInHttpd = moduleId(path.posix.basename(id));
  const isOwn = address.kind === "document" && targetInManual(address.target, document);
  const isModule = repositoryDocuments?.[idInHttpd] === id;
  return isModule && !isOwn ? resolveHref(href, idInHttpd, website) : address;
}

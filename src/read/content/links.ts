import path from "node:path";
import type { Link, Target } from "../../model/document.js";
import { websiteAddress, withLanguage } from "../../model/website.js";
import { HTTPD } from "../files/httpd.js";
import { HOME, isInModuleFolder, isNavigation, moduleId } from "../files/names.js";
import { type Address, refusalMessage, resolveHref } from "../manual/address.js";
import { type Element, textOf } from "../source/element.js";
import { hasScheme } from "../source/sandbox.js";
import { positionOf } from "../source/source-text.js";
import { type Context, type DocumentState, warnAt } from "./context.js";

/** A link that the tool makes, as in a list of topics. It is inside the PDF if its target is. */
export function generatedLink({ document }: Context, requested: Target): Link {
  const target = targetInManual(requested, document);
  if (!target) return { to: onWebsite(requested, document), cited: false };
  if (document.inBook && !document.own && isNavigation(target.document)) {
    return { to: { document: HOME, anchor: target.anchor }, cited: false };
  }
  const isHere = target.document === document.id || document.inBook?.(target.document);
  return { to: isHere ? target : onWebsite(target, document), cited: false };
}

/** Returns the address of a target on the website, in the language of the document that links to it. */
function onWebsite(target: Target, { website, websiteLanguage }: DocumentState): { url: string } {
  return { url: withLanguage(websiteAddress(target, website), website, websiteLanguage) };
}

/** The link of a directive's, module's or program's name. Too many for footnotes on paper. */
export function nameLink(context: Context, element: Element, target: Target): Link {
  const localTarget = targetInManual(target, context.document);
  if (localTarget) context.document.references.push({ to: localTarget, from: positionOf(element) });
  const { to } = generatedLink(context, target);
  return { to, cited: !("url" in to) };
}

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
  const to =
    address.kind === "external"
      ? { url: address.url }
      : nameLink(context, element, address.target).to;
  const isSpeltOut = "url" in to && bareAddress(to.url) === bareAddress(textOf(element));
  return { to, cited: !isSpeltOut };
}

/** For a manual that is not httpd's, where a link that finds nothing must not lead to httpd's website. */
function keepsLink(href: string, address: Address, element: Element, context: Context): boolean {
  const { document } = context;
  const { manual, file, id, website } = document;
  if (hasScheme(href.trim()) || href.trim().startsWith("//")) return true;
  if (address.kind === "document") {
    const { target } = address;
    if (target.document === id || (document.own && targetInManual(target, document))) return true;
    if (!manual.sources.isFreeForm(id) && document.own && mayBeHttpds(target.document)) {
      return true;
    }
  }
  const name = manual.files.addressed(file, href);
  const isThere =
    manual.files.exists(name) || manual.files.exists(path.posix.join(name, "index.html"));
  if (!isThere) {
    warnAt(context, element, "broken-reference", `${href}: the manual has no such file`);
  }
  // A file that is not printed has an address only on the manual's own website.
  return !website.startsWith(HTTPD.website);
}

function mayBeHttpds(id: string): boolean {
  return isInModuleFolder(id)
    ? HTTPD.moduleDocuments.test(path.posix.basename(id))
    : HTTPD.documents.test(id);
}

/** An address less what people leave out when they write one. */
function bareAddress(address: string): string {
  return address.replace(/^<?[a-z]+:(\/\/)?|\/?>?$/gi, "");
}

/** Nothing if this is a module's repository, and the target is one of httpd's documents. */
function targetInManual(target: Target, { own }: DocumentState): Target | undefined {
  if (!own) return target;
  return Object.hasOwn(own, target.document)
    ? { ...target, document: own[target.document]! }
    : undefined;
}

/** A module's author writes `core.html` and `../sections.html` as if the module lay among httpd's. */
function addressOf(href: string, document: DocumentState): Address {
  const { id, own, website } = document;
  const address = resolveHref(href, id, website);
  const name = moduleId(path.posix.basename(id));
  const isOwn = address.kind === "document" && targetInManual(address.target, document);
  return own?.[name] === id && !isOwn ? resolveHref(href, name, website) : address;
}

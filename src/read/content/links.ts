import path from "node:path";
import type { Link, Target } from "../../model/document.js";
import { websiteAddress } from "../../model/website.js";
import { HOME, isNavigation, moduleId } from "../files/names.js";
import { resolveHref } from "../manual/address.js";
import { type Element, textOf } from "../source/element.js";
import { positionOf } from "../source/source-text.js";
import { type Context, type DocumentState, warnAt } from "./context.js";

/** A link that the tool makes, as in a list of topics. It is inside the PDF if its target is. */
export function generatedLink({ document }: Context, written: Target): Link {
  const target = ownTarget(written, document);
  if (!target) {
    return {
      to: { url: websiteAddress(inHttpd(written, document), document.website) },
      cited: false,
    };
  }
  if (document.inBook && !document.own && isNavigation(target.document)) {
    return { to: { document: HOME, anchor: target.anchor }, cited: false };
  }
  const isHere = target.document === document.id || document.inBook?.(target.document);
  return { to: isHere ? target : { url: websiteAddress(target, document.website) }, cited: false };
}

/** The link of a directive's, module's or program's name. Too many for footnotes on paper. */
export function nameLink(context: Context, element: Element, target: Target): Link {
  const own = ownTarget(target, context.document);
  if (own) context.document.references.push({ to: own, from: positionOf(element) });
  const { to } = generatedLink(context, target);
  return { to, cited: !("url" in to) };
}

export function hrefLink(context: Context, element: Element): Link | undefined {
  const { href } = element.attributes;
  if (href === undefined) return undefined;
  const { id, own, website } = context.document;
  const name = moduleId(path.posix.basename(id));
  const address = resolveHref(
    href,
    own?.[name] === id && !id.includes("/") && href.startsWith("../") ? name : id,
    website,
  );
  if (address.kind === "refused") {
    const message = `"${href}" is not a web, mail, news or chat address, and is not made clickable`;
    warnAt(context, element, "refused-address", message);
    return undefined;
  }
  const to =
    address.kind === "external"
      ? { url: address.url }
      : nameLink(context, element, address.target).to;
  const isSpeltOut = "url" in to && bare(to.url) === bare(textOf(element));
  return { to, cited: !isSpeltOut };
}

/** An address less what people leave out when they write one. */
function bare(address: string): string {
  return address.replace(/^<?[a-z]+:(\/\/)?|\/?>?$/gi, "");
}

/** Nothing if this is a module's repository, and the target is one of httpd's documents. */
function ownTarget(target: Target, { own }: DocumentState): Target | undefined {
  if (!own) return target;
  return Object.hasOwn(own, target.document)
    ? { ...target, document: own[target.document]! }
    : undefined;
}

/** A module's author writes `core.html` as if the module lay among httpd's, wherever it does. */
function inHttpd(target: Target, { id, own }: DocumentState): Target {
  const isModule = own?.[moduleId(path.posix.basename(id))] === id;
  const isSibling = path.posix.dirname(target.document) === path.posix.dirname(id);
  return isModule && isSibling
    ? { ...target, document: moduleId(path.posix.basename(target.document)) }
    : target;
}

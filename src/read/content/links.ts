import { resolveHref } from "../manual/address.js";
import { HOME, isNavigation } from "../manual/names.js";
import type { Link, Target } from "../../model/document.js";
import { websiteAddress } from "../../model/website.js";
import { type Element, textOf } from "../source/element.js";
import { positionOf } from "../source/source-text.js";
import { type Context, warnAt } from "./context.js";

/** A link that the tool makes, as in a list of topics. It is inside the PDF if its target is. */
export function generatedLink({ document }: Context, target: Target): Link {
  if (document.inBook && isNavigation(target.document)) {
    return { to: { document: HOME, anchor: target.anchor }, cited: false };
  }
  const isHere = target.document === document.id || document.inBook?.(target.document);
  return { to: isHere ? target : { url: websiteAddress(target, document.website) }, cited: false };
}

/** The link of a directive's, module's or program's name. Too many for footnotes on paper. */
export function nameLink(context: Context, element: Element, target: Target): Link {
  context.document.references.push({ to: target, from: positionOf(element) });
  const { to } = generatedLink(context, target);
  return { to, cited: !("url" in to) };
}

export function hrefLink(context: Context, element: Element): Link | undefined {
  const { href } = element.attributes;
  if (href === undefined) return undefined;
  const address = resolveHref(href, context.document.id, context.document.website);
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

// Finds the order of a manual's documents from the links on a hand-written sitemap or front page.
import path from "node:path";
import { InputError } from "../../base/diagnostic.js";
import { collapseSpace } from "../../base/strings.js";
import { ENGLISH } from "../files/language.js";
import {
  childNamed,
  type Element,
  isElement,
  type Node,
  rawText,
  textOf,
} from "../source/element.js";
import { resolveHref } from "./address.js";
import type { Inventory } from "./inventory.js";

/** A link group holds the ids of the documents that a page links to under one heading. */
export interface LinkGroup {
  /** The heading's text, which is empty for the links before the first heading. */
  heading: string;
  documents: string[];
}

/**
 * Lists the documents that the page `id` links to, each once, grouped by heading. A folder's index
 * page is followed by the documents of that folder that it links to.
 */
export function linkGroups(id: string, inventory: Inventory): LinkGroup[] {
  const seen = new Set([id]);
  /** Marks a document as seen, and returns whether this is the first time. */
  const claim = (document: string): boolean => !seen.has(document) && Boolean(seen.add(document));
  const groups = linksOn(id, inventory).map(({ heading, documents }) => ({
    heading,
    documents: documents.filter(claim),
  }));
  const withFolderPages = (document: string): string[] => {
    if (!document.endsWith("/index")) return [document];
    const folder = `${path.posix.dirname(document)}/`;
    const listed = linksOn(document, inventory).flatMap(({ documents }) => documents);
    const pages = listed.filter((other) => other.startsWith(folder) && claim(other));
    return [document, ...pages.flatMap(withFolderPages)];
  };
  return groups.map(({ heading, documents }) => ({
    heading,
    documents: documents.flatMap(withFolderPages),
  }));
}

/** Groups one page's links to existing documents by heading. A document may appear repeatedly. */
function linksOn(id: string, inventory: Inventory): LinkGroup[] {
  const groups: LinkGroup[] = [{ heading: "", documents: [] }];
  const visit = (element: Element): void => {
    const heading = headingIn(element);
    if (heading) groups.push({ heading, documents: [] });
    const { href } = element.attributes;
    const address = href === undefined ? undefined : resolveHref(href, id, "");
    const target = address?.kind === "document" ? address.target.document : undefined;
    if (target !== undefined && inventory.languagesOf(target).length > 0) {
      groups.at(-1)!.documents.push(target);
    }
    element.children.filter(isElement).forEach(visit);
  };
  try {
    const { root } = inventory.manual.parse(inventory.fileOf({ id, lang: ENGLISH }), () => {});
    root.children
      .filter(isElement)
      .filter(({ name }) => name !== "title")
      .forEach(visit);
  } catch (thrown) {
    // A fault in the page is reported when the page is printed.
    if (!(thrown instanceof InputError)) throw thrown;
  }
  return groups;
}

/**
 * Returns the heading that an element serves as, or "". A heading is a title, a header cell, a cell
 * with bold text and no link, or the words of a list item before its nested list.
 */
function headingIn(element: Element): string {
  const { name, children } = element;
  const isBold = (childNamed(element, "strong") ?? childNamed(element, "b")) !== undefined;
  if (name === "title" || name === "th" || (name === "td" && isBold && !holdsLink(element))) {
    return textOf(element);
  }
  const list = name === "li" ? childNamed(element, "ul") : undefined;
  return list ? collapseSpace(children.slice(0, children.indexOf(list)).map(rawText).join("")) : "";
}

function holdsLink(node: Node): boolean {
  return isElement(node) && (node.attributes.href !== undefined || node.children.some(holdsLink));
}

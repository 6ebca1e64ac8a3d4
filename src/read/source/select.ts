// Finds and creates elements. Selectors are a tiny subset of CSS: "div", ".note", "#footer",
// "div.note" or "div#footer".
import { type Element, isElement, type Node } from "./element.js";

export function matches(node: Node | undefined, selector: string): boolean {
  if (node === undefined || !isElement(node)) return false;
  const [name, qualifier] = selector.split(/[.#]/);
  if (name && node.name !== name) return false;
  if (qualifier === undefined) return true;
  const { id, class: classes } = node.attributes;
  return selector.includes("#")
    ? id === qualifier
    : (classes?.split(" ").includes(qualifier) ?? false);
}

export function elementsIn(parent: Element | undefined): Element[] {
  return parent?.children.filter(isElement) ?? [];
}

/** Returns the first descendant that matches, in document order. */
export function find(parent: Element | undefined, selector: string): Element | undefined {
  for (const child of elementsIn(parent)) {
    const match = matches(child, selector) ? child : find(child, selector);
    if (match) return match;
  }
  return undefined;
}

/** Returns the descendants that match, but does not search inside a match. */
export function findAll(parent: Element | undefined, selector: string): Element[] {
  return elementsIn(parent).flatMap((child) =>
    matches(child, selector) ? child : findAll(child, selector),
  );
}

/** Creates an element with the source position of `origin`, where its diagnostics will point. */
export function createElement(
  origin: Element,
  name: string,
  children: Node[],
  attributes: Element["attributes"] = {},
): Element {
  return { name, attributes, children, source: origin.source, offset: origin.offset };
}

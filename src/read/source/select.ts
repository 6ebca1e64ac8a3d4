// Finding and making elements. A selector is a name, a ".class" or an "#id", or a name with one.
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

/** The first match below an element. */
export function find(parent: Element | undefined, selector: string): Element | undefined {
  for (const child of elementsIn(parent)) {
    const match = matches(child, selector) ? child : find(child, selector);
    if (match) return match;
  }
  return undefined;
}

/** The matches below an element, but not those inside another. */
export function findAll(parent: Element | undefined, selector: string): Element[] {
  return elementsIn(parent).flatMap((child) =>
    matches(child, selector) ? child : findAll(child, selector),
  );
}

/** A new element, which stands at the place of another. */
export function createElement(
  origin: Element,
  name: string,
  children: Node[],
  attributes: Element["attributes"] = {},
): Element {
  return { name, attributes, children, source: origin.source, offset: origin.offset };
}

// The tree that XML and HTML are both read into, and helpers that read its children and text.
import { collapseSpace } from "../../base/strings.js";
import type { SourceOffset } from "./source-text.js";

/** An element of XML or HTML. Its `offset` is where it starts in its source file. */
export interface Element extends SourceOffset {
  name: string;
  attributes: Partial<Record<string, string>>;
  children: Node[];
}

export type Node = Element | string;

export function isElement(node: Node): node is Element {
  return typeof node !== "string";
}

export function childrenNamed(parent: Element | undefined, name: string): Element[] {
  return parent?.children.filter(isElement).filter((child) => child.name === name) ?? [];
}

export function childNamed(parent: Element | undefined, name: string): Element | undefined {
  return childrenNamed(parent, name)[0];
}

export function childrenExcept(parent: Element, ...names: string[]): Node[] {
  return parent.children.filter((child) => !isElement(child) || !names.includes(child.name));
}

/** Returns whether a node is text that has only white space. */
export function isBlank(node: Node): boolean {
  return !isElement(node) && !/[^ \t\r\n]/.test(node);
}

/** Returns all the text in a node, at any depth, with its white space unchanged. */
export function rawText(node: Node): string {
  return isElement(node) ? node.children.map(rawText).join("") : node;
}

/** Returns all the text in an element, with its white space collapsed. */
export function textOf(element: Element | undefined): string {
  return element ? collapseSpace(rawText(element)) : "";
}

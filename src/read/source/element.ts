import { collapseSpace } from "../../base/strings.js";
import type { SourceOffset } from "./source-text.js";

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

export function isBlank(node: Node): boolean {
  return !isElement(node) && !/[^ \t\r\n]/.test(node);
}

export function rawText(node: Node): string {
  return isElement(node) ? node.children.map(rawText).join("") : node;
}

/** All the text in an element, with its white space collapsed. */
export function textOf(element: Element | undefined): string {
  return element ? collapseSpace(rawText(element)) : "";
}

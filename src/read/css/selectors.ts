// Says what a selector needs of an element, how much it weighs in the cascade, and whether
// browsers accept it.
import type * as CssTree from "css-tree";
import { largest, sum } from "../../base/collections.js";
import type { Element } from "../source/element.js";

/**
 * The keys that a selector requires, by where each must be. A key is an element's name, an "#id" or
 * a ".class". Keys only rule out elements that cannot match, so they are all in lower case.
 */
export interface RequiredKeys {
  /** The keys of the element that the selector styles: "li" in `.steps li`. */
  self: string[];
  /** The keys of elements round it: ".steps" in `.steps li`. */
  ancestors: string[];
  /** The keys of the element just before it: ".intro" in `.intro + ol`. */
  previous: string[];
}

/** Weights that pack CSS's three counts (ids, classes, element names) into one number. */
const SPECIFICITY: Partial<Record<string, number>> = {
  IdSelector: 1e6,
  ClassSelector: 1e3,
  AttributeSelector: 1e3,
  PseudoClassSelector: 1e3,
  TypeSelector: 1,
};
const KEY_PREFIXES: Partial<Record<string, string>> = {
  IdSelector: "#",
  ClassSelector: ".",
  TypeSelector: "",
};
/** The pseudo-classes that css-select has from jQuery and old drafts, and that browsers reject. */
const NON_STANDARD_PSEUDO_CLASS =
  /^(i?contains|matches|parent|header|selected|input|button|checkbox|file|image|password|radio|reset|submit|text)$/i;
/** The pseudo-elements that every browser accepts, which include any with WebKit's prefix. */
const STANDARD_PSEUDO_ELEMENT =
  /^(before|after|first-(line|letter)|marker|selection|placeholder|backdrop|file-selector-button|cue|part|slotted|-webkit-.*)$/i;

/** Returns an element's keys: its name, "#id" and each ".class". */
export function keysOf({ name, attributes }: Element): string[] {
  const id = attributes.id ? [`#${attributes.id}`] : [];
  const classes = attributes.class?.split(/\s+/).map((className) => `.${className}`) ?? [];
  return [name.replace(/^\w+:/, ""), ...id, ...classes].map((key) => key.toLowerCase());
}

export function requiredKeysOf(selector: CssTree.Selector): RequiredKeys {
  const required: RequiredKeys = { self: [], ancestors: [], previous: [] };
  // The selector is read from the right, and each combinator says where the next keys must be.
  let keys: string[] | undefined = required.self;
  for (const step of [...selector.children].reverse()) {
    if (step.type === "Combinator") {
      const isPrevious: boolean = step.name === "+" && keys === required.self;
      keys = /^[ >]$/.test(step.name) ? required.ancestors : undefined;
      if (isPrevious) keys = required.previous;
    } else if (step.type in KEY_PREFIXES && "name" in step && typeof step.name === "string") {
      // "*", a namespace, and a character that is escaped by its number give no key.
      if (/^\*|\||\\[\da-f]/i.test(step.name)) continue;
      keys?.push(KEY_PREFIXES[step.type] + step.name.replace(/\\(.)/g, "$1").toLowerCase());
    }
  }
  return required;
}

export function specificityOf(node: CssTree.CssNode): number {
  const inner = "children" in node && node.children ? [...node.children].map(specificityOf) : [];
  if (node.type === "Selector") return sum(inner);
  if (node.type === "SelectorList") return largest(inner);
  if (node.type === "TypeSelector" && node.name === "*") return 0;
  if (node.type === "PseudoClassSelector" && /^where$/i.test(node.name)) return 0;
  if (node.type === "PseudoClassSelector" && /^(is|not|has)$/i.test(node.name)) {
    return largest(inner);
  }
  return SPECIFICITY[node.type] ?? 0;
}

/** Tells whether a node is a pseudo-class or a pseudo-element that a browser may reject. */
export function isNonStandardPseudo(node: CssTree.CssNode): boolean {
  if (node.type === "PseudoClassSelector") return NON_STANDARD_PSEUDO_CLASS.test(node.name);
  return node.type === "PseudoElementSelector" && !STANDARD_PSEUDO_ELEMENT.test(node.name);
}

/** Returns the name of the pseudo-element that a selector styles, such as "before", if any. */
export function pseudoElementOf(selector: CssTree.Selector): string | undefined {
  for (const step of selector.children) {
    if (step.type === "PseudoElementSelector") return step.name.toLowerCase();
    // The four oldest may be written with one colon.
    if (step.type === "PseudoClassSelector" && /^(before|after|first-l\w+)$/i.test(step.name)) {
      return step.name.toLowerCase();
    }
  }
  return undefined;
}

// The body text of a generated page, whose classes carry the vocabulary.
import path from "node:path";
import { unescape } from "node:querystring";
import {
  childrenNamed,
  type Element,
  isBlank,
  isElement,
  type Node,
  textOf,
} from "../../source/element.js";
import { elementsIn, find, findAll, createElement, matches } from "../../source/select.js";
import { nested } from "../sections.js";
import { inManualTerms } from "../written.js";

type ClassRule = (element: Element) => Node | Node[];

const FURNITURE = [
  ".permalink",
  ".lang-toggle",
  ".top",
  ".toplang",
  ".outofdate",
  "div.retired",
  "p.letters",
  "form",
];

export function convert(nodes: readonly Node[]): Node[] {
  return nodes.flatMap((node) => {
    if (!isElement(node)) return node;
    const isMarked =
      node.attributes.class !== undefined || node.name === "table" || node.name === "form";
    if (isMarked && FURNITURE.some((selector) => matches(node, selector))) return [];
    const rule = isMarked && RULES.find(([selector]) => matches(node, selector))?.[1];
    return rule ? rule(node) : inManualTerms({ ...node, children: convert(node.children) });
  });
}

/** An element of another name, with the content of this one. */
export function renamed(
  element: Element,
  name: string,
  attributes: Element["attributes"] = {},
): Element {
  return createElement(element, name, convert(element.children), attributes);
}

/** Converts some blocks, and makes sections of their headings. */
export function sectioned(nodes: readonly Node[]): Node[] {
  return nested(convert(nodes.map((node) => (isHeading(node) ? plainHeading(node) : node))));
}

function isHeading(node: Node): node is Element {
  return isElement(node) && /^h[2-6]$/.test(node.name);
}

/** Up to 2.4.63, the text of a heading stands in an anchor that has its id. */
export function plainHeading(heading: Element): Element {
  const [first, ...rest] = heading.children.filter((child) => !matches(child, ".permalink"));
  if (
    first === undefined ||
    !isElement(first) ||
    first.name !== "a" ||
    first.attributes.href ||
    heading.attributes.id
  ) {
    return heading;
  }
  const id = first.attributes.id ?? first.attributes.name;
  return createElement(heading, heading.name, [...first.children, ...rest], { id });
}

/** The page and the anchor that the link in an element leads to. */
export function linkIn(element: Element): { page: string; anchor: string | undefined } | undefined {
  const href = (element.name === "a" ? element : find(element, "a"))?.attributes.href;
  if (href === undefined) return undefined;
  const [file = "", anchor] = href.split("#");
  return {
    page: path.posix.basename(file).replace(/\.html.*/, ""),
    anchor: anchor && unescape(anchor),
  };
}

/** A directive's name as printed, and what its anchor adds to that name. */
export function splitName(
  label: string,
  anchor = "",
): { name: string; type?: string; idtype?: string } {
  const inner = /^<(.*)>$/.exec(label)?.[1];
  const name = inner ?? label;
  const idtype = anchor.toLowerCase().startsWith(name.toLowerCase())
    ? anchor.slice(name.length)
    : undefined;
  return { name, type: inner === undefined ? undefined : "section", idtype };
}

function directive(element: Element): Element {
  const link = linkIn(element);
  const { name, type, idtype } = splitName(textOf(element), link?.anchor);
  if (!link) return createElement(element, "directive", [name], { type });
  // A link within the page names no module.
  const module = link.page || path.posix.basename(element.source.file).replace(/\.html.*/, "");
  return createElement(element, "directive", [name], {
    module,
    type,
    idtype,
    name: idtype === undefined ? link.anchor : undefined,
  });
}

function box(element: Element, name: string, children: Node[], type?: string): Element {
  const heading = childrenNamed(element, "h3")[0];
  const title = heading ? [renamed(heading, "title")] : [];
  return createElement(
    element,
    name,
    [...title, ...convert(children.filter((child) => child !== heading))],
    { type },
  );
}

/** Its bare text has been wrapped in a paragraph of code. */
function example(element: Element): Element {
  const children = element.children.flatMap((child) => {
    const [code, ...more] = isElement(child) && child.name === "p" ? child.children : [];
    const isBareText =
      code !== undefined &&
      isElement(code) &&
      code.name === "code" &&
      !code.attributes.class &&
      more.length === 0;
    return isBareText ? code.children : child;
  });
  return box(element, "example", children);
}

function related(element: Element): Element {
  const [modules, directives] = findAll(element, "td").map((cell) =>
    findAll(cell, "li").flatMap(({ children }) => convert(children)),
  );
  const lists = [
    createElement(element, "modulelist", modules ?? []),
    createElement(element, "directivelist", directives ?? []),
  ];
  return createElement(
    element,
    "related",
    lists.filter(({ children }) => !children.every(isBlank)),
  );
}

function table(element: Element): Node[] {
  const rows = findAll(element, "tr");
  const isZebra = rows.some((row) => matches(row, ".odd") || matches(row, ".header"));
  const isData = rows.flatMap(elementsIn).some((cell) => matches(cell, ".data"));
  const attributes = {
    ...element.attributes,
    border: matches(element, ".bordered") ? "1" : undefined,
    style: isZebra ? "zebra" : isData ? "data" : undefined,
  };
  return inManualTerms({ ...element, attributes, children: convert(element.children) });
}

function listing(element: Element): Element {
  return renamed(element, "highlight", {
    language: /\blang-(\S+)/.exec(element.attributes.class!)?.[1],
  });
}

const RULES = Object.entries<ClassRule>({
  "code.directive": directive,
  "code.module": (element) =>
    createElement(element, "module", [textOf(element)], {
      outdated: linkIn(element) ? undefined : "true",
    }),
  "code.program": (element) => createElement(element, "program", [textOf(element)]),
  "a.glossarylink": (element) => renamed(element, "glossary", { ref: linkIn(element)?.anchor }),
  "span.indent": (element) => renamed(element, "indent"),
  "pre.prettyprint": listing,
  "div.example": example,
  "div.note": (element) => box(element, "note", element.children),
  "div.warning": (element) => box(element, "note", element.children, "warning"),
  "div.section": ({ children }) => sectioned(children),
  "ol.up-A": (element) => renamed(element, "ol", { ...element.attributes, type: "A" }),
  "ol.lo-A": (element) => renamed(element, "ol", { ...element.attributes, type: "a" }),
  "table.related": related,
  table,
});

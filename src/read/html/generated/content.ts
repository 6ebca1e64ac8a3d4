// Converts the body text of a generated page. An HTML element's class tells which XML element it
// came from: `<div class="note">` was a `note`. `CONVERTERS`, at the end, lists the classes.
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
import { createElement, find, findAll, matches } from "../../source/select.js";
import { nestSections } from "../sections.js";
import { toManualElements } from "../hand-written.js";

type Converter = (element: Element) => Node | Node[];

/** Selectors of the website's navigation and notices, which are dropped. */
const WEBSITE_ONLY = [
  ".permalink",
  ".lang-toggle",
  ".top",
  ".toplang",
  ".outofdate",
  "div.retired",
  "p.letters",
  "form",
];

/** Converts HTML nodes into XML nodes. An element with no converter counts as hand-written. */
export function convertNodes(nodes: readonly Node[]): Node[] {
  return nodes.flatMap((node) => {
    if (!isElement(node)) return node;
    // For speed: the selectors below match only a table, a form or an element with a class.
    const mayMatch =
      node.attributes.class !== undefined || node.name === "table" || node.name === "form";
    if (mayMatch && WEBSITE_ONLY.some((selector) => matches(node, selector))) return [];
    const [, convert] = (mayMatch && CONVERTERS.find(([where]) => matches(node, where))) || [];
    if (convert) return convert(node);
    return toManualElements({ ...node, children: convertNodes(node.children) });
  });
}

/** Creates an element called `name` that holds the converted children of `element`. */
export function convertAs(
  element: Element,
  name: string,
  attributes: Element["attributes"] = {},
): Element {
  return createElement(element, name, convertNodes(element.children), attributes);
}

/** Converts nodes, and nests them into sections at their headings. */
export function convertToSections(nodes: readonly Node[]): Node[] {
  return nestSections(
    convertNodes(nodes.map((node) => (isHeading(node) ? plainHeading(node) : node))),
  );
}

function isHeading(node: Node): node is Element {
  return isElement(node) && /^h[2-6]$/.test(node.name);
}

/** Turns `<h2><a id="x">T</a></h2>`, as httpd up to 2.4.63 writes, into `<h2 id="x">T</h2>`. */
export function plainHeading(heading: Element): Element {
  const [first, ...rest] = heading.children.filter((child) => !matches(child, ".permalink"));
  if (first === undefined || !isElement(first) || first.name !== "a") return heading;
  if (first.attributes.href || heading.attributes.id) return heading;
  const id = first.attributes.id ?? first.attributes.name;
  return createElement(heading, heading.name, [...first.children, ...rest], { id });
}

/** Returns the target of an element's first link: "core" and "x" for `../mod/core.html#x`. */
export function linkTargetIn(
  element: Element,
): { page: string; anchor: string | undefined } | undefined {
  const href = (element.name === "a" ? element : find(element, "a"))?.attributes.href;
  if (href === undefined) return undefined;
  const [file = "", anchor] = href.split("#");
  return {
    page: path.posix.basename(file).replace(/\.html.*/, ""),
    anchor: anchor && unescape(anchor),
  };
}

/**
 * Parses a directive's printed name. `<Name>` has the type "section". `idtype` tells namesakes
 * apart: "x" for the anchor "namex", and `undefined` if the anchor does not start with the name.
 */
export function parseDirectiveName(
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

function convertDirective(element: Element): Element {
  const link = linkTargetIn(element);
  const { name, type, idtype } = parseDirectiveName(textOf(element), link?.anchor);
  if (!link) return createElement(element, "directive", [name], { type });
  // A link within the page names no module, so the module is that of this page.
  const module = link.page || path.posix.basename(element.source.file).replace(/\.html.*/, "");
  return createElement(element, "directive", [name], {
    module,
    type,
    idtype,
    name: idtype === undefined ? link.anchor : undefined,
  });
}

/** Converts a note or an example. Its `h3`, if any, becomes its title. */
function convertBox(element: Element, name: string, children: Node[], type?: string): Element {
  const heading = childrenNamed(element, "h3")[0];
  const title = heading ? [convertAs(heading, "title")] : [];
  const body = convertNodes(children.filter((child) => child !== heading));
  return createElement(element, name, [...title, ...body], { type });
}

/** Converts an example, and removes the `<p><code>` that the build puts around its bare text. */
function convertExample(element: Element): Element {
  const children = element.children.flatMap((child) => {
    const [code, ...more] = isElement(child) && child.name === "p" ? child.children : [];
    if (code === undefined || !isElement(code) || more.length > 0) return child;
    return code.name === "code" && !code.attributes.class ? code.children : child;
  });
  return convertBox(element, "example", children);
}

/** Converts the table of related modules and directives, which has a cell for each list. */
function convertRelated(element: Element): Element {
  const [modules, directives] = findAll(element, "td").map((cell) =>
    findAll(cell, "li").flatMap(({ children }) => convertNodes(children)),
  );
  const lists = [
    createElement(element, "modulelist", modules ?? []),
    createElement(element, "directivelist", directives ?? []),
  ];
  const nonEmpty = lists.filter(({ children }) => !children.every(isBlank));
  return createElement(element, "related", nonEmpty);
}

function convertListing(element: Element): Element {
  const language = /\blang-(\S+)/.exec(element.attributes.class!)?.[1];
  return convertAs(element, "highlight", { language });
}

/** The conversion for each selector. The first that matches is used. */
const CONVERTERS = Object.entries<Converter>({
  "code.directive": convertDirective,
  "code.module": (element) =>
    createElement(element, "module", [textOf(element)], {
      outdated: linkTargetIn(element) ? undefined : "true", // An outdated module has no link.
    }),
  "code.program": (element) => createElement(element, "program", [textOf(element)]),
  "a.glossarylink": (element) =>
    convertAs(element, "glossary", { ref: linkTargetIn(element)?.anchor }),
  "span.indent": (element) => convertAs(element, "indent"),
  "pre.prettyprint": convertListing,
  "div.example": convertExample,
  "div.note": (element) => convertBox(element, "note", element.children),
  "div.warning": (element) => convertBox(element, "note", element.children, "warning"),
  "div.section": ({ children }) => convertToSections(children),
  "ol.up-A": (element) => convertAs(element, "ol", { ...element.attributes, type: "A" }),
  "ol.lo-A": (element) => convertAs(element, "ol", { ...element.attributes, type: "a" }),
  "table.related": convertRelated,
});

// Reads HTML that was written by hand into the elements that its XML would have had.
import { type Element, isElement, type Node } from "../source/element.js";
import { find } from "../source/select.js";
import { headingIn, withSections } from "./sections.js";
import { visiblePart } from "./visible.js";

const UNPRINTED = new Set([
  "head",
  "script",
  "style",
  "template",
  "input",
  "select",
  "button",
  "hr",
  "colgroup",
  "nav",
]);
/** The menus and notices that the website's own pages carry. */
const FURNITURE = /^(page-header|footer|path|quickview|toplang|bottomlang|top|up)$/;
/** Of these only the content counts. */
const WRAPPERS = new Set(
  "span font small big u s strike ins del abbr acronym nobr wbr label mark time noscript thead tbody tfoot".split(
    " ",
  ),
);
const DIVISIONS = new Set(
  "div center form address section article main aside header footer figure figcaption caption fieldset dialog details summary".split(
    " ",
  ),
);
const RENAMED = new Map(
  Object.entries({ kbd: "code", xmp: "pre", listing: "pre", menu: "ul", dir: "ul" }),
);

export function writtenPage(html: Element): Element {
  const convert = (node: Node): Node[] =>
    isElement(node) ? inManualTerms({ ...node, children: node.children.flatMap(convert) }) : [node];
  // A page that links to its own sections has listed them already.
  const hasOwnTopics = (html.source.text.match(/href\s*=\s*["']?#/gi) ?? []).length > 2;
  const attributes = { topics: hasOwnTopics ? "own" : undefined };
  const page = { ...html, name: "manualpage", attributes, offset: 0 };
  return withSections(page, convert(visiblePart(html)), find(html, "title")?.children ?? []);
}

/** What stands for an element whose children are already converted. */
export function inManualTerms(element: Element): Node[] {
  const { name, attributes, children } = element;
  const isFurniture =
    name === "div" &&
    [attributes.id, attributes.class].some((value) => FURNITURE.test(value ?? ""));
  if (UNPRINTED.has(name) || name === "title" || isFurniture) return [];
  if (name === "html" || name === "body") return children;
  // Any element can be the target of a link. In the manual only an anchor and a section can.
  const keepsId = attributes.id === undefined || name === "a" || /^h[1-6]$/.test(name);
  const anchor: Node[] = keepsId
    ? []
    : [{ ...element, name: "a", attributes: { id: attributes.id }, children: [] }];
  if (WRAPPERS.has(name)) {
    return /^t(head|body|foot)$/.test(name) ? children : [...anchor, ...children];
  }

  const isCentered = name === "center" || attributes.align?.toLowerCase() === "center";
  const own = { ...attributes, class: isCentered ? "centered" : attributes.class };
  if (DIVISIONS.has(name) && headingIn(children)) return [...anchor, ...children];
  if (name === "table") {
    // A caption has become a paragraph, and stands above.
    const captions = children.filter((child) => isElement(child) && child.name === "p");
    return [
      ...anchor,
      ...captions,
      { ...element, children: children.filter((child) => !captions.includes(child)) },
    ];
  }
  const renamed = {
    ...element,
    name: DIVISIONS.has(name) ? "p" : (RENAMED.get(name) ?? name),
    attributes: own,
  };
  if (["ul", "ol", "dl", "img"].includes(renamed.name)) return [...anchor, renamed];
  return [{ ...renamed, children: name === "tr" ? children : [...anchor, ...children] }];
}

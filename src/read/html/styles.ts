// Turns the CSS of a hand-written page into elements and attributes, where it carries meaning:
// hidden or struck text, list numbering, alignment. Styles that only give a look are ignored.
import { type Report, warning } from "../../base/diagnostic.js";
import { escapeMarkup } from "../../base/strings.js";
import type { Declarations } from "../css/cascade.js";
import {
  childNamed,
  childrenNamed,
  type Element,
  isBlank,
  isElement,
  type Node,
  textOf,
} from "../source/element.js";
import type { Sandbox } from "../source/sandbox.js";
import { createElement } from "../source/select.js";
import { positionOf } from "../source/source-text.js";
import { cascadeOf } from "./style-sheets.js";

/** Sort keys that put a table's head first and its foot last, as a browser shows them. */
const ROW_GROUP_ORDER: Partial<Record<string, number>> = { thead: -1, tfoot: 1 };
/** The `type` attribute of `ol` for each value of `list-style-type`. */
const NUMBERINGS: Partial<Record<string, string>> = {
  decimal: "1",
  "decimal-leading-zero": "1",
  "lower-alpha": "a",
  "lower-latin": "a",
  "upper-alpha": "A",
  "upper-latin": "A",
  "lower-roman": "i",
  "upper-roman": "I",
};
/** Matches a list's `type` that counts (1, a, A, i, I), unlike a bullet such as "disc". */
const NUMBERED = /^[1ai]$/i;
const VERTICAL_ALIGN_ELEMENTS: Partial<Record<string, string>> = { super: "sup", sub: "sub" };
/** Matches a declaration that adds or reorders text, like `order: 2`, and so gets a warning. */
const UNAPPLIED_DECLARATION =
  /^(content:.*(["'][^"']*[\p{L}\d]|attr\(|counters?\()|counter-(reset|set):|order:\s*-?[1-9]|flex-(direction|flow):.*reverse|direction:\s*rtl)/iu;

/**
 * Returns the page with its styles applied: hidden elements are dropped, struck text is wrapped in
 * `struck`, and an inline `svg` becomes an `img`. Warns of styles that matter but are lost.
 */
export function withStyles(html: Element, report: Report, files?: Sandbox): Element {
  const warn = (element: Element, what: string): void =>
    report(warning("style", `${what} is not applied`, positionOf(element)));
  const cascade = cascadeOf(html, report, files);

  const visit = (element: Element, isInStruck: boolean): Node[] => {
    const style: Declarations = cascade?.declarationsOf(element) ?? new Map<string, string>();
    const valueOf = (property: string): string => style.get(property)?.toLowerCase() ?? "";
    if (isHidden(element, valueOf)) return [];
    if (element.name === "svg") return [svgAsImage(element)];
    for (const [property, value] of style) {
      const declaration = `${property}: ${value}`;
      if (UNAPPLIED_DECLARATION.test(declaration)) warn(element, `"${declaration.slice(0, 40)}"`);
    }
    const isStruck =
      isInStruck ||
      /^(del|s|strike)$/.test(element.name) ||
      (valueOf("text-decoration") + valueOf("text-decoration-line")).includes("line-through");
    const children = element.children.flatMap((child) => {
      if (isElement(child)) return visit(child, isStruck);
      return isStruck && !isBlank(child) ? createElement(element, "struck", [child]) : child;
    });
    const rank = (child: Node): number =>
      isElement(child) ? (ROW_GROUP_ORDER[child.name] ?? 0) : 0;
    if (element.name === "table") children.sort((a, b) => rank(a) - rank(b));
    return [restyled({ ...element, children }, valueOf, warn)];
  };
  return visit(html, false)[0] as Element;
}

/** Returns an element's value for a CSS property, in lower case, or "" if it has none. */
type StyleValueOf = (property: string) => string;

function isHidden({ name, attributes }: Element, valueOf: StyleValueOf): boolean {
  // A page that hides its whole body shows it again with a script.
  if (name === "html" || name === "body") return false;
  return (
    (attributes.hidden !== undefined && attributes.hidden !== "until-found") ||
    (name === "dialog" && attributes.open === undefined) ||
    valueOf("display") === "none" ||
    ["hidden", "collapse"].includes(valueOf("visibility"))
  );
}

/** Returns an element with its style expressed in its name and attributes. */
function restyled(
  element: Element,
  valueOf: StyleValueOf,
  warn: (element: Element, what: string) => void,
): Element {
  let { name } = element;
  const attributes: Element["attributes"] = { ...element.attributes, style: undefined };
  attributes.align = valueOf("text-align") || attributes.align;
  if (name === "img") {
    for (const size of ["width", "height", "max-width"]) {
      attributes[size] = valueOf(size) || attributes[size];
    }
  }
  if (/^(ol|ul|li)$/.test(name)) {
    const marker = valueOf("list-style-type") || markerIn(valueOf("list-style"));
    const isBullet = /^(none|disc|circle|square|disclosure-\w+|["'][^\p{L}\d]*["'])$/u.test(marker);
    if (marker && !isBullet && !NUMBERINGS[marker]) {
      warn(element, `the list's marker "${marker.slice(0, 40)}"`);
    }
    attributes.type = isBullet ? "disc" : (NUMBERINGS[marker] ?? attributes.type);
  }
  if (name === "ol" || name === "ul") {
    // The first item decides the whole list's numbering, and so whether it is an `ol` or a `ul`.
    const items = childrenNamed(element, "li");
    const typeOf = (item?: Element): string | undefined => item?.attributes.type ?? attributes.type;
    const numberingOf = (item?: Element): string =>
      NUMBERED.exec(typeOf(item) ?? (element.name === "ol" ? "1" : ""))?.[0] ?? "";
    const numbering = numberingOf(items[0]);
    const other = items.find((item) => numberingOf(item) !== numbering);
    if (other) warn(other, "a numbering that differs from the first item's");
    attributes.type = typeOf(items[0]);
    if (attributes.type) name = NUMBERED.test(attributes.type) ? "ol" : "ul";
  }
  if (name === "span") name = VERTICAL_ALIGN_ELEMENTS[valueOf("vertical-align")] ?? name;
  if (/^(div|p)$/.test(name) && /^(pre|pre-wrap|break-spaces)$/.test(valueOf("white-space"))) {
    const hasBlocks = element.children.some(
      (child) => isElement(child) && /^(div|p|pre|[uod]l|table|h\d)$/.test(child.name),
    );
    if (!hasBlocks) name = "pre";
  }
  return createElement(element, name, element.children, attributes);
}

/** Returns the marker type in a `list-style` shorthand: "square" for "inside square url(a)". */
function markerIn(listStyle: string): string {
  return listStyle
    .replace(/\b(inside|outside|inherit|initial|unset|revert)\b|url\([^)]*\)/g, "")
    .trim()
    .split(/\s+/)[0]!;
}

/** Turns an inline `svg` into an `img` with a `data:` URL, to be drawn like any SVG figure. */
function svgAsImage(svg: Element): Element {
  const src = `data:image/svg+xml;base64,${Buffer.from(xmlOf(svg)).toString("base64")}`;
  const { id, "aria-label": alt = textOf(childNamed(svg, "title")) } = svg.attributes;
  return createElement(svg, "img", [], { src, alt, id });
}

function xmlOf(node: Node): string {
  if (!isElement(node)) return escapeMarkup(node);
  const attributes = Object.entries(node.attributes)
    .filter(([name]) => /^[a-z][\w:.-]*$/i.test(name))
    .map(([name, value = ""]) => ` ${name}="${escapeMarkup(value)}"`);
  return `<${node.name}${attributes.join("")}>${node.children.map(xmlOf).join("")}</${node.name}>`;
}

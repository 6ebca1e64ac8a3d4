// Converts hand-written HTML into the elements that an XML source would have had. An element that
// is neither named here nor part of the manual's vocabulary is kept, and gets a warning later.
import { sum } from "../../base/collections.js";
import type { Report } from "../../base/diagnostic.js";
import { type Element, isBlank, isElement, type Node, textOf } from "../source/element.js";
import type { Sandbox } from "../source/sandbox.js";
import { createElement, find, matches } from "../source/select.js";
import { hasHeading, withSections } from "./sections.js";
import { withStyles } from "./styles.js";

const nameSet = (list: string): Set<string> => new Set(list.split(" "));

const UNPRINTED = nameSet(
  "head title meta link script style template button hr colgroup nav source",
);
/** Elements that are replaced by their content. */
const WRAPPERS = nameSet(
  "html body span font small big u s strike ins del abbr acronym nobr wbr label mark time data bdi noscript picture",
);
/** Generic blocks. Each becomes a paragraph, unless it holds headings or list items. */
const DIVISIONS = nameSet(
  "div center form address section article main aside header footer hgroup figure figcaption fieldset legend dialog details summary",
);
const RENAMED = new Map(
  Object.entries({
    kbd: "code",
    xmp: "pre",
    listing: "pre",
    menu: "ul",
    dir: "ul",
    thead: "rowgroup",
    tbody: "rowgroup",
    tfoot: "rowgroup",
  }),
);
/** Elements that cannot hold an anchor directly, so the anchor for their id goes before them. */
const CONTAINERS = nameSet("ul ol dl table img");
/** The manual's paragraph class for each alignment. "cite" is for a quotation's attribution. */
const PARAGRAPH_CLASSES = new Map([
  ["center", "centered"],
  ["right", "cite"],
]);
/** The two characters that show each type of input: unchecked, then checked. */
const INPUT_MARKS = new Map([
  ["checkbox", "☐☑"],
  ["radio", "○◉"],
]);
/** The text of a permalink. Some sites write a zero-width space, and draw the sign with CSS. */
const PERMALINK_SIGN = /^[¶#§⚓🔗\u200b\p{Co}]\ufe0f?$/u;

/** Converts a hand-written page into a `manualpage`. Linked style sheets are read from `files`. */
export function convertHandWrittenPage(html: Element, report: Report, files?: Sandbox): Element {
  const convert = (node: Node): Node[] =>
    isElement(node)
      ? toManualElements({ ...node, children: childrenWithButtonsAsText(node).flatMap(convert) })
      : [node];
  const body = convert(withStyles(html, report, files));
  // Several links into the page are taken for a list of its sections. "own" stops a second list.
  const attributes = { topics: countInPageLinks(body) > 2 ? "own" : undefined };
  const page = { ...html, name: "manualpage", attributes, offset: 0 };
  return withSections(page, body, find(html, "title")?.children ?? []);
}

/** Returns the manual's nodes for one HTML element, whose children are already converted. */
export function toManualElements(element: Element): Node[] {
  const { name, attributes } = element;
  if (UNPRINTED.has(name)) return [];
  if (name === "input") return inputContent(element);
  const isTitle = /^(h[1-6]|dt|caption|figcaption)$/.test(name);
  const children = element.children.map((child) => withoutPermalink(child, isTitle));
  // In HTML any element can be a link target, but in the manual only an anchor or a section can.
  const needsAnchor = attributes.id !== undefined && !/^(a|h[1-6]|html|body)$/.test(name);
  const anchor = needsAnchor ? [createElement(element, "a", [], { id: attributes.id })] : [];
  if (WRAPPERS.has(name)) return [...anchor, ...children];
  if (DIVISIONS.has(name) && hasHeading(children)) return [...anchor, ...children];
  const isGroup =
    DIVISIONS.has(name) &&
    children.some((child) => ["dt", "dd", "li"].some((member) => matches(child, member)));
  if (isGroup) return withAnchorInFirstMember(anchor, children);

  const newName = DIVISIONS.has(name) ? "p" : (RENAMED.get(name) ?? name);
  const align = /^(center|figcaption)$/.test(name) ? "center" : attributes.align?.toLowerCase();
  const className = (newName === "p" && PARAGRAPH_CLASSES.get(align ?? "")) || attributes.class;
  const src = attributes.src ?? attributes.srcset?.trim().split(/,?\s/)[0];
  const newAttributes = { ...attributes, class: className, src };
  const renamed = createElement(element, newName, children, newAttributes);
  if (CONTAINERS.has(newName)) return [...anchor, renamed];
  const holdsCells = newName === "tr" || newName === "rowgroup";
  const content = holdsCells ? withAnchorInFirstMember(anchor, children) : [...anchor, ...children];
  return [{ ...renamed, children: content }];
}

/**
 * Returns an element's children, with each button among words turned into a `kbd`. Such a button is
 * part of the sentence, as in "Press Save". Any other is a control, and is not printed.
 */
function childrenWithButtonsAsText({ name, children }: Element): Node[] {
  const hasWords = name !== "pre" && children.some((child) => !isElement(child) && !isBlank(child));
  return children.map((child) =>
    hasWords && isElement(child) && child.name === "button" ? { ...child, name: "kbd" } : child,
  );
}

/** Returns `members` with `anchor` (a list of at most one) in their first item, term or cell. */
function withAnchorInFirstMember(anchor: Element[], members: Node[]): Node[] {
  const index = members.findIndex(isElement);
  const first = members[index] as Element | undefined;
  if (!first || anchor.length === 0) return members;
  const children =
    first.name === "tr"
      ? withAnchorInFirstMember(anchor, first.children)
      : [...anchor, ...first.children];
  return members.with(index, { ...first, children });
}

/** Returns what is printed for an `input`: a tick box, a field's text, or else no nodes. */
function inputContent(input: Element): Node[] {
  const { type = "text", checked, value } = input.attributes;
  const marks = INPUT_MARKS.get(type.toLowerCase());
  if (marks) return [`${marks[checked === undefined ? 0 : 1]}\u00a0`];
  const isShown = value && !/^(hidden|password|submit|reset|button|image)$/i.test(type);
  return isShown ? [createElement(input, "code", [value])] : [];
}

/** Replaces a permalink, such as the "¶" by which a title links to itself, with an empty anchor. */
function withoutPermalink(node: Node, inTitle: boolean): Node {
  if (!isElement(node) || node.name !== "a" || !node.attributes.href?.includes("#")) return node;
  const hasPermalinkClass = matches(node, ".headerlink") || matches(node, ".permalink");
  if (!(inTitle || hasPermalinkClass) || !PERMALINK_SIGN.test(textOf(node))) return node;
  const { id, name } = node.attributes;
  return createElement(node, "a", [], { id, name });
}

function countInPageLinks(nodes: Node[]): number {
  const countIn = ({ attributes, children }: Element): number =>
    (attributes.href?.startsWith("#") ? 1 : 0) + countInPageLinks(children);
  return sum(nodes.filter(isElement).map(countIn));
}

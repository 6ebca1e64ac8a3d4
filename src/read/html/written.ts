// Reads HTML that was written by hand into the elements that its XML would have had. An element
// that is not named here, and that the manual does not have either, gets a warning later.
import { sum } from "../../base/collections.js";
import type { Report } from "../../base/diagnostic.js";
import { type Element, isBlank, isElement, type Node, textOf } from "../source/element.js";
import { find, createElement, matches } from "../source/select.js";
import { hasHeading, withSections } from "./sections.js";
import { withStyles } from "./styles.js";

const nameSet = (list: string): Set<string> => new Set(list.split(" "));

const UNPRINTED = nameSet(
  "head title meta link script style template button hr colgroup nav source",
);
/** Of these only the content counts. */
const WRAPPERS = nameSet(
  "html body span font small big u s strike ins del abbr acronym nobr wbr label mark time data bdi noscript picture",
);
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
/** These hold only their members, so an anchor stands before them. */
const CONTAINERS = nameSet("ul ol dl table img");
const PARAGRAPH_CLASSES = new Map([
  ["center", "centered"],
  ["right", "cite"],
]);
/** For each kind of input: its mark when it is off, and when it is on. */
const INPUT_MARKS = new Map([
  ["checkbox", "☐☑"],
  ["radio", "○◉"],
]);
/** Some sites write a space of no width, and let a style draw the sign. */
const PERMALINK_SIGN = /^[¶#§⚓🔗\u200b\p{Co}]\ufe0f?$/u;

export function convertHandWrittenPage(html: Element, report: Report): Element {
  const convert = (node: Node): Node[] =>
    isElement(node)
      ? toManualElements({ ...node, children: childrenWithButtonsAsText(node).flatMap(convert) })
      : [node];
  const body = convert(withStyles(html, report));
  // A page that links to its own sections has listed them already.
  const attributes = { topics: countInPageLinks(body) > 2 ? "own" : undefined };
  const page = { ...html, name: "manualpage", attributes, offset: 0 };
  return withSections(page, body, find(html, "title")?.children ?? []);
}

/** What stands for an element whose children are already converted. */
export function toManualElements(element: Element): Node[] {
  const { name, attributes } = element;
  if (UNPRINTED.has(name)) return [];
  if (name === "input") return inputContent(element);
  const isTitle = /^(h[1-6]|dt|caption|figcaption)$/.test(name);
  const children = element.children.map((child) => withoutPermalink(child, isTitle));
  // Any element can be the target of a link. In the manual only an anchor and a section can.
  const keepsId = attributes.id === undefined || /^(a|h[1-6]|html|body)$/.test(name);
  const anchor = keepsId ? [] : [createElement(element, "a", [], { id: attributes.id })];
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
  const renamed = createElement(element, newName, children, {
    ...attributes,
    class: className,
    src,
  });
  if (CONTAINERS.has(newName)) return [...anchor, renamed];
  const holdsCells = newName === "tr" || newName === "rowgroup";
  return [
    {
      ...renamed,
      children: holdsCells ? withAnchorInFirstMember(anchor, children) : [...anchor, ...children],
    },
  ];
}

/** A button is a control, and is not printed. Among words it is one of them, as in "Press Save". */
function childrenWithButtonsAsText({ name, children }: Element): Node[] {
  const hasWords = name !== "pre" && children.some((child) => !isElement(child) && !isBlank(child));
  return children.map((child) =>
    hasWords && isElement(child) && child.name === "button" ? { ...child, name: "kbd" } : child,
  );
}

/** Puts an anchor into the first item, term or cell. */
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

/** A box shows whether it is ticked, and a field its text. What only sends a form shows nothing. */
function inputContent(input: Element): Node[] {
  const { type = "text", checked, value } = input.attributes;
  const marks = INPUT_MARKS.get(type.toLowerCase());
  if (marks) return [`${marks[Number(checked !== undefined)]}\u00a0`];
  const isShown = value && !/^(hidden|password|submit|reset|button|image)$/i.test(type);
  return isShown ? [createElement(input, "code", [value])] : [];
}

/** The sign beside a title that links to the title itself. Its anchor stays. */
function withoutPermalink(node: Node, inTitle: boolean): Node {
  if (!isElement(node) || node.name !== "a" || !node.attributes.href?.includes("#")) return node;
  const hasPermalinkClass = matches(node, ".headerlink") || matches(node, ".permalink");
  if (!(inTitle || hasPermalinkClass) || !PERMALINK_SIGN.test(textOf(node))) return node;
  const { id, name } = node.attributes;
  return createElement(node, "a", [], { id, name });
}

function countInPageLinks(nodes: Node[]): number {
  return sum(
    nodes
      .filter(isElement)
      .map(
        ({ attributes, children }) =>
          Number(attributes.href?.startsWith("#") === true) + countInPageLinks(children),
      ),
  );
}

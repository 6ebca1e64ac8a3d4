// A hand-written page as a browser shows it: less what is hidden, with its tables' rows in order.
import { escapeMarkup } from "../../base/strings.js";
import { Cascade } from "../css/cascade.js";
import {
  childNamed,
  type Element,
  isBlank,
  isElement,
  type Node,
  textOf,
} from "../source/element.js";
import { made } from "../source/select.js";

/** Only a page with one of these needs its style sheets read. */
const MAY_HIDE_OR_STRIKE = /display\s*:\s*none|visibility\s*:\s*(hidden|collapse)|line-through/i;
const ROW_GROUPS: Partial<Record<string, number>> = { thead: -1, tfoot: 1 };

export function visiblePart(html: Element): Element {
  const cascade = MAY_HIDE_OR_STRIKE.test(html.source.text)
    ? new Cascade(html, () => {})
    : undefined;
  const visit = (element: Element, isInStruck: boolean): Node[] => {
    const { name, attributes } = element;
    const style = cascade?.declarationsOf(element);
    const valueOf = (property: string): string => style?.get(property)?.toLowerCase() ?? "";
    const isHidden =
      (attributes.hidden !== undefined && attributes.hidden !== "until-found") ||
      (name === "dialog" && attributes.open === undefined) ||
      valueOf("display") === "none" ||
      ["hidden", "collapse"].includes(valueOf("visibility"));
    // A page that hides its whole body shows it again by a script.
    if (isHidden && name !== "html" && name !== "body") return [];
    if (name === "svg") return [pictureOf(element)];

    const isStruck =
      isInStruck ||
      /^(del|s|strike)$/.test(name) ||
      (valueOf("text-decoration") + valueOf("text-decoration-line")).includes("line-through");
    const children = element.children.flatMap((child) => {
      if (isElement(child)) return visit(child, isStruck);
      return isStruck && !isBlank(child) ? made(element, "struck", [child]) : child;
    });
    const rank = (child: Node): number => (isElement(child) ? (ROW_GROUPS[child.name] ?? 0) : 0);
    return [
      {
        ...element,
        children: name === "table" ? children.sort((a, b) => rank(a) - rank(b)) : children,
      },
    ];
  };
  return visit(html, false)[0] as Element;
}

function pictureOf(svg: Element): Element {
  const src = `data:image/svg+xml;base64,${Buffer.from(xmlOf(svg)).toString("base64")}`;
  const { id, "aria-label": alt = textOf(childNamed(svg, "title")) } = svg.attributes;
  return made(svg, "img", [], { src, alt, id });
}

function xmlOf(node: Node): string {
  if (!isElement(node)) return escapeMarkup(node);
  const attributes = Object.entries(node.attributes)
    .filter(([name]) => /^[a-z][\w:.-]*$/i.test(name))
    .map(([name, value = ""]) => ` ${name}="${escapeMarkup(value)}"`);
  return `<${node.name}${attributes.join("")}>${node.children.map(xmlOf).join("")}</${node.name}>`;
}

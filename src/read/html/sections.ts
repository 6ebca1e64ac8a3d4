// Turns HTML's flat run of headings into the nested sections of the manual's XML.
import { type Element, isElement, type Node } from "../source/element.js";

function headingLevelOf(node: Node): number | undefined {
  return isElement(node) && /^h[1-6]$/.test(node.name) ? Number(node.name[1]) : undefined;
}

/** Checks whether any of the nodes is itself one of `h1` to `h6`. */
export function hasHeading(nodes: Node[]): boolean {
  return nodes.some((node) => headingLevelOf(node) !== undefined);
}

/**
 * Returns `page` with a title, a summary and sections made from `body`. The title is the first
 * `h1`, or else `defaultTitle`. The summary is what comes before the first section.
 */
export function withSections(page: Element, body: Node[], defaultTitle: Node[]): Element {
  const mainHeading = body.find((node): node is Element => headingLevelOf(node) === 1);
  const title = {
    ...(mainHeading ?? page),
    name: "title",
    children: mainHeading ? titleOf(mainHeading) : defaultTitle,
  };
  const content = nestSections(body.filter((node) => node !== mainHeading));
  const isSection = (node: Node): boolean => isElement(node) && node.name === "section";
  const opening = content.filter((node) => !isSection(node));
  const summary = { ...page, name: "summary", children: opening };
  return { ...page, children: [title, summary, ...content.filter(isSection)] };
}

/** Returns the nodes before the first heading, then the sections, nested by heading level. */
export function nestSections(body: Node[]): Node[] {
  const top: Node[] = [];
  const open: { level: number; section: Element }[] = [];
  const add = (node: Node): void => {
    (open.at(-1)?.section.children ?? top).push(node);
  };
  for (const node of body) {
    const level = headingLevelOf(node);
    if (level === undefined || !isElement(node)) {
      add(headingsAsTitles(node));
      continue;
    }
    while (open.length > 0 && open.at(-1)!.level >= level) open.pop();
    const section = { ...node, name: "section", children: [{ ...node, name: "title" }] };
    add(section);
    open.push({ level, section });
  }
  return top;
}

/** Returns a heading's content, after an anchor that keeps the heading's id as a link target. */
function titleOf(heading: Element): Node[] {
  const { id } = heading.attributes;
  const anchor =
    id === undefined ? [] : [{ ...heading, name: "a", attributes: { id }, children: [] }];
  return [...anchor, ...heading.children];
}

/** Turns each heading inside a node, such as a list or table, into a `title` with no section. */
function headingsAsTitles(node: Node): Node {
  if (!isElement(node)) return node;
  if (headingLevelOf(node)) return { ...node, name: "title", children: titleOf(node) };
  return { ...node, children: node.children.map(headingsAsTitles) };
}

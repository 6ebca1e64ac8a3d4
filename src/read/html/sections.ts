// HTML has a run of headings where the manual has sections that nest.
import { type Element, isElement, type Node } from "../source/element.js";

function rankOf(node: Node): number | undefined {
  return isElement(node) && /^h[1-6]$/.test(node.name) ? Number(node.name[1]) : undefined;
}

export function headingIn(nodes: Node[]): boolean {
  return nodes.some((node) => rankOf(node) !== undefined);
}

/** Fills a page with a title, a summary and sections. `fallback` is the text of HTML's `title`. */
export function withSections(page: Element, body: Node[], fallback: Node[]): Element {
  const first = body.find((node): node is Element => rankOf(node) === 1);
  const title = { ...(first ?? page), name: "title", children: first ? titleOf(first) : fallback };
  const content = nested(body.filter((node) => node !== first));
  const isSection = (node: Node): boolean => isElement(node) && node.name === "section";
  const summary = {
    ...page,
    name: "summary",
    children: content.filter((node) => !isSection(node)),
  };
  return { ...page, children: [title, summary, ...content.filter(isSection)] };
}

/** What stands before the first heading, and then the sections. */
export function nested(body: Node[]): Node[] {
  const top: Node[] = [];
  const open: { rank: number; section: Element }[] = [];
  const add = (node: Node): void => void (open.at(-1)?.section.children ?? top).push(node);
  for (const node of body) {
    const rank = rankOf(node);
    if (rank === undefined || !isElement(node)) {
      add(withoutHeadings(node));
      continue;
    }
    while (open.length > 0 && open.at(-1)!.rank >= rank) open.pop();
    const section = { ...node, name: "section", children: [{ ...node, name: "title" }] };
    add(section);
    open.push({ rank, section });
  }
  return top;
}

function titleOf(heading: Element): Node[] {
  const { id } = heading.attributes;
  const anchor =
    id === undefined ? [] : [{ ...heading, name: "a", attributes: { id }, children: [] }];
  return [...anchor, ...heading.children];
}

/** A heading inside a list or a table heads no section, and is set as a term. */
function withoutHeadings(node: Node): Node {
  if (!isElement(node)) return node;
  if (rankOf(node)) return { ...node, name: "title", children: titleOf(node) };
  return { ...node, children: node.children.map(withoutHeadings) };
}

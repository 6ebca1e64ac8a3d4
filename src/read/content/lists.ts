import type { Block, Definitions } from "../../model/document.js";
import { type Element, isBlank, isElement, type Node } from "../source/element.js";
import type { Context, Convert } from "./context.js";
import { definitionContext } from "./terms.js";

const NUMBERINGS = ["a", "A", "i", "I"] as const;

export interface Member {
  /** Nothing for a run of content that stands between the proper members. */
  element?: Element;
  nodes: Node[];
}

/** The children that a container is meant to have. Strays are kept, as members of their own. */
export function membersOf(nodes: readonly Node[], ...names: string[]): Member[] {
  const members: Member[] = [];
  for (const node of nodes) {
    const last = members.at(-1);
    if (isElement(node) && names.includes(node.name)) {
      members.push({ element: node, nodes: node.children });
    } else if (last && !last.element) last.nodes.push(node);
    else if (!isBlank(node)) members.push({ nodes: [node] });
  }
  return members;
}

export function list(element: Element, context: Context, convert: Convert): Block[] {
  // As in a browser, what stands between two items, such as another list, goes on from the first.
  const members: Member[] = [];
  let beforeItems: Block[] = [];
  for (const member of membersOf(element.children, "li")) {
    const last = members.at(-1);
    if (member.element) members.push(member);
    else if (last) {
      last.nodes = [
        ...last.nodes,
        { ...element, name: "p", attributes: {}, children: member.nodes },
      ];
    } else
      beforeItems = [{ kind: "box", variant: "indent", blocks: convert(member.nodes, context) }];
  }
  const items = members.map(({ nodes }) => convert(nodes, context));
  if (element.name !== "ol") return [...beforeItems, { kind: "list", marker: "bullet", items }];
  const { type, start, reversed } = element.attributes;
  const step = reversed === undefined ? 1 : -1;
  let number = (wholeNumber(start) ?? (step > 0 ? 1 : items.length)) - step;
  const numbers = members.map(
    (item) => (number = wholeNumber(item.element?.attributes.value) ?? number + step),
  );
  const marker = NUMBERINGS.find((known) => known === type?.trim()) ?? "1";
  return [...beforeItems, { kind: "list", marker, numbers, items }];
}

function wholeNumber(attribute: string | undefined): number | undefined {
  const digits = /^\s*[-+]?\d{1,9}(?!\d)/.exec(attribute ?? "");
  return digits ? Number(digits[0]) : undefined;
}

export function definitions(element: Element, context: Context, convert: Convert): Block[] {
  const items: Definitions["items"] = [];
  let afterTerm = false;
  for (const member of membersOf(element.children, "dt", "dd")) {
    const isTerm = member.element?.name === "dt";
    if (items.length === 0 || (isTerm && !afterTerm)) items.push({ terms: [], body: [] });
    const item = items.at(-1)!;
    const blocks = convert(
      member.nodes,
      isTerm ? { ...definitionContext(member.element, context), variant: "term" } : context,
    );
    for (const block of blocks) (isTerm ? item.terms : item.body).push(block);
    afterTerm = isTerm;
  }
  return [{ kind: "definitions", items }];
}

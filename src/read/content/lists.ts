// Converts the lists `ul`, `ol` and `dl`.
import type { Block, Definitions } from "../../model/document.js";
import { type Element, isBlank, isElement, type Node } from "../source/element.js";
import type { Context, Convert } from "./context.js";
import { definitionContext } from "./terms.js";

const NUMBERINGS = ["a", "A", "i", "I"] as const;

/** A member is an expected child of a container, such as an `li`, or a run of stray content. */
export interface Member {
  /** The expected child, or `undefined` for stray content. */
  element?: Element;
  nodes: Node[];
}

/** Divides nodes into members: each element with one of `names`, and each run of other content. */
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

/** Converts a `ul` or an `ol`, obeying HTML's `type`, `start`, `reversed` and `value`. */
export function convertList(element: Element, context: Context, convert: Convert): Block[] {
  // As in a browser, stray content after an item, such as another list, continues that item.
  const members: Member[] = [];
  let beforeItems: Block[] = [];
  for (const member of membersOf(element.children, "li")) {
    const last = members.at(-1);
    if (member.element) members.push(member);
    else if (last) {
      const asParagraph = { ...element, name: "p", attributes: {}, children: member.nodes };
      last.nodes = [...last.nodes, asParagraph];
    } else {
      beforeItems = [{ kind: "box", variant: "indent", blocks: convert(member.nodes, context) }];
    }
  }
  const items = members.map(({ nodes }) => convert(nodes, context));
  if (element.name !== "ol") return [...beforeItems, { kind: "list", marker: "bullet", items }];
  const { type, start, reversed } = element.attributes;
  const step = reversed === undefined ? 1 : -1;
  // Start one step before the first item. An item's `value` restarts the count from there.
  let number = (leadingInteger(start) ?? (step > 0 ? 1 : items.length)) - step;
  const numbers = members.map((item) => {
    number = leadingInteger(item.element?.attributes.value) ?? number + step;
    return number;
  });
  const marker = NUMBERINGS.find((known) => known === type?.trim()) ?? "1";
  return [...beforeItems, { kind: "list", marker, numbers, items }];
}

/** Reads the integer that an attribute starts with, as HTML does, if it has at most nine digits. */
function leadingInteger(attribute: string | undefined): number | undefined {
  const digits = /^\s*[-+]?\d{1,9}(?!\d)/.exec(attribute ?? "");
  return digits ? Number(digits[0]) : undefined;
}

/** Converts a `dl`. Consecutive `dt` elements share the `dd` elements that follow them. */
export function convertDefinitions(element: Element, context: Context, convert: Convert): Block[] {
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

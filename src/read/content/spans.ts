// Turns text and inline elements into spans, which are runs of text in one style.
import { span, type Span } from "../../model/document.js";
import { type Element, isElement, type Node } from "../source/element.js";
import { type Context, warnUnknown } from "./context.js";
import { iconSpan } from "./figure.js";
import { INLINE_RULES } from "./inline.js";
import { withRfcs } from "./terms.js";
import { collapseWhiteSpace, LINE_BREAK } from "./white-space.js";

/** A collector receives the spans and the block elements of mixed content, in order. */
export interface Collector {
  spans: Span[];
  /** Receives each element that is not inline, and returns whether it has handled the element. */
  takeBlock(element: Element, context: Context): boolean;
}

/** Converts nodes into the collector. An unknown element is warned of, and its text is kept. */
export function collect(nodes: readonly Node[], context: Context, collector: Collector): void {
  for (const node of nodes) {
    if (!isElement(node)) {
      for (const textSpan of withRfcs(node, context.style)) collector.spans.push(textSpan);
      continue;
    }
    const rule = INLINE_RULES.get(node.name);
    if (rule) {
      const { inner, before = [], after = [], tight } = rule(node, context);
      collector.spans.push(...before);
      collect(tight ? trimmed(node.children) : node.children, inner, collector);
      collector.spans.push(...after);
    } else if (node.name === "br") {
      collector.spans.push(span(LINE_BREAK, context.style));
      collect(node.children, context, collector);
    } else if (!collector.takeBlock(node, context)) {
      warnUnknown(context, node);
      collect(node.children, context, collector);
    }
  }
}

function trimmed(nodes: readonly Node[]): Node[] {
  return nodes.map((node, index) => {
    if (isElement(node)) return node;
    const text = index === 0 ? node.trimStart() : node;
    return index === nodes.length - 1 ? text.trimEnd() : text;
  });
}

/** Converts content in which blocks are not allowed, leaving its white space as written. */
export function rawSpans(nodes: readonly Node[], context: Context): Span[] {
  const spans: Span[] = [];
  const takeBlock = (element: Element, inner: Context): boolean => {
    if (element.name !== "img") return false;
    const icon = iconSpan(element, inner);
    spans.push(icon ?? span(element.attributes.alt ?? "", inner.style));
    return icon !== undefined;
  };
  collect(nodes, context, { spans, takeBlock });
  return spans;
}

/** Converts an element that holds one run of text, such as a title, collapsing its white space. */
export function spansOf(element: Element | undefined, context: Context): Span[] {
  return collapseWhiteSpace(rawSpans(element?.children ?? [], context));
}

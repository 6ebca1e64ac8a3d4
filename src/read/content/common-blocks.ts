// The small generated pieces that several kinds of document share.
import {
  type Block,
  cell,
  type Cell,
  type ContentsEntry,
  type Heading,
  paragraph,
  type Paragraph,
  span,
  type Span,
  type Table,
} from "../../model/document.js";
import { plainText, restyled } from "../../model/spans.js";
import type { Element } from "../source/element.js";
import { type Context, label } from "./context.js";
import { blocksOf } from "./flow.js";
import { generatedLink } from "./links.js";

/** A document's title, and what follows the notices under it. */
export interface Body {
  title: Span[];
  blocks: Block[];
  /** For an index: whether it has nothing to list. */
  isEmpty?: boolean;
}

export function labelHeading(context: Context, id: string): Heading {
  return {
    kind: "heading",
    variant: "label",
    level: context.level + 1,
    spans: [label(context, id)],
  };
}

export function seeAlso(elements: Element[], context: Context): Block[] {
  const items = elements.map(({ children }) => blocksOf(children, context));
  if (items.length === 0) return [];
  return [labelHeading(context, "seealso"), { kind: "list", marker: "bullet", items }];
}

/** A copy of some text for use elsewhere, without the links and anchors of the original. */
export function withoutLinks(spans: readonly Span[]): Span[] {
  return restyled(
    spans.filter(({ anchor }) => !anchor),
    { link: undefined, term: undefined },
  );
}

/** Lists the sections among some blocks, if there are at least so many. */
export function topicList(blocks: Block[], minCount: number, context: Context): Block[] {
  const entries = blocks.flatMap((block): ContentsEntry[] => {
    if (block.kind !== "heading" || block.level !== 2 || block.variant) return [];
    const target = { document: context.document.id, anchor: block.spans[0]?.anchor };
    return [{ spans: withoutLinks(block.spans), link: generatedLink(context, target) }];
  });
  if (entries.length < minCount) return [];
  return [
    { ...labelHeading(context, "topics"), isGenerated: true },
    { kind: "contents", columns: true, entries },
  ];
}

export function noticeParagraph(context: Context, id: string): Block {
  return paragraph([label(context, id, { italic: true })], "small");
}

/** A table of labelled values. A label with no value is left out. */
export function factsTable(context: Context, values: Record<string, Block[]>): Table {
  const rows = Object.entries(values).flatMap(([id, blocks]): Cell[][] =>
    blocks.length > 0 ? [[cell([paragraph([label(context, id)])], true), cell(blocks)]] : [],
  );
  return { kind: "table", variant: "facts", rows };
}

export function joinSpans(items: Span[][], separator: string, context: Context): Span[] {
  const between = span(separator, { lang: context.style.lang });
  return items.flatMap((item, index) => (index > 0 ? [between, ...item] : item));
}

export function paragraphIfAny(spans: Span[], variant?: Paragraph["variant"]): Block[] {
  return plainText(spans) === "" ? [] : [paragraph(spans, variant)];
}

/** Contexts or a status, in the document's language. */
export function termSpans(terms: string[], context: Context): Span[] {
  const { messages } = context.document;
  const text = terms.map((term) => messages.term(term)).join(", ");
  return [span(text, { lang: messages.lang })];
}

// Builds small blocks that several kinds of document share. Their fixed words come from messages:
// translated labels that are looked up by id, as "seealso" gives "See also".
import { sum } from "../../base/collections.js";
import { isWide } from "../../base/scripts.js";
import { allBlocks, contentOf } from "../../model/blocks.js";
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

/** A chapter gets a list of topics from this estimated length on, which is about six pages. */
const MIN_LINES_FOR_TOPICS = 250;
const CHARACTERS_PER_LINE = 80;
const PIXELS_PER_LINE = 20;

/** A body is the result of converting a root element: the document's title and its content. */
export interface Body {
  title: Span[];
  blocks: Block[];
  /** Whether the document is an index that has nothing to list. */
  isEmpty?: boolean;
}

/** Makes a minor heading, such as "Summary", from the message `id`. */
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

/** Copies text for use elsewhere, without the links, anchors and index terms of the original. */
export function withoutLinks(spans: readonly Span[]): Span[] {
  return restyled(
    spans.filter(({ anchor }) => !anchor),
    { link: undefined, term: undefined },
  );
}

/**
 * Lists links to the top-level sections in `blocks`, if there are several and they are long. In a
 * short chapter, the reader finds a section sooner by turning the pages.
 */
export function topicList(blocks: Block[], context: Context): Block[] {
  const entries = blocks.flatMap((block): ContentsEntry[] => {
    if (block.kind !== "heading" || block.level !== 2 || block.variant) return [];
    const target = { document: context.document.id, anchor: block.spans[0]?.anchor };
    return [{ spans: withoutLinks(block.spans), link: generatedLink(context, target) }];
  });
  if (entries.length < 2 || estimatedLines(blocks) < MIN_LINES_FOR_TOPICS) return [];
  return [
    { ...labelHeading(context, "topics"), isGenerated: true },
    { kind: "contents", columns: true, entries },
  ];
}

/** Estimates how many lines blocks take on A4, so that the result is the same on any paper. */
function estimatedLines(blocks: Block[]): number {
  const linesOf = (block: Block): number => {
    const text = contentOf(block)
      .spans.map((each) => each.text)
      .join("");
    const perLine = isWide(text) ? CHARACTERS_PER_LINE / 2 : CHARACTERS_PER_LINE;
    if (block.kind === "figure") return block.height / PIXELS_PER_LINE;
    // Half a line stands for the space round a block.
    return 0.5 + sum(text.split("\n").map(({ length }) => Math.ceil(length / perLine)));
  };
  return sum([...allBlocks(blocks)].map(linesOf));
}

/** Prints the message `id` in small italics, as for the notice that a translation is outdated. */
export function noticeParagraph(context: Context, id: string): Block {
  return paragraph([label(context, id, { italic: true })], "small");
}

/** Makes a table of labels and values, keyed by message id. A label with no value is left out. */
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

/** Translates contexts or a status, such as "server config" or "Base", joined with commas. */
export function termSpans(terms: string[], context: Context): Span[] {
  const { messages } = context.document;
  const text = terms.map((term) => messages.term(term)).join(", ");
  return [span(text, { lang: messages.lang })];
}

// Turns mixed content (text and elements) into blocks. Bare text and inline elements become
// paragraphs, and each block element has a rule in `BLOCK_RULES`.
import {
  type Block,
  type Box,
  cell,
  type Heading,
  paragraph,
  type Paragraph,
  type Span,
} from "../../model/document.js";
import { plainText } from "../../model/spans.js";
import {
  childNamed,
  childrenExcept,
  childrenNamed,
  type Element,
  isBlank,
  isElement,
  type Node,
  textOf,
} from "../source/element.js";
import { codeBlock, indented, joinCode } from "./code.js";
import { defineAnchors, type Context, type Convert, label, styled } from "./context.js";
import { describeByCaptions, figure, iconSpan } from "./figure.js";
import { highlight } from "./highlight.js";
import { INLINE_RULES } from "./inline.js";
import { convertDefinitions, convertList } from "./lists.js";
import { withConfigurationMarked, withEnglishMarked, withoutTexQuotes } from "./prose.js";
import { collect, type Collector, rawSpans, spansOf } from "./spans.js";
import { table } from "./table.js";
import { definitionContext, textTerms, variableKindOf } from "./terms.js";
import { collapseWhiteSpace, preserveWhiteSpace } from "./white-space.js";

type BlockRule = (element: Element, context: Context, convert: Convert) => Block[];

export function blocksOf(nodes: readonly Node[], context: Context): Block[] {
  const blocks: Block[] = [];
  const endParagraph = (): void => {
    const spans = collapseWhiteSpace(collector.spans);
    collector.spans = [];
    if (spans.length === 0) return;
    blocks.push(
      context.monospaced
        ? codeBlock(spans)
        : paragraph(
            withEnglishMarked(withConfigurationMarked(withoutTexQuotes(spans))),
            context.variant,
          ),
    );
  };
  const isAmongText = (): boolean =>
    nodes.some((node) =>
      isElement(node) ? INLINE_RULES.has(node.name) && textOf(node) !== "" : !isBlank(node),
    );
  const collector: Collector = {
    spans: [],
    takeBlock(element, inner) {
      if (element.name === "img" && isAmongText()) {
        const icon = iconSpan(element, inner);
        if (icon) {
          collector.spans.push(icon);
          return true;
        }
      }
      const rule = BLOCK_RULES.get(element.name);
      if (!rule) return false;
      endParagraph();
      const blockContext = element.name === "indent" ? inner : asProse(inner);
      for (const block of rule(element, blockContext, blocksOf)) blocks.push(block);
      return true;
    },
  };
  collect(nodes, context, collector);
  endParagraph();
  describeByCaptions(blocks);
  return blocks;
}

/** Turns off the monospace of an <example>, which is for its bare text, not for blocks in it. */
function asProse(context: Context): Context {
  const style = context.monospaced ? { ...context.style, code: false } : context.style;
  return { ...context, style, monospaced: false, variant: undefined };
}

function withoutFirst(parent: Element, name: string): Node[] {
  const first = childNamed(parent, name);
  return parent.children.filter((child) => child !== first);
}

function box(variant: Box["variant"], blocks: Block[], title?: Span[]): Block[] {
  return [{ kind: "box", variant, blocks, title: title?.length ? title : undefined }];
}

const PARAGRAPH_CLASSES = new Map<string | undefined, Paragraph["variant"]>([
  ["figure", "centered"],
  ["centered", "centered"],
  ["cite", "attribution"],
]);

function classedParagraph(element: Element, context: Context): Block[] {
  const variant = PARAGRAPH_CLASSES.get(element.attributes.class);
  const blocks = blocksOf(element.children, { ...context, variant });
  return element.attributes.class === "indent" ? box("indent", blocks) : blocks;
}

function note(element: Element, context: Context): Block[] {
  const isWarning = element.attributes.type?.toLowerCase() === "warning";
  const title = spansOf(childNamed(element, "title"), context);
  // Give a warning a title, since in greyscale the colour alone would not tell it from a note.
  const heading = label(context, "warning");
  const startsWithWarning = [heading.text, "warning"].some((prefix) =>
    textOf(element).toLowerCase().startsWith(prefix.toLowerCase()),
  );
  if (isWarning && title.length === 0 && !startsWithWarning) title.push(heading);
  const blocks = blocksOf(withoutFirst(element, "title"), { ...context, onPanel: false });
  return box(isWarning ? "warning" : "note", blocks, title);
}

function example(element: Element, context: Context): Block[] {
  const title = spansOf(childNamed(element, "title"), context);
  const inner = { ...styled(context, { code: true }), monospaced: true, onPanel: true };
  return box("example", joinCode(blocksOf(withoutFirst(element, "title"), inner)), title);
}

function listing(element: Element, context: Context): Block[] {
  const spans = preserveWhiteSpace(rawSpans(element.children, styled(context, { code: true })));
  if (spans.length === 0) return [];
  const code = codeBlock(highlight(spans, element.attributes.language));
  return context.onPanel ? [code] : box("example", [code]);
}

function indent({ children }: Element, context: Context): Block[] {
  const blocks = blocksOf(children, context);
  return blocks.every((block) => block.kind === "code")
    ? blocks.map(indented)
    : box("indent", blocks);
}

/** Converts `related` into a table with the related modules and directives side by side. */
function related(element: Element, context: Context): Block[] {
  const columns = [
    { heading: "relatedmodules", lists: childrenNamed(element, "modulelist") },
    { heading: "relateddirectives", lists: childrenNamed(element, "directivelist") },
  ].filter(({ lists }) => lists.length > 0);
  // The names are joined with commas, so that the table is short enough to stay on one page.
  const names = (lists: Element[]): Block[] => {
    const entries = lists.flatMap(({ children }) => children).filter((name) => !isBlank(name));
    return blocksOf(
      entries.flatMap((name, index) => (index > 0 ? [", ", name] : [name])),
      context,
    );
  };
  const rows = [
    columns.map(({ heading }) => cell([paragraph([label(context, heading)])], true)),
    columns.map(({ lists }) => cell(names(lists))),
  ];
  const strays = blocksOf(childrenExcept(element, "modulelist", "directivelist"), context);
  return [{ kind: "table", variant: "plain", rows, isWhole: true }, ...strays];
}

function section(element: Element, context: Context): Block[] {
  const level = context.level + 1;
  const titleElement = childNamed(element, "title");
  const title = spansOf(titleElement, definitionContext(titleElement, context));
  const idAnchors = defineAnchors(context, element, element.attributes.id);
  // A section with no usable id gets "#1", "#2" and so on. The "#" avoids a clash with an id, and
  // keeps the anchor out of the PDF's named destinations.
  const anchors =
    idAnchors.length > 0
      ? idAnchors
      : defineAnchors(context, element, `#${++context.document.unnamedSections}`);
  const spans = [...anchors, ...title];
  // The running head, at the top or foot of each page, shows the current top-level section.
  const runningHead = level === 2 ? plainText(title) : undefined;
  const terms = textTerms("title", plainText(title), context);
  const heading: Heading = { kind: "heading", level, spans, runningHead, terms };
  const inner = {
    ...context,
    level,
    listsVariables: variableKindOf(element, context) ?? context.listsVariables,
  };
  const body = blocksOf(withoutFirst(element, "title"), inner);
  return [title.length > 0 ? heading : paragraph(anchors), ...body];
}

export function blocksIn(elements: readonly Element[], context: Context): Block[] {
  return elements.flatMap(({ children }) => blocksOf(children, context));
}

const BLOCK_RULES = new Map<string, BlockRule>([
  ["p", classedParagraph],
  ["section", section],
  ["note", note],
  ["example", example],
  ["pre", listing],
  ["highlight", listing],
  ["ul", convertList],
  ["ol", convertList],
  ["dl", convertDefinitions],
  ["table", table],
  ["img", figure],
  ["related", related],
  ["blockquote", ({ children }, context) => box("quote", blocksOf(children, context))],
  ["indent", indent],
  ["title", ({ children }, context) => blocksOf(children, { ...context, variant: "term" })],
]);

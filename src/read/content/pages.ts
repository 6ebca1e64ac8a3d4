// Converts the documents that are neither modules nor indexes: guides, FAQs and navigation pages.
import { LIMITS } from "../../base/limits.js";
import { type Block, paragraph, type Span } from "../../model/document.js";
import { restyled } from "../../model/spans.js";
import { parseSourceName } from "../files/names.js";
import { childNamed, type Element, textOf } from "../source/element.js";
import { resolveName } from "../source/sandbox.js";
import { errorAt } from "../source/source-text.js";
import { Children } from "./children.js";
import { defineAnchors, type Context, includeFile, styled, warnAt } from "./context.js";
import { blocksIn, blocksOf } from "./flow.js";
import { type Body, withoutLinks, seeAlso, topicList } from "./common-blocks.js";
import { generatedLink, hrefLink } from "./links.js";
import { membersOf } from "./lists.js";
import { spansOf } from "./spans.js";

/** Tracks the FAQ files that include each other: the chain that is `open`, and the total so far. */
interface Inclusions {
  open: string[];
  count: number;
}

/** Converts a `manualpage`, `faq`, `sitemap` or `indexpage`, or a document with an unknown root. */
export function ordinaryPage(root: Element, context: Context): Body {
  return readPage(root, context, { open: [context.document.file], count: 0 });
}

function readPage(root: Element, context: Context, inclusions: Inclusions): Body {
  const children = new Children(root);
  children.take("parentdocument"); // Taking a child without using it keeps it out of the print.
  const title = spansOf(children.take("title"), context);
  const description = blocksIn(children.takeAll("description"), context);
  const summary = blocksIn(children.takeAll("summary"), context);
  const references = seeAlso(children.takeAll("seealso"), context);
  const categories = children.takeAll("category").flatMap((element) => category(element, context));
  const isAllInOne = root.attributes["all-in-one"] === "yes";
  const faqs = children
    .takeAll("categories")
    .flatMap((list) => faqList(list, isAllInOne, context, inclusions));
  const sections = [...blocksOf(children.rest(), context), ...categories, ...faqs];
  const blocks = [
    ...description,
    ...summary,
    // The HTML reader sets topics="own" on a page that already lists its sections.
    ...(root.attributes.topics === "own" ? [] : topicList(sections, context)),
    ...references,
    ...sections,
  ];
  return { title, blocks };
}

/** Converts a category of the sitemap or the front page into a heading and a list of links. */
function category(element: Element, context: Context): Block[] {
  const children = new Children(element);
  const anchors = defineAnchors(context, element, element.attributes.id);
  const spans = [...anchors, ...spansOf(children.take("title"), context)];
  children.takeAll("modulefilelist");
  const items = membersOf(children.rest(), "page").map((page) => {
    const link = page.element && hrefLink(context, page.element);
    // A cited link gets a footnote or a page number. A footnote on each line would double the list.
    return blocksOf(page.nodes, styled(context, { link: link && { ...link, cited: false } }));
  });
  return [
    { kind: "heading", level: context.level + 1, spans },
    { kind: "list", marker: "bullet", items },
  ];
}

/** Lists the FAQ files that `list` names. With `isAllInOne`, their text follows the list. */
function faqList(
  list: Element,
  isAllInOne: boolean,
  context: Context,
  inclusions: Inclusions,
): Block[] {
  const items: { terms: Block[]; body: Block[] }[] = [];
  const included: Block[][] = [];
  for (const { element, nodes } of membersOf(list.children, "categoryfile")) {
    const faq = element && openFaq(element, context);
    if (!faq) {
      items.push({ terms: blocksOf(nodes, context), body: [] });
      continue;
    }
    const { document } = context;
    // A book prints each FAQ only once, as its own chapter.
    const isIncluded = isAllInOne && !document.inBook?.(faq.id);
    const target = isIncluded
      ? { document: document.id, anchor: `#${faq.file}` }
      : { document: faq.id };
    const link = { ...generatedLink(context, target), cited: true };
    const quote = (name: string): Span[] =>
      withoutLinks(spansOf(childNamed(faq.root, name), silenced(context)));
    items.push({
      terms: [paragraph(restyled(quote("title"), { link }), "term")],
      body: [paragraph(quote("description"))],
    });
    if (isIncluded) included.push(includeFaq(faq, element, context, inclusions));
  }
  return [{ kind: "definitions", items }, ...included.flat()];
}

/** Returns a context for converting text again, without defining its anchors or warning twice. */
function silenced(context: Context): Context {
  const discarded = { anchors: new Map<string, Element>(), references: [], report: () => {} };
  return { ...context, document: { ...context.document, ...discarded } };
}

interface Faq {
  id: string;
  file: string;
  root: Element;
}

function openFaq(entry: Element, context: Context): Faq | undefined {
  const { manual, file: from, id } = context.document;
  const file = resolveName(from, textOf(entry));
  if (!manual.files.exists(file)) {
    warnAt(context, entry, "missing-document", `the manual has no file ${textOf(entry)}`);
    return undefined;
  }
  const nameInManual = resolveName(id, textOf(entry));
  const name = parseSourceName(nameInManual, (other) => manual.files.exists(other));
  return { id: name?.id ?? nameInManual, file, root: includeFile(file, context) };
}

function includeFaq(faq: Faq, entry: Element, context: Context, inclusions: Inclusions): Block[] {
  if (inclusions.open.includes(faq.file)) {
    const cycle = [...inclusions.open, faq.file].join(" -> ");
    throw errorAt(entry, "limit", `the FAQ includes itself: ${cycle}`);
  }
  if (++inclusions.count > LIMITS.includedDocuments) {
    throw errorAt(entry, "limit", `more than ${LIMITS.includedDocuments} FAQ files are included`);
  }
  const level = context.level + 1;
  inclusions.open.push(faq.file);
  const { title, blocks } = readPage(faq.root, { ...context, level }, inclusions);
  inclusions.open.pop();
  const spans = [...defineAnchors(context, entry, `#${faq.file}`), ...title];
  return [{ kind: "heading", level, spans }, ...blocks];
}

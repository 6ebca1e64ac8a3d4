// Generates the module index, the directive index and the override index from the modules' facts,
// and has the helpers that the quick reference shares with them.
import { compareText, groupBy } from "../../base/collections.js";
import {
  type Block,
  cell,
  type Cell,
  type ContentsEntry,
  type Heading,
  type Link,
  paragraph,
  span,
  type Span,
} from "../../model/document.js";
import {
  classOf,
  type DirectiveFacts,
  directiveOrder,
  type ModuleFacts,
  moduleOrder,
  sortName,
} from "../manual/modules.js";
import type { Element } from "../source/element.js";
import { Children } from "./children.js";
import { type Context, label } from "./context.js";
import { blocksIn, blocksOf } from "./flow.js";
import { type Body, seeAlso, topicList } from "./common-blocks.js";
import { generatedLink } from "./links.js";
import { spansOf } from "./spans.js";

export interface IndexedDirective extends DirectiveFacts {
  module: ModuleFacts;
  link: Link;
}

/** A row is a subheading or an entry. `under` is an entry's second line, across the columns. */
export type IndexRow = Heading | { cells: Block[][]; link: Link; under?: Block[] };

type Generate = (children: Children, context: Context) => Block[];

/**
 * Makes the converter for an index's root element. It prints the source's title and summary, each
 * block of which passes through `amendSummary`, and then the blocks from `generate`.
 */
export function indexPage(
  generate: Generate,
  amendSummary: (block: Block, context: Context) => Block = (block) => block,
): (root: Element, context: Context) => Body {
  return (root, context) => {
    const children = new Children(root);
    const title = spansOf(children.take("title"), context);
    const summary = blocksIn(children.takeAll("summary"), context).map((block) =>
      amendSummary(block, context),
    );
    const references = seeAlso(children.takeAll("seealso"), context);
    // Old indexes include the sitemap or the list of modules as data, which is not printed.
    for (const name of ["sitemap", "modulefilelist"]) children.takeAll(name);
    const generated = generate(children, context);
    const strays = blocksOf(children.rest(), context);
    // The catalog (the modules to list) is partial in a book of only some of the manual's modules.
    if (!context.document.isCatalogPartial) {
      return { title, blocks: [...summary, ...references, ...strays, ...generated] };
    }
    const isEmpty = !generated.some(
      (block) => block.kind === "contents" || (block.kind === "table" && block.variant === "index"),
    );
    if (isEmpty) return { title, blocks: [paragraph([label(context, "nolisted")])], isEmpty };
    // Replace the summary's first paragraph, which claims that the list is complete.
    const opening = [paragraph([label(context, "onlylisted")]), ...summary.slice(1)];
    return { title, blocks: [...opening, ...references, ...strays, ...generated] };
  };
}

function sortedModules({ document }: Context): ModuleFacts[] {
  return document.catalog?.toSorted(moduleOrder(document.lang)) ?? [];
}

/** Lists the directives of all the indexed modules by name, each with its module and a link. */
export function allDirectives(context: Context): IndexedDirective[] {
  const modules = sortedModules(context);
  const directives = modules.flatMap((module) =>
    module.directives.map((directive) => {
      const link = generatedLink(context, { document: module.document, anchor: directive.anchor });
      return { ...directive, module, link };
    }),
  );
  return directives.sort(directiveOrder(context.document.lang));
}

/** Makes an empty span with an anchor. Unlike `defineAnchors`, it does not record the anchor. */
export function anchorSpan(anchor: string, context: Context): Span {
  return { text: "", style: context.style, anchor };
}

export function initial(name: string): string {
  return name.slice(0, 1).toUpperCase();
}

/** Returns an anchor for a name's initial, if the previous name has a different initial. */
function letterAnchor(name: string, previous: string | undefined, context: Context): Span[] {
  const isFirst = previous === undefined || initial(previous) !== initial(name);
  return isFirst ? [anchorSpan(initial(name), context)] : [];
}

/**
 * Makes the table of an index. `columns` maps the id of each heading's label to its share of the
 * width. In a book, an extra column gives the number of the page that each row links to.
 */
export function indexTable(
  context: Context,
  columns: Record<string, number>,
  rows: IndexRow[],
): Block[] {
  if (rows.length === 0) return [];
  const hasPages = context.document.inBook !== undefined;
  const headings = [...Object.keys(columns), ...(hasPages ? ["page"] : [])];
  // The variant "attribution" aligns the heading to the right, like the page numbers.
  const header = headings.map((id) =>
    cell([paragraph([label(context, id)], id === "page" ? "attribution" : undefined)], true),
  );
  const body = rows.flatMap((row): Cell[][] => {
    if ("kind" in row) return [[{ ...cell([row], true), columnSpan: headings.length }]];
    const { cells, link, under } = row;
    const line = cells.map((blocks) => cell(blocks));
    // The first cell has the most text, so it takes the room of an empty second cell.
    if (cells[1]?.length === 0) line.splice(0, 2, { ...line[0]!, columnSpan: 2 });
    if (hasPages) line.push(cell([{ kind: "page-number", link }]));
    if (!under) return [line];
    // The last cell spans the entry's two rows, so that no page break comes between them.
    line.at(-1)!.rowSpan = 2;
    return [line, [{ ...cell(under), columnSpan: headings.length - 1 }]];
  });
  const hints = [...Object.values(columns), ...(hasPages ? [0.01] : [])];
  return [{ kind: "table", variant: "index", rows: [header, ...body], widthHints: hints }];
}

function linkedName(text: string, link: Link, context: Context): Span {
  return span(text, { ...context.style, name: true, bold: true, link });
}

function sectionHeading(anchor: string, title: Span, context: Context): Heading {
  const spans = [anchorSpan(anchor, context), title];
  return { kind: "heading", level: 2, spans, runningHead: title.text };
}

/** Converts the module index: the core and the multi-processing modules, then the rest. */
export const moduleIndex = indexPage((_, context) => {
  const modules = sortedModules(context);
  const groups = groupBy(modules, (module) => (classOf(module) === "module" ? "other" : "core"));
  return [...groups].flatMap(([anchor, members]) => {
    const names = members.map(({ name }) => sortName(name));
    const rows = members.map((module, index) => {
      const link = generatedLink(context, { document: module.document });
      const letter =
        anchor === "other" ? letterAnchor(names[index]!, names[index - 1], context) : [];
      const name = paragraph([...letter, linkedName(module.name, link, context)]);
      return { cells: [[name], [paragraph(module.description)]], link };
    });
    const title = label(context, anchor === "core" ? "corefeatures" : "othermodules");
    return [
      sectionHeading(anchor, title, context),
      ...indexTable(context, { module: 0.32, description: 0.68 }, rows),
    ];
  });
});

/** Converts the directive index: a list of links under each initial letter. */
export const directiveIndex = indexPage((_, context) => {
  const byLetter = groupBy(allDirectives(context), ({ name }) => initial(name));
  // The lists of all the letters share this array, so that their columns line up.
  const peers: ContentsEntry[] = [];
  return [...byLetter].flatMap(([letter, directives]): Block[] => {
    const entries = directives.map(({ label: text, name, link }) => ({
      spans: [span(text, { ...context.style, name: true })],
      link,
      bookmark: name,
    }));
    for (const entry of entries) peers.push(entry);
    const spans = [anchorSpan(letter, context), span(letter, context.style)];
    return [
      { kind: "heading", level: 2, variant: "label", spans, bookmark: letter },
      { kind: "contents", columns: true, entries, peers },
    ];
  });
});

/** Converts the override index: a table of the directives in each class of `AllowOverride`. */
export const overrideIndex = indexPage((children, context) => {
  const summaries = children.takeAll("overridesummary");
  const directives = allDirectives(context);
  const described = summaries.flatMap(({ attributes }) => attributes.class ?? []);
  const classes = new Set([...described, ...directives.flatMap(({ overrides }) => overrides)]);

  const sections = [...classes].sort(compareText).flatMap((name) => {
    const classSummaries = summaries.filter(({ attributes }) => attributes.class === name);
    const fallback = summaries.filter(({ attributes }) => attributes.fallback === "yes");
    const rows = directives
      .filter(({ overrides }) => overrides.includes(name))
      .map(({ label: text, link, module, description }) => {
        const subject = [
          paragraph([linkedName(text, link, context)], "hanging"),
          paragraph(description, "tight"),
        ];
        const moduleLink = generatedLink(context, { document: module.document });
        const moduleName = span(module.name, { ...context.style, name: true, link: moduleLink });
        return { cells: [subject, [paragraph([moduleName])]], link };
      });
    if (rows.length === 0 && context.document.isCatalogPartial) return [];
    const title = span(name, { ...context.style, name: true });
    return [
      sectionHeading(`override-${name.toLowerCase()}`, title, context),
      ...blocksIn(classSummaries.length > 0 ? classSummaries : fallback, context),
      ...indexTable(context, { directive: 0.73, module: 0.27 }, rows),
    ];
  });
  return [...topicList(sections, context), ...sections];
});

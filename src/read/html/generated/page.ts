// read/html/generated/ undoes httpd's build: it turns a page that was generated from XML back into
// the XML's elements, going by the page's classes and ids. This file handles the page as a whole,
// content.ts its text, module.ts a module's page, and labels.ts phrases such as "See also".
import { type Element, isElement, type Node, textOf } from "../../source/element.js";
import { createElement, elementsIn, find, findAll, matches } from "../../source/select.js";
import {
  convertAs,
  convertNodes,
  convertToSections,
  linkTargetIn,
  plainHeading,
} from "./content.js";
import { type ManualContext, moduleContent } from "./module.js";

/** A pattern that identifies each kind of page, and the XML root element of that kind. */
const ROOTS: [RegExp, string][] = [
  [/<table\s+class="module"/, "modulesynopsis"],
  [/<body\s[^>]*id="module-index"/, "moduleindex"],
  [/<div\s+id="directive-list"/, "directiveindex"],
  [/<div\s+id="directive-ref"/, "quickreference"],
  [/<div\s+id="override-list"/, "overrideindex"],
  [/<body\s[^>]*id="index-page"/, "indexpage"],
];

/** Selectors of what surrounds a page's content. The title and "See also" are read separately. */
const PAGE_FRAME = [
  "#page-header",
  ".retired",
  ".up",
  "#path",
  "#quickview",
  ".bottomlang",
  "#footer",
  "h1",
];
/** Selectors of the indexes' lists, which are dropped: the book makes its own from the modules. */
const INDEX_LISTS = ["#directive-list", "#directive-ref", "#override-list"];
/** The id of the website's section of readers' comments, which is not printed. */
const COMMENTS_ID = "comments_section";

/** Returns the root element's name in a page's XML source. It is quick: nothing is parsed. */
export function rootNameOf(file: string, text: string): string {
  const [, rootName] = ROOTS.find(([pattern]) => pattern.test(text)) ?? [];
  const isSitemap = /^([a-z]{2}(-[a-z]{2})?\/)?sitemap\.html/.test(file);
  return rootName ?? (isSitemap ? "sitemap" : "manualpage");
}

/** Converts the `html` element of a generated page into the root element of its XML source. */
export function convertGeneratedPage(html: Element, context: ManualContext): Element {
  const name = rootNameOf(html.source.file, html.source.text);
  const isModule = name === "modulesynopsis";
  const preamble = find(html, "#preamble");
  const table = find(preamble, "table.module");
  // On a module's page, the heading "Summary" follows the table. It is not content.
  const label = table && elementsIn(preamble).find((child) => child.name === "h3");
  const summary = contentOf(preamble).filter((node) => node !== table && node !== label);
  const body = contentOf(find(html, "body")).filter((node) => node !== preamble);
  const sections = body.filter((node): node is Element => matches(node, "div.section"));

  const children: Node[] = [
    ...(isModule ? moduleContent(html, context) : [convertAs(find(html, "h1") ?? html, "title")]),
    createElement(preamble ?? html, "summary", convertToSections(summary)),
    ...findAll(seeAlsoListIn(html), "li")
      .filter(isNotCommentsLink)
      .map((item) => convertAs(item, "seealso")),
  ];
  if (name === "sitemap") children.push(...sections.map(convertCategory));
  else if (name === "indexpage") {
    children.push(...findAll(html, "div.category").map(convertCategory));
  } else if (name === "overrideindex") {
    const classes = findAll(find(html, "#override-list"), "div.section");
    children.push(...classes.map(convertOverrideClass));
  } else if (name !== "moduleindex") {
    children.push(...convertNodes(body.filter((node) => !matches(node, "div.directive-section"))));
  }
  return createElement(html, name, children);
}

/** Returns an element's children without the page frame, index lists and readers' comments. */
function contentOf(parent: Element | undefined): Node[] {
  return (parent?.children ?? []).flatMap((node) => {
    if (!isElement(node)) return node;
    if (matches(node, "#page-content")) return contentOf(node);
    const isComments = matches(node, "div.section") && find(node, `#${COMMENTS_ID}`);
    const isListed = [...PAGE_FRAME, ...INDEX_LISTS].some((selector) => matches(node, selector));
    return isComments || isListed ? [] : node;
  });
}

/** Returns the sidebar's "See also" list, and not the bug checklist, which has the same class. */
export function seeAlsoListIn(html: Element): Element | undefined {
  const isChecklist = (list: Element): boolean =>
    findAll(list, "a").some(({ attributes }) =>
      /enter_bug\.cgi\?.*component=/.test(attributes.href ?? ""),
    );
  return findAll(find(html, "#quickview"), "ul.seealso").find((list) => !isChecklist(list));
}

function isNotCommentsLink(item: Element): boolean {
  return linkTargetIn(item)?.anchor !== COMMENTS_ID;
}

/** Converts a section of the sitemap (the table of contents) or home page into a list of pages. */
function convertCategory(section: Element): Element {
  const heading = plainHeading(find(section, "h2") ?? section);
  const lists = findAll(section, "ul");
  // Cut the lists of modules out of `lists`. They come last, and start with the link to the core.
  const first = lists.findIndex((list) => find(list, "a")?.attributes.href === "mod/core.html");
  const modules = heading.attributes.id === "modules" && first >= 0 ? lists.splice(first) : [];
  const pages = lists
    .flatMap((list) => findAll(list, "li"))
    .map((item) => {
      const link = find(item, "a");
      return convertAs(link ?? item, "page", { href: link?.attributes.href });
    });
  const files = modules
    .flatMap((list) => findAll(list, "a"))
    .map((link) => createElement(link, "modulefile", [linkTargetIn(link)?.page ?? ""]));
  const moduleList = files.length > 0 ? [createElement(section, "modulefilelist", files)] : [];
  const children = [convertAs(heading, "title"), ...pages, ...moduleList];
  return createElement(section, "category", children, { id: heading.attributes.id });
}

/** Converts the section on one `AllowOverride` class, without its table of directives. */
function convertOverrideClass(section: Element): Element {
  const text = section.children.filter(
    (node) => !matches(node, "h2") && !matches(node, "table.qref"),
  );
  const title = convertAs(find(section, "h2") ?? section, "title");
  return createElement(section, "overridesummary", convertNodes(text), { class: textOf(title) });
}

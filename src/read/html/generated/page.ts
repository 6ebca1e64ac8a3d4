// A page that httpd's build has generated, back into the elements that it was generated from.
import { type Element, isElement, type Node, textOf } from "../../source/element.js";
import { elementsIn, find, findAll, createElement, matches } from "../../source/select.js";
import {
  convertNodes,
  linkTargetIn,
  plainHeading,
  convertAs,
  convertToSections,
} from "./content.js";
import { moduleContent, type ManualContext } from "./module.js";

/** What marks each kind of page in its text, and the root element of that kind. */
const ROOTS: [RegExp, string][] = [
  [/<table\s+class="module"/, "modulesynopsis"],
  [/<body\s[^>]*id="module-index"/, "moduleindex"],
  [/<div\s+id="directive-list"/, "directiveindex"],
  [/<div\s+id="directive-ref"/, "quickreference"],
  [/<div\s+id="override-list"/, "overrideindex"],
  [/<body\s[^>]*id="index-page"/, "indexpage"],
];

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
/** What the indexes list is made again from the modules. */
const INDEX_LISTS = ["#directive-list", "#directive-ref", "#override-list"];
const COMMENTS_ID = "comments_section";

/** Known without parsing, so that planning stays cheap. */
export function rootNameOf(file: string, text: string): string {
  const marked = ROOTS.find(([mark]) => mark.test(text))?.[1];
  return (
    marked ?? (/^([a-z]{2}(-[a-z]{2})?\/)?sitemap\.html/.test(file) ? "sitemap" : "manualpage")
  );
}

export function convertGeneratedPage(html: Element, context: ManualContext): Element {
  const name = rootNameOf(html.source.file, html.source.text);
  const isModule = name === "modulesynopsis";
  const preamble = find(html, "#preamble");
  const table = find(preamble, "table.module");
  // After a module's table comes the label of its summary.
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
  else if (name === "indexpage")
    children.push(...findAll(html, "div.category").map(convertCategory));
  else if (name === "overrideindex") {
    children.push(
      ...findAll(find(html, "#override-list"), "div.section").map(convertOverrideClass),
    );
  } else if (name !== "moduleindex") {
    children.push(...convertNodes(body.filter((node) => !matches(node, "div.directive-section"))));
  }
  return createElement(html, name, children);
}

function contentOf(parent: Element | undefined): Node[] {
  return (parent?.children ?? []).flatMap((node) => {
    if (!isElement(node)) return node;
    if (matches(node, "#page-content")) return contentOf(node);
    const isComments = matches(node, "div.section") && find(node, `#${COMMENTS_ID}`);
    return isComments || [...PAGE_FRAME, ...INDEX_LISTS].some((selector) => matches(node, selector))
      ? []
      : node;
  });
}

/** The page's "See also". The bug checklist has the same class. */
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

function convertCategory(section: Element): Element {
  const heading = plainHeading(find(section, "h2") ?? section);
  const lists = findAll(section, "ul");
  // The modules follow the category's own pages, in lists that start with the core.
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
  return createElement(
    section,
    "category",
    [convertAs(heading, "title"), ...pages, ...moduleList],
    {
      id: heading.attributes.id,
    },
  );
}

function convertOverrideClass(section: Element): Element {
  const text = section.children.filter(
    (node) => !matches(node, "h2") && !matches(node, "table.qref"),
  );
  const title = convertAs(find(section, "h2") ?? section, "title");
  return createElement(section, "overridesummary", convertNodes(text), { class: textOf(title) });
}

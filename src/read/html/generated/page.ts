// A page that httpd's build has generated, back into the elements that it was generated from.
import { type Element, isElement, type Node, textOf } from "../../source/element.js";
import { elementsIn, find, findAll, createElement, matches } from "../../source/select.js";
import { convert, linkIn, plainHeading, renamed, sectioned } from "./content.js";
import { moduleContent, type Surroundings } from "./module.js";

/** What marks each kind of page in its text, and the root element of that kind. */
const ROOTS: [RegExp, string][] = [
  [/<table\s+class="module"/, "modulesynopsis"],
  [/<body\s[^>]*id="module-index"/, "moduleindex"],
  [/<div\s+id="directive-list"/, "directiveindex"],
  [/<div\s+id="directive-ref"/, "quickreference"],
  [/<div\s+id="override-list"/, "overrideindex"],
  [/<body\s[^>]*id="index-page"/, "indexpage"],
];

const FRAME = [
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
const LISTS = ["#directive-list", "#directive-ref", "#override-list"];
const COMMENTS = "comments_section";

/** Known without parsing, so that planning stays cheap. */
export function rootNameOf(file: string, text: string): string {
  const marked = ROOTS.find(([mark]) => mark.test(text))?.[1];
  return (
    marked ?? (/^([a-z]{2}(-[a-z]{2})?\/)?sitemap\.html/.test(file) ? "sitemap" : "manualpage")
  );
}

export function generatedPage(html: Element, surroundings: Surroundings): Element {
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
    ...(isModule
      ? moduleContent(html, surroundings)
      : [renamed(find(html, "h1") ?? html, "title")]),
    createElement(preamble ?? html, "summary", sectioned(summary)),
    ...findAll(referencesIn(html), "li")
      .filter(isNoComment)
      .map((item) => renamed(item, "seealso")),
  ];
  if (name === "sitemap") children.push(...sections.map(category));
  else if (name === "indexpage") children.push(...findAll(html, "div.category").map(category));
  else if (name === "overrideindex") {
    children.push(...findAll(find(html, "#override-list"), "div.section").map(overrideClass));
  } else if (name !== "moduleindex") {
    children.push(...convert(body.filter((node) => !matches(node, "div.directive-section"))));
  }
  return createElement(html, name, children);
}

function contentOf(parent: Element | undefined): Node[] {
  return (parent?.children ?? []).flatMap((node) => {
    if (!isElement(node)) return node;
    if (matches(node, "#page-content")) return contentOf(node);
    const isComments = matches(node, "div.section") && find(node, `#${COMMENTS}`);
    return isComments || [...FRAME, ...LISTS].some((selector) => matches(node, selector))
      ? []
      : node;
  });
}

/** The page's "See also". The bug checklist has the same class. */
export function referencesIn(html: Element): Element | undefined {
  const isChecklist = (list: Element): boolean =>
    findAll(list, "a").some(({ attributes }) =>
      /enter_bug\.cgi\?.*component=/.test(attributes.href ?? ""),
    );
  return findAll(find(html, "#quickview"), "ul.seealso").find((list) => !isChecklist(list));
}

function isNoComment(item: Element): boolean {
  return linkIn(item)?.anchor !== COMMENTS;
}

function category(section: Element): Element {
  const heading = plainHeading(find(section, "h2") ?? section);
  const lists = findAll(section, "ul");
  // The modules follow the category's own pages, in lists that start with the core.
  const first = lists.findIndex((list) => find(list, "a")?.attributes.href === "mod/core.html");
  const modules = heading.attributes.id === "modules" && first >= 0 ? lists.splice(first) : [];
  const pages = lists
    .flatMap((list) => findAll(list, "li"))
    .map((item) => {
      const link = find(item, "a");
      return renamed(link ?? item, "page", { href: link?.attributes.href });
    });
  const files = modules
    .flatMap((list) => findAll(list, "a"))
    .map((link) => createElement(link, "modulefile", [linkIn(link)?.page ?? ""]));
  const moduleList = files.length > 0 ? [createElement(section, "modulefilelist", files)] : [];
  return createElement(section, "category", [renamed(heading, "title"), ...pages, ...moduleList], {
    id: heading.attributes.id,
  });
}

function overrideClass(section: Element): Element {
  const text = section.children.filter(
    (node) => !matches(node, "h2") && !matches(node, "table.qref"),
  );
  const title = renamed(find(section, "h2") ?? section, "title");
  return createElement(section, "overridesummary", convert(text), { class: textOf(title) });
}

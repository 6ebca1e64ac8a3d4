// Recovers the manual's messages, its translated labels such as "See also", from a generated page.
// A manual in HTML lacks the files of messages (style/lang/), but its pages show most of them.
// Keys such as `seealso` and `apachehttpserver` (the manual's title) are the ids in those files.
import path from "node:path";
import { childNamed, type Element, isElement, rawText, textOf } from "../../source/element.js";
import { elementsIn, find, findAll, matches } from "../../source/select.js";
import { positionOf } from "../../source/source-text.js";
import type { PageMetadata } from "../../xml/parse.js";
import { declaredLanguage } from "../names.js";
import { directiveBodyOf, moduleName, nameElementIn, synopsisRowsOf } from "./module.js";
import { seeAlsoListIn } from "./page.js";

/** Labels by message id, each as text or as the element that shows it. */
type ShownLabels = Record<string, Element | string | undefined>;

/** Message ids by row of the quick reference's two legends. A row is like "v | virtual host". */
const LEGEND = [
  ["serverconfig", "virtualhost", "directory", "htaccess", "proxy"],
  ["core", "mpm", "base", "extension", "experimental", "external"],
];

/** Returns a page's messages, language and folder, and whether it is outdated. */
export function metadataOf(html: Element): PageMetadata {
  const labels = {
    ...frameLabels(html),
    ...contentLabels(html),
    ...moduleLabels(html),
    ...moduleIndexLabels(html),
  };
  const messages: PageMetadata["messages"] = new Map();
  for (const [id, value] of Object.entries(labels)) {
    const text = typeof value === "string" ? value : textOf(value);
    // The words before or after the licence's name may rightly be empty.
    if (text || (id.endsWith("-license") && value === "")) {
      const at = typeof value === "object" ? positionOf(value) : undefined;
      messages.set(id, { text, attributes: {}, at });
    }
  }
  findAll(find(html, "table#legend"), "table").forEach((table, index) => {
    findAll(table, "tr")
      .map(elementsIn)
      .forEach(([letter, text], row) => {
        const id = LEGEND[index]?.[row];
        if (id && textOf(text)) {
          messages.set(id, { text: textOf(text), attributes: { letter: textOf(letter) } });
        }
      });
  });
  const heading = childNamed(find(html, "div.directive-section"), "h2");
  if (heading) messages.set("directive", directiveWord(heading));

  // A link to another language, such as `../fr/mod/core.html`, gives the path in the manual.
  const address = find(find(html, ".toplang"), "a")?.attributes.href ?? "";
  const pagePath = /^[./]*\/[a-z]{2}(?:-[a-z]{2})?(\/.*)/.exec(address)?.[1];
  return {
    messages,
    lang: declaredLanguage(html.source.text),
    isOutdated: find(html, "div.outofdate") !== undefined,
    // The "x" stands for a file name, in case the link ends in "/".
    path: pagePath && path.posix.dirname(`${pagePath}x`),
  };
}

/** Returns the labels in the page's header and footer. */
function frameLabels(html: Element): ShownLabels {
  // The notice reads: copyright, `<br>`, some words, a link to the licence, more words.
  const notice = find(find(html, "#footer"), "p.apache")?.children ?? [];
  const lineEnd = notice.findIndex((node) => matches(node, "br"));
  const link = notice.findIndex((node) => matches(node, "a"));
  const between = (start: number, end?: number): string =>
    notice.slice(start, end).map(rawText).join("").trim();
  const licence = notice[link];
  return {
    apachehttpserver: find(find(html, "#page-header"), "p.apache"),
    documentation: findAll(find(html, "#path"), "a")[2],
    langavail: withoutColon(find(find(html, ".toplang"), "span")),
    outofdate: find(html, "div.outofdate"),
    copyright: lineEnd > 0 ? between(0, lineEnd) : undefined,
    ...(licence !== undefined &&
      isElement(licence) &&
      lineEnd > 0 &&
      link > lineEnd && {
        "before-license": between(lineEnd + 1, link),
        "after-license": between(link + 1).replace(/\.$/, ""),
        "license-name": licence,
        "license-url": licence.attributes.href,
      }),
  };
}

/** Returns the labels in the sidebar and in the table of related modules and directives. */
function contentLabels(html: Element): ShownLabels {
  const sidebar = elementsIn(find(html, "#quickview"));
  const headingOf = (list: Element | undefined): Element | undefined => {
    const before = list && sidebar[sidebar.indexOf(list) - 1];
    return matches(before, "h3") ? before : undefined;
  };
  const [relatedmodules, relateddirectives] = findAll(find(html, "table.related"), "th");
  const directives = sidebar.findIndex((child) => matches(child, "h3.directives"));
  const next = sidebar[directives + 1];
  return {
    relatedmodules,
    relateddirectives,
    topics: headingOf(sidebar.find((child) => matches(child, "ul#topics"))),
    seealso:
      headingOf(seeAlsoListIn(html)) ??
      findAll(html, "div.directive-section")
        .map((section) => directiveBodyOf(section).seeAlso?.heading)
        .find(Boolean),
    directives: sidebar[directives],
    nodirectives: directives >= 0 && matches(next, "p") ? next : undefined,
  };
}

/** Returns the labels of a module's page: synopsis rows, "Summary" and the words of the title. */
function moduleLabels(html: Element): ShownLabels {
  const table = find(html, "table.module");
  if (!table) return {};
  const rows = [table, ...findAll(html, "table.directive")].flatMap(synopsisRowsOf);
  const name = moduleName(html);
  const title = textOf(find(html, "h1"));
  const isMpm = synopsisRowsOf(table).some(
    ({ id, value }) => id === "status" && textOf(value) === "MPM",
  );
  // Two modules have titles of their own. Any other title is like "Apache Module mod_ssl".
  const titleId = { core: "apachecore", mpm_common: "apachempmcommon" }[name];
  return {
    ...Object.fromEntries(rows.map(({ id, label }) => [id, withoutColon(label)])),
    summary: childNamed(find(html, "#preamble"), "h3"),
    [titleId ?? (isMpm ? "apachempm" : "apachemodule")]: titleId
      ? title
      : title.replace(/ \S+$/, ""),
  };
}

function moduleIndexLabels(html: Element): ShownLabels {
  const isModuleIndex = find(html, "body#module-index") !== undefined;
  const [corefeatures, othermodules] = isModuleIndex ? findAll(find(html, "ul#toc"), "a") : [];
  return { corefeatures, othermodules };
}

/** Returns the word "Directive" in a heading like "Alias Directive", and how it joins the name. */
function directiveWord(heading: Element): { text: string; attributes: Element["attributes"] } {
  const name = nameElementIn(heading);
  // Put a NUL in place of the name, to split the heading's text there.
  const [before = "", after = ""] = heading.children
    .filter((child) => !matches(child, ".permalink"))
    .map((child) => (child === name ? "\0" : rawText(child)))
    .join("")
    .trim()
    .split("\0");
  const [, joint = "", word = ""] = /^([\s-]*)([^]*)/.exec(after)!;
  return before
    ? { text: before, attributes: { "before-name": "yes" } }
    : { text: word, attributes: { "replace-space-with": joint.replace(/\s+/, " ") } };
}

function withoutColon(label: Element | undefined): string {
  return textOf(label).replace(/\s*[:：]$/, "");
}

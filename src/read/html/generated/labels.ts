// Generated HTML comes without style/lang/, but its pages show most of the messages.
import path from "node:path";
import { childNamed, type Element, isElement, rawText, textOf } from "../../source/element.js";
import { elementsIn, find, findAll, matches } from "../../source/select.js";
import { positionOf } from "../../source/source-text.js";
import type { Stated } from "../../xml/parse.js";
import { declaredLanguage } from "../names.js";
import {
  bodyOf,
  loneSentence,
  moduleName,
  nameIn,
  rowsOf,
  type Surroundings,
  untranslated,
} from "./module.js";
import { referencesIn } from "./page.js";

type ShownLabels = Record<string, Element | string | undefined>;

/** The rows of the two tables in the quick reference's legend. Their letters differ by language. */
const LEGEND = [
  ["serverconfig", "virtualhost", "directory", "htaccess", "proxy"],
  ["core", "mpm", "base", "extension", "experimental", "external"],
];

/** What a page says of itself and of its manual. */
export function factsOf(html: Element, surroundings?: Surroundings): Stated {
  const [stub] = surroundings ? untranslated(html, surroundings) : [];
  const found = {
    nottranslated: stub && loneSentence(stub),
    ...ofFrame(html),
    ...ofText(html),
    ...ofModule(html),
    ...ofModuleIndex(html),
  };
  const messages: Stated["messages"] = new Map();
  for (const [id, value] of Object.entries(found)) {
    const text = typeof value === "string" ? value : textOf(value);
    if (text || (id.endsWith("-license") && value === "")) {
      const at = id === "license-name" && typeof value === "object" ? positionOf(value) : undefined;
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

  // Each language's copy of the page is linked by its place in the manual.
  const address = find(find(html, ".toplang"), "a")?.attributes.href ?? "";
  const place = /^[./]*\/[a-z]{2}(?:-[a-z]{2})?(\/.*)/.exec(address)?.[1];
  return {
    messages,
    lang: declaredLanguage(html.source.text),
    isOutdated: find(html, "div.outofdate") !== undefined,
    path: place && path.posix.dirname(`${place}x`),
  };
}

function ofFrame(html: Element): ShownLabels {
  const notice = find(find(html, "#footer"), "p.apache")?.children ?? [];
  const [lineEnd, link] = ["br", "a"].map((name) =>
    notice.findIndex((node) => matches(node, name)),
  ) as [number, number];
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

function ofText(html: Element): ShownLabels {
  const side = elementsIn(find(html, "#quickview"));
  const headingOf = (list: Element | undefined): Element | undefined => {
    const before = list && side[side.indexOf(list) - 1];
    return matches(before, "h3") ? before : undefined;
  };
  const [relatedmodules, relateddirectives] = findAll(find(html, "table.related"), "th");
  const directives = side.findIndex((child) => matches(child, "h3.directives"));
  return {
    relatedmodules,
    relateddirectives,
    topics: headingOf(side.find((child) => matches(child, "ul#topics"))),
    seealso:
      headingOf(referencesIn(html)) ??
      findAll(html, "div.directive-section")
        .map((each) => bodyOf(each).seeAlso?.heading)
        .find(Boolean),
    directives: side[directives],
    nodirectives:
      directives >= 0 && matches(side[directives + 1], "p") ? side[directives + 1] : undefined,
  };
}

function ofModule(html: Element): ShownLabels {
  const table = find(html, "table.module");
  if (!table) return {};
  const rows = [table, ...findAll(html, "table.directive")].flatMap(rowsOf);
  const name = moduleName(html);
  const title = textOf(find(html, "h1"));
  const isMpm = rowsOf(table).some(({ id, value }) => id === "status" && textOf(value) === "MPM");
  const kind = { core: "apachecore", mpm_common: "apachempmcommon" }[name];
  return {
    ...Object.fromEntries(rows.map(({ id, label }) => [id, withoutColon(label)])),
    summary: childNamed(find(html, "#preamble"), "h3"),
    [kind ?? (isMpm ? "apachempm" : "apachemodule")]: kind ? title : title.replace(/ \S+$/, ""),
  };
}

function ofModuleIndex(html: Element): ShownLabels {
  const isModuleIndex = find(html, "body#module-index") !== undefined;
  const [corefeatures, othermodules] = isModuleIndex ? findAll(find(html, "ul#toc"), "a") : [];
  return { corefeatures, othermodules };
}

/** The word, and how it joins the name. */
function directiveWord(heading: Element): { text: string; attributes: Element["attributes"] } {
  const name = nameIn(heading);
  const pieces = heading.children.filter((child) => !matches(child, ".permalink"));
  const [before = "", after = ""] = pieces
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

// A module's page: its table, its sections and its directives.
import {
  childNamed,
  type Element,
  isBlank,
  isElement,
  type Node,
  textOf,
} from "../../source/element.js";
import { elementsIn, find, findAll, createElement, matches } from "../../source/select.js";
import { convert, linkIn, renamed, sectioned, splitName } from "./content.js";

/** What a page needs to know of its manual. */
export interface Surroundings {
  /** A context or a status as the English source has it. */
  inEnglish(term: string): string;
  /** For a translation: the English page. */
  original(): Element | undefined;
}

/** The rows of a synopsis, each known in any language by the entry of the dictionary that it links to. */
export function rowsOf(
  table: Element | undefined,
): { id: string; label: Element; value: Element }[] {
  return findAll(table, "tr").flatMap((row) => {
    const [label, value] = elementsIn(row);
    const id = label && linkIn(label)?.anchor?.toLowerCase();
    return label && value ? { id: id ?? "", label, value } : [];
  });
}

export function moduleName(html: Element): string {
  return textOf(find(html, "title")).split(" ")[0]!;
}

/** The children of a `modulesynopsis`, but for its summary, references and sections. */
export function moduleContent(html: Element, surroundings: Surroundings): Node[] {
  const table = find(html, "table.module")!;
  const directives = findAll(html, "div.directive-section");
  const stubs = untranslated(html, surroundings);
  return [
    createElement(table, "name", [moduleName(html)]),
    ...fieldsOf(table, surroundings),
    ...findAll(find(html, "ul#toc"), "li").flatMap(pointer),
    ...directives
      .filter((each) => !stubs.includes(each))
      .map((each) => directive(each, surroundings)),
  ];
}

function fieldsOf(table: Element | undefined, surroundings: Surroundings): Node[] {
  return rowsOf(table).flatMap(({ id, label, value }): Node | Node[] => {
    const term = (name: string, text: string): Element =>
      createElement(value, name, [surroundings.inEnglish(text.trim())]);
    switch (id) {
      case "description":
      case "override":
      case "sourcefile":
      case "compatibility":
        return renamed(value, id);
      case "moduleidentifier":
        return renamed(value, "identifier");
      case "syntax":
      case "default":
        return renamed(childNamed(value, "code") ?? value, id);
      case "context":
        return createElement(
          value,
          "contextlist",
          textOf(value)
            .split(",")
            .map((text) => term("context", text)),
        );
      case "status": {
        const written = ownText(value);
        // The build prints nothing for a status that a translator has put into the language.
        const english = (): Element | undefined =>
          rowsOf(find(surroundings.original(), "table.module")).find((row) => row.id === id)?.value;
        return [term("status", written.trim() || ownText(english())), ...hintIn(value)];
      }
      case "module": {
        const modules = convert(findAll(value, "code.module"));
        return modules.length > 0 ? createElement(value, "modulelist", modules) : [];
      }
      default:
        return createElement(label, "p", convert([...label.children, " ", ...value.children]));
    }
  });
}

function ownText(element: Element | undefined): string {
  return element?.children.filter((child) => typeof child === "string").join("") ?? "";
}

/** It follows the status, in brackets. */
function hintIn(status: Element): Element[] {
  const children = childNamed(status, "em")?.children ?? [];
  const bare = children.map((child, index) => {
    if (isElement(child)) return child;
    const text = index === 0 ? child.replace(/^\s*\(/, "") : child;
    return index === children.length - 1 ? text.replace(/\)\s*$/, "") : text;
  });
  return bare.length > 0 ? [createElement(status, "hint", convert(bare))] : [];
}

/** A directive that is listed here and documented in another module. */
function pointer(item: Element): Element[] {
  const link = linkIn(item);
  if (!link?.page) return [];
  const { name, ...attributes } = splitName(textOf(item), link.anchor);
  return [
    createElement(item, "directivesynopsis", [createElement(item, "name", [name])], {
      ...attributes,
      location: link.page,
    }),
  ];
}

/** The element of a directive's heading that holds its name. The other holds the word "directive". */
export function nameIn(heading: Element): Element {
  const anchors = elementsIn(heading).filter(({ attributes }) => attributes.id ?? attributes.name);
  const holdsName = (anchor: Element): boolean =>
    (anchor.attributes.id ?? anchor.attributes.name)!.startsWith(splitName(textOf(anchor)).name);
  return anchors.find(holdsName) ?? anchors[0] ?? heading;
}

/** A directive's text, and the list of references that may end it. */
export function bodyOf(section: Element): {
  usage: Node[];
  seeAlso?: { heading: Element; list: Element };
} {
  const body = section.children.filter(
    (child) => !matches(child, "h2") && !matches(child, "table.directive"),
  );
  const [heading, list] = body.filter((child) => !isBlank(child)).slice(-2) as (
    Element | undefined
  )[];
  if (
    !heading ||
    !list ||
    !matches(heading, "h3") ||
    !matches(list, "ul") ||
    heading.attributes.id ||
    find(heading, "a")
  ) {
    return { usage: body };
  }
  return { usage: body.slice(0, body.indexOf(heading)), seeAlso: { heading, list } };
}

function directive(section: Element, surroundings: Surroundings): Element {
  const label = nameIn(find(section, "h2") ?? section);
  const { name, ...attributes } = splitName(
    textOf(label),
    label.attributes.id ?? label.attributes.name,
  );
  const { usage, seeAlso } = bodyOf(section);
  const children = [
    createElement(label, "name", [name]),
    ...fieldsOf(find(section, "table.directive"), surroundings),
    createElement(section, "usage", sectioned(usage)),
    ...findAll(seeAlso?.list, "li").map((item) => renamed(item, "seealso")),
  ];
  return createElement(section, "directivesynopsis", children, attributes);
}

/** The one plain sentence that is all of a directive's text, if it follows the table with no space. */
export function loneSentence(section: Element): string | undefined {
  const [first, ...rest] = bodyOf(section).usage.filter((child) => !isBlank(child));
  const before = section.children[section.children.indexOf(first ?? "") - 1];
  const isPlain =
    first !== undefined &&
    isElement(first) &&
    first.name === "p" &&
    !first.children.some(isElement);
  return isPlain && rest.length === 0 && matches(before, "table.directive")
    ? textOf(first)
    : undefined;
}

/** An untranslated directive has the English table, and a sentence that says so in place of its text. */
export function untranslated(html: Element, surroundings: Surroundings): Element[] {
  const candidates = findAll(html, "div.directive-section").filter(loneSentence);
  const original = candidates.length > 0 ? surroundings.original() : undefined;
  const english = new Set(findAll(original, "div.directive-section").map(writtenFields));
  return candidates.filter((section) => english.has(writtenFields(section)));
}

/** The rows that are not put into the page's language. */
function writtenFields(section: Element): string {
  const rows = rowsOf(find(section, "table.directive"));
  const written = rows.filter(({ id }) => !["context", "status"].includes(id));
  return written.map(({ value }) => textOf(value).replace(/\s/g, "")).join("\n");
}

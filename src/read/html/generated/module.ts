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
import {
  convertNodes,
  linkTargetIn,
  convertAs,
  convertToSections,
  parseDirectiveName,
} from "./content.js";

/** What a page needs to know of its manual. */
export interface ManualContext {
  /** A context or a status as the English source has it. */
  inEnglish(term: string): string;
  /** For a translation: the English page. */
  original(): Element | undefined;
}

/** The rows of a synopsis, each known in any language by the entry of the dictionary that it links to. */
export function synopsisRowsOf(
  table: Element | undefined,
): { id: string; label: Element; value: Element }[] {
  return findAll(table, "tr").flatMap((row) => {
    const [label, value] = elementsIn(row);
    const id = label && linkTargetIn(label)?.anchor?.toLowerCase();
    return label && value ? { id: id ?? "", label, value } : [];
  });
}

export function moduleName(html: Element): string {
  return textOf(find(html, "title")).split(" ")[0]!;
}

/** The children of a `modulesynopsis`, but for its summary, references and sections. */
export function moduleContent(html: Element, context: ManualContext): Node[] {
  const table = find(html, "table.module")!;
  const directives = findAll(html, "div.directive-section");
  const stubs = untranslatedDirectives(html, context);
  return [
    createElement(table, "name", [moduleName(html)]),
    ...fieldsOf(table, context),
    ...findAll(find(html, "ul#toc"), "li").flatMap(convertPointer),
    ...directives
      .filter((section) => !stubs.includes(section))
      .map((section) => convertDirective(section, context)),
  ];
}

function fieldsOf(table: Element | undefined, context: ManualContext): Node[] {
  return synopsisRowsOf(table).flatMap(({ id, label, value }): Node | Node[] => {
    const term = (name: string, text: string): Element =>
      createElement(value, name, [context.inEnglish(text.trim())]);
    switch (id) {
      case "description":
      case "override":
      case "sourcefile":
      case "compatibility":
        return convertAs(value, id);
      case "moduleidentifier":
        return convertAs(value, "identifier");
      case "syntax":
      case "default":
        return convertAs(childNamed(value, "code") ?? value, id);
      case "context":
        return createElement(
          value,
          "contextlist",
          textOf(value)
            .split(",")
            .map((text) => term("context", text)),
        );
      case "status": {
        const status = directTextOf(value);
        // The build prints nothing for a status that a translator has put into the language.
        const english = (): Element | undefined =>
          synopsisRowsOf(find(context.original(), "table.module")).find((row) => row.id === id)
            ?.value;
        return [term("status", status.trim() || directTextOf(english())), ...hintIn(value)];
      }
      case "module": {
        const modules = convertNodes(findAll(value, "code.module"));
        return modules.length > 0 ? createElement(value, "modulelist", modules) : [];
      }
      default:
        return createElement(label, "p", convertNodes([...label.children, " ", ...value.children]));
    }
  });
}

function directTextOf(element: Element | undefined): string {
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
  return bare.length > 0 ? [createElement(status, "hint", convertNodes(bare))] : [];
}

/** A directive that is listed here and documented in another module. */
function convertPointer(item: Element): Element[] {
  const link = linkTargetIn(item);
  if (!link?.page) return [];
  const { name, ...attributes } = parseDirectiveName(textOf(item), link.anchor);
  return [
    createElement(item, "directivesynopsis", [createElement(item, "name", [name])], {
      ...attributes,
      location: link.page,
    }),
  ];
}

/** The element of a directive's heading that holds its name. The other holds the word "directive". */
export function nameElementIn(heading: Element): Element {
  const anchors = elementsIn(heading).filter(({ attributes }) => attributes.id ?? attributes.name);
  const holdsName = (anchor: Element): boolean =>
    (anchor.attributes.id ?? anchor.attributes.name)!.startsWith(
      parseDirectiveName(textOf(anchor)).name,
    );
  return anchors.find(holdsName) ?? anchors[0] ?? heading;
}

/** A directive's text, and the list of references that may end it. */
export function directiveBodyOf(section: Element): {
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

function convertDirective(section: Element, context: ManualContext): Element {
  const label = nameElementIn(find(section, "h2") ?? section);
  const { name, ...attributes } = parseDirectiveName(
    textOf(label),
    label.attributes.id ?? label.attributes.name,
  );
  const { usage, seeAlso } = directiveBodyOf(section);
  const children = [
    createElement(label, "name", [name]),
    ...fieldsOf(find(section, "table.directive"), context),
    createElement(section, "usage", convertToSections(usage)),
    ...findAll(seeAlso?.list, "li").map((item) => convertAs(item, "seealso")),
  ];
  return createElement(section, "directivesynopsis", children, attributes);
}

/** The one plain sentence that is all of a directive's text, if it follows the table with no space. */
export function loneSentence(section: Element): string | undefined {
  const [first, ...rest] = directiveBodyOf(section).usage.filter((child) => !isBlank(child));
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
export function untranslatedDirectives(html: Element, context: ManualContext): Element[] {
  const candidates = findAll(html, "div.directive-section").filter(loneSentence);
  const original = candidates.length > 0 ? context.original() : undefined;
  const english = new Set(findAll(original, "div.directive-section").map(verbatimFields));
  return candidates.filter((section) => english.has(verbatimFields(section)));
}

/** The rows that are not put into the page's language. */
function verbatimFields(section: Element): string {
  const rows = synopsisRowsOf(find(section, "table.directive"));
  const verbatim = rows.filter(({ id }) => !["context", "status"].includes(id));
  return verbatim.map(({ value }) => textOf(value).replace(/\s/g, "")).join("\n");
}

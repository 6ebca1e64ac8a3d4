// Converts a module's generated page. A "synopsis" is the table of facts (description, syntax,
// status and so on) that starts a module or a directive.
import {
  childNamed,
  type Element,
  isBlank,
  isElement,
  type Node,
  textOf,
} from "../../source/element.js";
import { createElement, elementsIn, find, findAll, matches } from "../../source/select.js";
import {
  convertAs,
  convertNodes,
  convertToSections,
  linkTargetIn,
  parseDirectiveName,
} from "./content.js";

/** What the conversion of a page needs to know about the rest of its manual. */
export interface ManualContext {
  /** Translates a directive's context (such as "virtual host") or a status back into English. */
  inEnglish(term: string): string;
  /** Returns the `html` element of the English page, if this page is a translation. */
  original(): Element | undefined;
}

/**
 * Returns the rows of a synopsis. A row's `id` is the anchor that its label links to, in lower
 * case: "default" for `directive-dict.html#Default`. The id is the same in every language.
 */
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

/**
 * Returns the children of a `modulesynopsis`, except its summary, "See also" and sections.
 * Untranslated directives are left out, as they are in the translation's XML.
 */
export function moduleContent(html: Element, context: ManualContext): Node[] {
  const table = find(html, "table.module")!;
  const directives = findAll(html, "div.directive-section");
  const untranslated = untranslatedDirectives(html, context);
  return [
    createElement(table, "name", [moduleName(html)]),
    ...fieldsOf(table, context),
    ...findAll(find(html, "ul#toc"), "li").flatMap(convertPointer),
    ...directives
      .filter((section) => !untranslated.includes(section))
      .map((section) => convertDirective(section, context)),
  ];
}

/** Converts each row of a synopsis into its XML element. An unknown row becomes a paragraph. */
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
      case "context": {
        const names = textOf(value).split(",");
        const contexts = names.map((name) => term("context", name));
        return createElement(value, "contextlist", contexts);
      }
      case "status": {
        const status = directTextOf(value);
        // The build leaves a translated status empty, so take the English page's status then.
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

/** Returns the remark in brackets after a status as a `hint`, without the brackets. */
function hintIn(status: Element): Element[] {
  const children = childNamed(status, "em")?.children ?? [];
  const bare = children.map((child, index) => {
    if (isElement(child)) return child;
    const text = index === 0 ? child.replace(/^\s*\(/, "") : child;
    return index === children.length - 1 ? text.replace(/\)\s*$/, "") : text;
  });
  return bare.length > 0 ? [createElement(status, "hint", convertNodes(bare))] : [];
}

/** Converts an item of the directive list, if it points to a directive of another module. */
function convertPointer(item: Element): Element[] {
  const link = linkTargetIn(item);
  if (!link?.page) return [];
  const { name, ...attributes } = parseDirectiveName(textOf(item), link.anchor);
  const content = [createElement(item, "name", [name])];
  const location = link.page;
  return [createElement(item, "directivesynopsis", content, { ...attributes, location })];
}

/** Returns the child of a directive's heading that holds its name, not the word "directive". */
export function nameElementIn(heading: Element): Element {
  const anchors = elementsIn(heading).filter(({ attributes }) => attributes.id ?? attributes.name);
  const holdsName = (anchor: Element): boolean =>
    (anchor.attributes.id ?? anchor.attributes.name)!.startsWith(
      parseDirectiveName(textOf(anchor)).name,
    );
  return anchors.find(holdsName) ?? anchors[0] ?? heading;
}

/** Splits a directive's section into its text and the "See also" list that may end it. */
export function directiveBodyOf(section: Element): {
  usage: Node[];
  seeAlso?: { heading: Element; list: Element };
} {
  const body = section.children.filter(
    (child) => !matches(child, "h2") && !matches(child, "table.directive"),
  );
  const lastTwo = body.filter((child) => !isBlank(child)).slice(-2);
  if (!matches(lastTwo[0], "h3") || !matches(lastTwo[1], "ul")) return { usage: body };
  const [heading, list] = lastTwo as [Element, Element];
  // A heading with an id or an anchor starts a section of the text. "See also" has neither.
  if (heading.attributes.id || find(heading, "a")) return { usage: body };
  return { usage: body.slice(0, body.indexOf(heading)), seeAlso: { heading, list } };
}

function convertDirective(section: Element, context: ManualContext): Element {
  const label = nameElementIn(find(section, "h2") ?? section);
  const anchor = label.attributes.id ?? label.attributes.name;
  const { name, ...attributes } = parseDirectiveName(textOf(label), anchor);
  const { usage, seeAlso } = directiveBodyOf(section);
  const children = [
    createElement(label, "name", [name]),
    ...fieldsOf(find(section, "table.directive"), context),
    createElement(section, "usage", convertToSections(usage)),
    ...findAll(seeAlso?.list, "li").map((item) => convertAs(item, "seealso")),
  ];
  return createElement(section, "directivesynopsis", children, attributes);
}

/**
 * Returns a directive's text if it is one paragraph without markup that follows the synopsis with
 * no white space between. The build's notice for an untranslated directive has that form.
 */
function loneSentence(section: Element): string | undefined {
  const [first, ...rest] = directiveBodyOf(section).usage.filter((child) => !isBlank(child));
  if (first === undefined || !isElement(first) || rest.length > 0) return undefined;
  const before = section.children[section.children.indexOf(first) - 1];
  const isPlain = first.name === "p" && !first.children.some(isElement);
  return isPlain && matches(before, "table.directive") ? textOf(first) : undefined;
}

/**
 * Returns the sections of the directives that are not translated. Such a section has the English
 * synopsis, and its only text is a sentence that says that there is no translation yet.
 */
function untranslatedDirectives(html: Element, context: ManualContext): Element[] {
  const candidates = findAll(html, "div.directive-section").filter(loneSentence);
  const original = candidates.length > 0 ? context.original() : undefined;
  const english = new Set(findAll(original, "div.directive-section").map(verbatimFields));
  return candidates.filter((section) => english.has(verbatimFields(section)));
}

/** Joins the synopsis values that the build does not translate, to compare two directives. */
function verbatimFields(section: Element): string {
  const rows = synopsisRowsOf(find(section, "table.directive"));
  const verbatim = rows.filter(({ id }) => !["context", "status"].includes(id));
  return verbatim.map(({ value }) => textOf(value).replace(/\s/g, "")).join("\n");
}

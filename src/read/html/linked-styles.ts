// Inlines the rules of linked style sheets that change what a page says, such as `line-through`.
// The rest are ignored: most are for other pages, and a sheet may hide what a script shows again.
import type * as CssTree from "css-tree";
import { LIMITS } from "../../base/limits.js";
import { loadLibrary } from "../../base/package.js";
import { selectorKeysOf } from "../css/cascade.js";
import { type Element, isElement } from "../source/element.js";
import { decodePlainText } from "../source/encoding.js";
import { hasScheme, type Sandbox } from "../source/sandbox.js";
import { createElement, elementsIn, find } from "../source/select.js";

const MEANINGFUL_PROPERTY =
  /^(list-style|text-decoration|vertical-align|content$|counter-(reset|set)$)/i;

interface LinkedRule {
  /** The classes and ids that the rule's selector requires, written ".class" and "#id". */
  requiredKeys: string[];
  /** The rule as CSS, wrapped in the at-rules (such as `@media`) that enclose it. */
  text: string;
}

/** Returns a copy of the page with a `style` of the relevant rules for each local linked sheet. */
export function withLinkedStyles(html: Element, files: Sandbox): Element {
  if (!find(html, "link")) return html;
  const pageKeys = new Set(keysIn(html));
  const visit = (element: Element): Element => {
    const { rel = "", href = "", media } = element.attributes;
    if (element.name !== "link" || rel.trim().toLowerCase() !== "stylesheet") {
      const children = element.children.map((child) => (isElement(child) ? visit(child) : child));
      return { ...element, children };
    }
    const rules = rulesAt(href, html.source.file, files, new Set());
    const applying = rules.filter((rule) => rule.requiredKeys.every((key) => pageKeys.has(key)));
    if (applying.length === 0) return element;
    const sheet = applying.map(({ text }) => text).join("\n");
    return createElement(element, "style", [sheet], { media });
  };
  return visit(html);
}

function keysIn(element: Element): string[] {
  return [...selectorKeysOf(element), ...elementsIn(element).flatMap(keysIn)];
}

/**
 * Returns the rules of a sheet and of the sheets that it imports. A missing sheet is ignored, as in
 * a browser, and a remote one is not fetched. `seen` guards against import cycles.
 */
function rulesAt(address: string, from: string, files: Sandbox, seen: Set<string>): LinkedRule[] {
  const name = files.resolveAddress(from, address);
  if (hasScheme(address) || seen.has(name) || !files.exists(name)) return [];
  seen.add(name);
  const { imports, rules } = files.once(`style sheet ${name}`, () =>
    readSheet(decodePlainText(files.read(name, LIMITS.xmlBytes))),
  );
  return [...imports.flatMap((imported) => rulesAt(imported, name, files, seen)), ...rules];
}

/** Parses a sheet into its imports, and one rule per selector with a meaningful declaration. */
function readSheet(text: string): { imports: string[]; rules: LinkedRule[] } {
  const css = loadLibrary<typeof CssTree>("css-tree");
  const sheet = css.parse(text, { parseValue: false }) as CssTree.StyleSheet;
  const imports = [...sheet.children].flatMap((node) => {
    const isImport = node.type === "Atrule" && node.name === "import";
    const address = isImport && css.find(node, ({ type }) => type === "Url" || type === "String");
    return address ? (address as CssTree.Url).value : [];
  });

  const rulesIn = (node: CssTree.CssNode): LinkedRule[] => {
    if (node.type === "Atrule" && node.block) {
      const head = `@${node.name} ${node.prelude ? css.generate(node.prelude) : ""}`;
      const inner = [...node.block.children].flatMap(rulesIn);
      return inner.map((rule) => ({ ...rule, text: `${head}{${rule.text}}` }));
    }
    if (node.type !== "Rule" || node.prelude.type === "Raw") return [];
    const declarations = [...node.block.children]
      .filter((child) => child.type === "Declaration" && MEANINGFUL_PROPERTY.test(child.property))
      .map((child) => css.generate(child));
    if (declarations.length === 0) return [];
    return [...node.prelude.children].map((selector) => ({
      requiredKeys: [...(selector as CssTree.Selector).children]
        .filter(({ type }) => type === "ClassSelector" || type === "IdSelector")
        .map((step) => css.generate(step).replaceAll("\\", "")),
      text: `${css.generate(selector)}{${declarations.join(";")}}`,
    }));
  };
  return { imports, rules: [...sheet.children].flatMap(rulesIn) };
}

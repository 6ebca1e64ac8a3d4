// Which declarations of a document's style sheets hold for each element.
import type * as CssSelect from "css-select";
import type * as CssTree from "css-tree";
import { largest, sum } from "../../base/collections.js";
import { loadLibrary } from "../../base/package.js";
import { type Element, isElement, type Node, rawText } from "../source/element.js";

export type Declarations = Map<string, string>;

interface Declaration {
  property: string;
  value: string;
  isImportant: boolean;
}

interface StyleRule {
  matches: (element: Element) => boolean;
  specificity: number;
  declarations: Declaration[];
}

/** Nothing of these shows in a still picture that is set in the book's fonts. */
const IDLE_RULES = /^(-\w+-)?(keyframes|font-face|charset|namespace|page|property)$/;
const SPECIFICITY: Partial<Record<string, number>> = {
  IdSelector: 1e6,
  ClassSelector: 1e3,
  AttributeSelector: 1e3,
  PseudoClassSelector: 1e3,
  TypeSelector: 1,
};
const PARSING = { parseValue: false, parseAtrulePrelude: false, parseCustomProperty: false };

export class Cascade {
  private readonly css = loadLibrary<typeof CssTree>("css-tree");
  private readonly parents = new Map<Node, Element>();
  private readonly rules: StyleRule[] = [];

  /** `onSkipped` hears of each rule that cannot be applied. */
  constructor(
    root: Element,
    private readonly onSkipped: (rule: string) => void,
  ) {
    const sheets: string[] = [];
    const visit = (element: Element): void => {
      const { media } = element.attributes;
      if (/^(\w+:)?style$/.test(element.name) && this.holds(media ?? "all")) {
        sheets.push(rawText(element));
      }
      for (const child of element.children.filter(isElement)) {
        this.parents.set(child, element);
        visit(child);
      }
    };
    visit(root);
    for (const sheet of sheets) {
      this.addRules((this.css.parse(sheet, PARSING) as CssTree.StyleSheet).children);
    }
    this.rules.sort((a, b) => a.specificity - b.specificity);
  }

  /** Those of the sheets and of its `style`, each after any that it overrules. */
  declarationsOf(element: Element): Declarations {
    const all = this.rules.flatMap((rule) => (rule.matches(element) ? rule.declarations : []));
    const { style } = element.attributes;
    if (style) {
      const list = this.css.parse(style, { ...PARSING, context: "declarationList" });
      all.push(...this.declarationsIn((list as CssTree.DeclarationList).children));
    }
    const declarations: Declarations = new Map();
    for (const { property, value } of all.sort(
      (a, b) => Number(a.isImportant) - Number(b.isImportant),
    )) {
      declarations.delete(property);
      declarations.set(property, value);
    }
    return declarations;
  }

  private addRules(nodes: Iterable<CssTree.CssNode>): void {
    for (const node of nodes) {
      if (node.type === "Rule") this.addRule(node);
      if (node.type !== "Atrule" || IDLE_RULES.test(node.name)) continue;
      const condition = node.prelude ? this.css.generate(node.prelude).trim() : "";
      if (!node.block || !["media", "supports", "layer"].includes(node.name)) {
        if (!/font/i.test(condition)) this.onSkipped(`@${node.name} ${condition}`);
      } else if (node.name === "media" ? this.holds(condition) : !condition.startsWith("not")) {
        this.addRules(node.block.children);
      }
    }
  }

  /** The medium is paper, in light colours. */
  private holds(media: string): boolean {
    return media.split(",").some((query) => {
      if (/^\s*(only )?screen\s*$|scheme:\s*dark|reduced-motion|hover/.test(query)) return false;
      if (/^\s*((only )?(all|print)|\(prefers-color-scheme:\s*light\))?\s*$/.test(query)) {
        return true;
      }
      this.onSkipped(`@media ${query}`);
      return false;
    });
  }

  private addRule({ prelude, block }: CssTree.Rule): void {
    if (prelude.type === "Raw") return this.onSkipped(prelude.value);
    const declarations = this.declarationsIn(block.children);
    for (const selector of prelude.children) {
      const text = this.css.generate(selector);
      // Without content, a pseudo-element shows nothing.
      if (
        /::|:(before|after)/.test(text) &&
        !declarations.some(({ property }) => property === "content")
      ) {
        continue;
      }
      if (/:(focus|target)/.test(text)) continue;
      try {
        const matches = loadLibrary<typeof CssSelect>("css-select").compile<Node, Element>(text, {
          xmlMode: true,
          adapter: this.adapter(),
        });
        this.rules.push({ matches, specificity: specificityOf(selector), declarations });
      } catch {
        this.onSkipped(text);
      }
    }
  }

  private declarationsIn(nodes: Iterable<CssTree.CssNode>): Declaration[] {
    return [...nodes].flatMap((node) => {
      if (node.type === "Rule" || (node.type === "Raw" && node.value.includes("{"))) {
        this.onSkipped(this.css.generate(node));
      }
      if (node.type !== "Declaration") return [];
      const property = node.property.startsWith("--") ? node.property : node.property.toLowerCase();
      const value = this.css
        .generate(node.value)
        .replace(/\/\*[^]*?\*\//g, "")
        .trim();
      return value === "" ? [] : { property, value, isImportant: Boolean(node.important) };
    });
  }

  private adapter(): CssSelect.Options<Node, Element>["adapter"] {
    const getChildren = (node: Node): Node[] => (isElement(node) ? node.children : []);
    return {
      isTag: isElement,
      getChildren,
      getName: ({ name }) => name.replace(/^\w+:/, ""),
      getAttributeValue: ({ attributes }, name) => attributes[name],
      hasAttrib: ({ attributes }, name) => attributes[name] !== undefined,
      getParent: (element) => this.parents.get(element) ?? null,
      getSiblings: (node) => this.parents.get(node)?.children ?? [node],
      getText: rawText,
      removeSubsets: (nodes) => nodes,
    };
  }
}

function specificityOf(node: CssTree.CssNode): number {
  const inner = "children" in node && node.children ? [...node.children].map(specificityOf) : [];
  if (node.type === "Selector") return sum(inner);
  if (node.type === "SelectorList") return largest(inner);
  if (node.type === "TypeSelector" && node.name === "*") return 0;
  if (node.type === "PseudoClassSelector" && node.name === "where") return 0;
  if (node.type === "PseudoClassSelector" && /^(is|not|has)$/.test(node.name)) {
    return largest(inner);
  }
  return SPECIFICITY[node.type] ?? 0;
}

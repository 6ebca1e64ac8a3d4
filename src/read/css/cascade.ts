// read/css/ is the little CSS engine that SVG figures and hand-written HTML need. This file works
// out which declarations apply to each element (the cascade), and values.ts parses their values.
// Inheritance is left to the caller.
import type * as CssSelect from "css-select";
import type * as CssTree from "css-tree";
import { getOrInsert, largest, sum } from "../../base/collections.js";
import { loadLibrary } from "../../base/package.js";
import { type Element, isElement, type Node, rawText } from "../source/element.js";

/** CSS values by property name. */
export type Declarations = Map<string, string>;

interface Declaration {
  property: string;
  value: string;
  isImportant: boolean;
}

interface StyleRule {
  /** The rule's index among all the rules. At equal specificity, the later rule wins. */
  order: number;
  matches: (element: Element) => boolean;
  specificity: number;
  declarations: Declaration[];
}

/** At-rules that have no effect on a still picture that is typeset in the book's fonts. */
const IGNORED_AT_RULES = /^(-\w+-)?(keyframes|font-face|charset|namespace|page|property)$/;
/** Weights that pack CSS's three counts (ids, classes, element names) into one number. */
const SPECIFICITY: Partial<Record<string, number>> = {
  IdSelector: 1e6,
  ClassSelector: 1e3,
  AttributeSelector: 1e3,
  PseudoClassSelector: 1e3,
  TypeSelector: 1,
};
const PARSE_OPTIONS = { parseValue: false, parseAtrulePrelude: false, parseCustomProperty: false };

/** A cascade reads the `style` elements of a tree, and tells which declarations apply where. */
export class Cascade {
  private readonly css = loadLibrary<typeof CssTree>("css-tree");
  private readonly parents = new Map<Node, Element>();
  /** The rules, indexed by an id, class or name that they require, so few are tried per element. */
  private readonly rules = new Map<string, StyleRule[]>();
  private ruleCount = 0;
  /** The `style` element, or the element with a `style` attribute, whose CSS is being read. */
  private styleOwner: Element;

  constructor(
    root: Element,
    /** Is called for each rule that cannot be applied. `head` is like "a::after" or "@layer x". */
    private readonly onSkipped: (head: string, text: string, styleOwner: Element) => void,
    /** Tells whether the caller is known to apply a declaration. It decides `@supports` rules. */
    private readonly supports: (property: string, value: string) => boolean = () => false,
  ) {
    this.styleOwner = root;
    const sheets: Element[] = [];
    const visit = (element: Element): void => {
      if (/^(\w+:)?style$/.test(element.name)) sheets.push(element);
      for (const child of element.children.filter(isElement)) {
        this.parents.set(child, element);
        visit(child);
      }
    };
    visit(root);
    for (const sheet of sheets) {
      this.styleOwner = sheet;
      const text = rawText(sheet);
      if (!this.mediaApplies(sheet.attributes.media ?? "all", text)) continue;
      this.addRules((this.css.parse(text, PARSE_OPTIONS) as CssTree.StyleSheet).children);
    }
  }

  /**
   * Returns an element's declarations, from the style sheets and its `style` attribute. The map is
   * in rising order of priority, so a caller that expands shorthands can apply it in order.
   */
  declarationsOf(element: Element): Declarations {
    const candidates = selectorKeysOf(element)
      .flatMap((key) => this.rules.get(key) ?? [])
      .filter((rule) => rule.matches(element))
      .sort((a, b) => a.specificity - b.specificity || a.order - b.order)
      .flatMap((rule) => rule.declarations);
    const { style } = element.attributes;
    if (style) {
      this.styleOwner = element;
      const list = this.css.parse(style, { ...PARSE_OPTIONS, context: "declarationList" });
      candidates.push(...this.declarationsIn((list as CssTree.DeclarationList).children));
    }
    const declarations: Declarations = new Map();
    candidates.sort((a, b) => Number(a.isImportant) - Number(b.isImportant));
    for (const { property, value } of candidates) {
      declarations.delete(property); // So that `set` puts it last.
      declarations.set(property, value);
    }
    return declarations;
  }

  private reportSkipped(head: string, text: string): void {
    this.onSkipped(head, text, this.styleOwner);
  }

  private addRules(nodes: Iterable<CssTree.CssNode>): void {
    for (const node of nodes) {
      if (node.type === "Rule") this.addRule(node);
      if (node.type !== "Atrule" || IGNORED_AT_RULES.test(node.name)) continue;
      const condition = node.prelude ? this.css.generate(node.prelude).trim() : "";
      const text = this.css.generate(node);
      let applies: boolean | undefined; // Stays `undefined` if the at-rule is not understood.
      if (node.name === "media") applies = this.mediaApplies(condition, text);
      if (node.name === "supports") applies = this.isSupported(condition);
      const isFont = node.name === "import" && /font/i.test(condition);
      if (applies === undefined && !isFont) this.reportSkipped(`@${node.name} ${condition}`, text);
      if (applies && node.block) this.addRules(node.block.children);
    }
  }

  /** Evaluates `(property: value)` or its `not`. Returns `undefined` if the answer is unknown. */
  private isSupported(condition: string): boolean | undefined {
    const [, not, property = "", value = ""] =
      /^(not\s*)?\(\s*([\w-]+)\s*:\s*(.*)\)$/.exec(condition) ?? [];
    return this.supports(property, value.trim()) ? not === undefined : undefined;
  }

  /** Returns whether a media query list matches print in light mode. Reports an unknown query. */
  private mediaApplies(media: string, text: string): boolean {
    return media.split(",").some((query) => {
      if (/^\s*(only )?screen\s*$|scheme:\s*dark|reduced-motion|hover/.test(query)) return false;
      if (/^\s*((only )?(all|print)|\(prefers-color-scheme:\s*light\))?\s*$/.test(query)) {
        return true;
      }
      this.reportSkipped(`@media ${query}`, text);
      return false;
    });
  }

  private addRule({ prelude, block }: CssTree.Rule): void {
    const skip = (head: string): void => this.reportSkipped(head, this.css.generate(block));
    if (prelude.type === "Raw") return skip(prelude.value);
    const declarations = this.declarationsIn(block.children);
    const hasContent = declarations.some(({ property }) => property === "content");
    for (const selector of prelude.children) {
      const text = this.css.generate(selector);
      // A pseudo-element without `content` adds no text, so it is skipped without a report.
      if (/::|:(before|after)/.test(text) && !hasContent) continue;
      if (/:(focus|target)/.test(text)) continue;
      try {
        const matches = loadLibrary<typeof CssSelect>("css-select").compile<Node, Element>(text, {
          xmlMode: true,
          adapter: this.adapter(),
        });
        const order = this.ruleCount++;
        const rule = { order, matches, specificity: specificityOf(selector), declarations };
        const key = indexKeyOf(selector as CssTree.Selector);
        getOrInsert(this.rules, key, (): StyleRule[] => []).push(rule);
      } catch {
        skip(text); // css-select throws on a selector that it does not support.
      }
    }
  }

  private declarationsIn(nodes: Iterable<CssTree.CssNode>): Declaration[] {
    return [...nodes].flatMap((node) => {
      // Nested rules, as in `a { b { … } }`, are not supported.
      if (node.type === "Rule" || (node.type === "Raw" && node.value.includes("{"))) {
        this.reportSkipped(this.css.generate(node), this.css.generate(node));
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

  /** Returns the functions through which css-select walks this kind of tree. */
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

/** Returns the key to index a rule by: its target's id, else a class, else its name, else "*". */
function indexKeyOf(selector: CssTree.Selector): string {
  const steps = [...selector.children];
  const subject = steps.slice(steps.findLastIndex(({ type }) => type === "Combinator") + 1);
  const keys = subject.flatMap((step) => {
    if (step.type === "IdSelector") return `#${step.name}`;
    if (step.type === "ClassSelector") return `.${step.name}`;
    return step.type === "TypeSelector" && /^[\w-]+$/.test(step.name) ? step.name : [];
  });
  // "#" sorts before ".", which sorts before the letters. Names with escapes are left out.
  return keys.filter((key) => !key.includes("\\")).sort()[0] ?? "*";
}

/** Returns the keys by which a selector can match an element: "*", its name, "#id", ".class". */
export function selectorKeysOf({ name, attributes }: Element): string[] {
  const classes = attributes.class?.split(/\s+/).map((className) => `.${className}`) ?? [];
  return ["*", name.replace(/^\w+:/, ""), `#${attributes.id}`, ...new Set(classes)];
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

// read/css/ is the little CSS engine that SVG figures and hand-written HTML need. This file works
// out which declarations apply to each element (the cascade). style-sheet.ts parses the rules, and
// values.ts their values. Inheritance is left to the caller.
import type * as CssSelect from "css-select";
import { loadLibrary } from "../../base/package.js";
import { type Element, isElement, type Node, rawText } from "../source/element.js";
import { mediaApplies } from "./conditions.js";
import { RuleIndex } from "./rule-index.js";
import { keysOf } from "./selectors.js";
import { parseStyleAttribute, type StyleRule } from "./style-sheet.js";

/** CSS values by property name. */
export type Declarations = Map<string, string>;

interface CascadeOptions {
  /** The elements that hold or link to a style sheet, in the order of the document. */
  sheets: Element[];
  rulesOf: (sheet: Element) => StyleRule[];
  /** Is called for each rule that cannot be applied. `head` is like "a::after" or "@layer x". */
  onSkipped: (head: string, text: string, owner: Element) => void;
  /** XML heeds letter case. HTML ignores it in names, and in quirks mode in classes and ids too. */
  syntax: "xml" | "html" | "quirks";
}

interface CompiledRule extends StyleRule {
  /** The rule's index among all the rules. At equal specificity, the later rule wins. */
  order: number;
  matches: (element: Element) => boolean;
}

/** The pseudo-classes that css-select lacks. Nothing on paper has the focus, or is a target. */
const PSEUDO_CLASSES = {
  focus: ":not(*)",
  "focus-visible": ":not(*)",
  "focus-within": ":not(*)",
  target: ":not(*)",
};

/** A cascade tells which declarations of a tree's style sheets apply to each of its elements. */
export class Cascade {
  private readonly parents = new Map<Node, Element>();
  private readonly previousSiblings = new Map<Node, Element>();
  private readonly rules: RuleIndex<CompiledRule>;

  constructor(
    root: Element,
    private readonly options: CascadeOptions,
  ) {
    this.noteRelatives(root);
    this.rules = new RuleIndex(this.compileSheets());
  }

  /**
   * Returns an element's declarations, from the style sheets and its `style` attribute. The map is
   * in rising order of priority, so a caller that expands shorthands can apply it in order.
   */
  declarationsOf(element: Element): Declarations {
    const candidates = this.rulesFor(element)
      .sort((a, b) => a.specificity - b.specificity || a.order - b.order)
      .flatMap((rule) => rule.declarations);
    if (element.attributes.style) {
      const { declarations, nested } = parseStyleAttribute(element.attributes.style);
      candidates.push(...declarations);
      for (const text of nested) this.options.onSkipped(text, text, element);
    }
    const declarations: Declarations = new Map();
    candidates.sort((a, b) => Number(a.isImportant) - Number(b.isImportant));
    for (const { property, value } of candidates) {
      declarations.delete(property); // So that `set` puts it last.
      declarations.set(property, value);
    }
    return declarations;
  }

  private rulesFor(element: Element): CompiledRule[] {
    const ancestors: Element[] = [];
    for (let next = this.parents.get(element); next; next = this.parents.get(next)) {
      ancestors.push(next);
    }
    const previous = this.previousSiblings.get(element);
    const candidates = this.rules.candidatesFor({
      self: keysOf(element),
      ancestors: ancestors.flatMap(keysOf),
      previous: previous ? keysOf(previous) : [],
    });
    return candidates.filter((rule) => rule.matches(element));
  }

  private noteRelatives(parent: Element): void {
    const children = parent.children.filter(isElement);
    for (const [index, child] of children.entries()) {
      this.parents.set(child, parent);
      if (index > 0) this.previousSiblings.set(child, children[index - 1]!);
      this.noteRelatives(child);
    }
  }

  /** Returns the rules that apply to print, each with a function that tests an element. */
  private compileSheets(): CompiledRule[] {
    const { sheets, rulesOf, onSkipped } = this.options;
    const compile = this.selectorCompiler();
    const compiled: CompiledRule[] = [];
    for (const sheet of sheets) {
      const { media = "all" } = sheet.attributes;
      const applies = mediaApplies(media);
      if (applies === false) continue;
      for (const rule of rulesOf(sheet)) {
        const skippedAs = applies ? rule.skippedAs : `@media ${media}`;
        const matches = skippedAs === undefined ? compile(rule.selector) : undefined;
        if (matches) compiled.push({ ...rule, order: compiled.length, matches });
        else onSkipped(skippedAs ?? rule.selector, rule.text, sheet);
      }
    }
    return compiled;
  }

  /** Returns a function that compiles a selector, or gives `undefined` if css-select cannot. */
  private selectorCompiler(): (selector: string) => CompiledRule["matches"] | undefined {
    const { syntax } = this.options;
    const options: CssSelect.Options<Node, Element> = {
      xmlMode: syntax === "xml",
      quirksMode: syntax === "quirks",
      pseudos: PSEUDO_CLASSES,
      adapter: {
        isTag: isElement,
        getChildren: (node) => (isElement(node) ? node.children : []),
        getName: ({ name }) => name.replace(/^\w+:/, ""),
        getAttributeValue: ({ attributes }, name) => attributes[name],
        hasAttrib: ({ attributes }, name) => attributes[name] !== undefined,
        getParent: (element) => this.parents.get(element) ?? null,
        getSiblings: (node) => this.parents.get(node)?.children ?? [node],
        prevElementSibling: (node) => this.previousSiblings.get(node) ?? null,
        getText: rawText,
        removeSubsets: (nodes) => nodes,
      },
    };
    return (selector) => {
      try {
        return loadLibrary<typeof CssSelect>("css-select").compile(selector, options);
      } catch {
        return undefined;
      }
    };
  }
}

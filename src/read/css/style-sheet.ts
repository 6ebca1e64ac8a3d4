// Parses a style sheet into a flat list of rules, and says of each whether it can be applied.
import type * as CssTree from "css-tree";
import { LIMITS } from "../../base/limits.js";
import { loadLibrary } from "../../base/package.js";
import { isSupported, mediaApplies, type Supports } from "./conditions.js";
import {
  isNonStandardPseudo,
  pseudoElementOf,
  type RequiredKeys,
  requiredKeysOf,
  specificityOf,
} from "./selectors.js";

export interface Declaration {
  property: string;
  value: string;
  isImportant: boolean;
}

/** A rule with one selector. `a, b { … }` gives two. */
export interface StyleRule {
  selector: string;
  required: RequiredKeys;
  specificity: number;
  declarations: Declaration[];
  /** The CSS between the rule's braces, by which a caller judges whether skipping it matters. */
  text: string;
  /** If the rule cannot be applied: what to call it in a warning, such as "@layer base". */
  skippedAs?: string;
}

export interface StyleSheet {
  /** The addresses of the sheets that it imports for print. */
  imports: string[];
  rules: StyleRule[];
}

/** At-rules that have no effect on a still picture that is typeset in the book's fonts. */
const IGNORED_AT_RULES = /^(-\w+-)?(keyframes|font-face|charset|namespace|page)$/;
/** Pseudo-elements that style a part of the text. The others show only if they have `content`. */
const STYLES_TEXT = /^first-l/;
/** Captures the address and the conditions in `url("a.css") print`, with or without the `url()`. */
const IMPORT = /^(?:url\(\s*)?(?:"([^"]*)"|'([^']*)'|([^\s)]*))\s*\)?(.*)$/is;
const PARSE_OPTIONS = {
  parseValue: false,
  parseAtrulePrelude: false,
  parseCustomProperty: false,
  positions: true,
};

const cssTree = (): typeof CssTree => loadLibrary<typeof CssTree>("css-tree");

/** Parses a sheet, and leaves out the rules that are not meant for print. */
export function parseStyleSheet(text: string, supports: Supports = () => false): StyleSheet {
  const sheet: StyleSheet = { imports: [], rules: [] };
  // `skippedAs` names the first at-rule round these nodes that is not understood.
  const add = (nodes: Iterable<CssTree.CssNode>, depth: number, skippedAs?: string): void => {
    for (const node of nodes) {
      if (node.type === "Rule") {
        for (const rule of rulesOf(node, text)) sheet.rules.push({ skippedAs, ...rule });
      } else if (node.type === "Atrule") {
        addAtRule(node, depth, skippedAs);
      } else if (node.type === "Raw" || node.type === "Declaration") {
        sheet.rules.push(skippedRule(sourceOf(node, text), skippedAs));
      }
    }
  };
  const addAtRule = (node: CssTree.Atrule, depth: number, skippedAs?: string): void => {
    const name = node.name.toLowerCase();
    if (IGNORED_AT_RULES.test(name)) return;
    const condition = node.prelude ? valueOf(node.prelude) : "";
    const [, ...imported] = (name === "import" && IMPORT.exec(condition)) || [];
    let applies: boolean | undefined;
    if (name === "media") applies = mediaApplies(condition);
    if (name === "import") applies = mediaApplies(imported.pop() ?? "");
    if (name === "supports") applies = isSupported(condition, supports);
    if (applies === false) return;

    const head = `@${name} ${condition}`.trim();
    if (name === "import" && applies) sheet.imports.push(imported.join(""));
    else if (!node.block || depth >= LIMITS.atRuleDepth) {
      sheet.rules.push(skippedRule(sourceOf(node, text), skippedAs ?? head));
    } else add(node.block.children, depth + 1, skippedAs ?? (applies ? undefined : head));
  };
  add((cssTree().parse(text, PARSE_OPTIONS) as CssTree.StyleSheet).children, 0);
  return sheet;
}

/** Parses a `style` attribute into its declarations, and the CSS of any rules nested in it. */
export function parseStyleAttribute(text: string): Block {
  const list = cssTree().parse(text, { ...PARSE_OPTIONS, context: "declarationList" });
  return blockOf((list as CssTree.DeclarationList).children, text);
}

/** Returns a rule for each selector, and a skipped one for each rule that is nested in this one. */
function rulesOf({ prelude, block }: CssTree.Rule, source: string): StyleRule[] {
  const text = sourceOf(block, source);
  if (prelude.type === "Raw") return [skippedRule(text, prelude.value.trim())];
  const { declarations, nested } = blockOf(block.children, source);
  const hasContent = declarations.some(({ property }) => property === "content");
  // A browser drops the whole rule if it rejects any one selector in the list.
  const hasNonStandardSelector = cssTree().find(prelude, isNonStandardPseudo) !== null;
  return ([...prelude.children] as CssTree.Selector[]).flatMap((node) => {
    const selector = cssTree().generate(node);
    const required = requiredKeysOf(node);
    const pseudoElement = pseudoElementOf(node);
    if (pseudoElement && !hasContent && !STYLES_TEXT.test(pseudoElement)) return [];
    if (hasNonStandardSelector) {
      return [{ ...skippedRule(text, sourceOf(prelude, source)), required }];
    }
    const rule = { selector, required, specificity: specificityOf(node), declarations, text };
    if (nested.length === 0) return [rule];
    const inner = nested.join(" ");
    return [rule, { ...skippedRule(inner, `${selector} { ${inner}`), required }];
  });
}

/** What stands between a rule's braces. */
interface Block {
  declarations: Declaration[];
  /** The CSS of the rules inside, as in `a { b { … } }`, which are not supported. */
  nested: string[];
}

function blockOf(nodes: Iterable<CssTree.CssNode>, source: string): Block {
  const block: Block = { declarations: [], nested: [] };
  for (const node of nodes) {
    const text = sourceOf(node, source);
    const isVariable = node.type === "Declaration" && node.property.startsWith("--");
    // css-tree takes the nested rule `li:first-child { … }` for a declaration of `li`.
    if (!isVariable && text.replace(/"[^"]*"|'[^']*'|\/\*[^]*?\*\//g, "").includes("{")) {
      block.nested.push(text);
    } else if (node.type === "Declaration") {
      const property = isVariable ? node.property : node.property.toLowerCase();
      const value = valueOf(node.value);
      if (value) block.declarations.push({ property, value, isImportant: Boolean(node.important) });
    }
  }
  return block;
}

/** Returns a rule that only stands for some CSS that cannot be applied. */
function skippedRule(text: string, skippedAs = text): StyleRule {
  const required = { self: [], ancestors: [], previous: [] };
  return { selector: "", required, specificity: 0, declarations: [], text, skippedAs };
}

/** Returns a node's CSS as it was written. Unlike generating it, this takes no time. */
function sourceOf({ loc }: CssTree.CssNode, source: string): string {
  return source.slice(loc!.start.offset, loc!.end.offset);
}

/** Returns the text of a value or a condition, without its comments. */
function valueOf(node: CssTree.CssNode): string {
  return cssTree()
    .generate(node)
    .replace(/\/\*[^]*?\*\//g, "")
    .trim();
}

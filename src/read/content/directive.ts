// Converts a `directivesynopsis` element, which documents one directive of a module.
import { collapseSpace } from "../../base/strings.js";
import { type Block, type Heading, span, type Span } from "../../model/document.js";
import { restyled } from "../../model/spans.js";
import { type Fields, type StaleField, staleFields } from "../manual/fields.js";
import { directiveAnchor, type DirectiveFacts } from "../manual/modules.js";
import {
  childNamed,
  childrenNamed,
  type Element,
  isBlank,
  isElement,
  type Node,
  rawText,
  textOf,
} from "../source/element.js";
import { findAll } from "../source/select.js";
import { Children } from "./children.js";
import { defineAnchors, type Context, styled } from "./context.js";
import { directiveHead } from "./directive-head.js";
import { blocksIn, blocksOf } from "./flow.js";
import { joinSpans, noticeParagraph, withoutLinks, seeAlso, termSpans } from "./common-blocks.js";
import { spansOf } from "./spans.js";
import { asDefinition, term } from "./terms.js";

/** Identifies a directive. For a translation, all of these values come from the English file. */
export interface DirectiveName {
  name: string;
  /** The name as printed, which for a configuration section has angle brackets: `<Directory>`. */
  label: string;
  /** A suffix for the anchor, which tells apart two directives of the same name. */
  idType: string;
  anchor: string;
  /** The module that documents the directive, if this entry only points there. */
  location: string | undefined;
}

export interface DirectiveSource extends DirectiveName {
  element: Element;
  /** The element's language. It is English in a translated module that lacks this directive. */
  lang: string;
  /** The English element, if `element` is a translation. */
  original?: Element;
}

export function directiveName(element: Element): DirectiveName {
  const name = textOf(childNamed(element, "name"));
  const { type, idtype = "", location } = element.attributes;
  const label = type === "section" ? `<${name}>` : name;
  return { name, label, idType: idtype, anchor: directiveAnchor(name, idtype), location };
}

/** Returns the blocks of a directive's entry, and the facts that the generated indexes need. */
export function convertDirective(
  source: DirectiveSource,
  module: { name: string; status: string; englishStatus: string },
  outer: Context,
): { blocks: Block[]; facts: DirectiveFacts } {
  const context = { ...styled(outer, { lang: source.lang }), level: 2, directive: source };
  const code = styled(context, { code: true });
  const children = new Children(source.element);
  children.take("name"); // The heading has it. What is never taken is printed at the end.

  const title = heading(source, outer);
  // Read the fields. A repeated element, such as a second <syntax>, starts another line.
  const takeLines = (name: string, inner: Context): Span[] =>
    joinSpans(
      children.takeAll(name).map((element) => spansOf(element, inner)),
      "\n",
      inner,
    );
  const description = takeLines("description", context);
  const syntax = takeLines("syntax", code);
  const defaults = takeLines("default", code);
  const contexts = children.takeAll("contextlist").flatMap(itemsOf).map(textOf);
  const override = children.takeAll("override").map(textOf).join(", ");
  // The status, such as "Experimental", is the module's unless the directive states its own. In a
  // comparison with generated HTML, which shows only the module's, `statusOf` overrules it.
  const declaredStatus = textOf(children.take("status")) || module.status;
  const status = context.document.statusOf?.(source.anchor, module.status) ?? declaredStatus;
  const compatibility = children.takeAll("compatibility");
  const listed = children.takeAll("modulelist").flatMap(itemsOf);
  const modules = listed.map((item) => spansOf(item, context));
  const owners =
    modules.length > 0 ? joinSpans(modules, ", ", context) : [span(module.name, context.style)];

  // Find the stale fields: those that differ from the English. Even an untranslated directive can
  // have one, since it inherits the status of its translated module.
  const fields = { ...fieldsOf(source.element, module.status), status };
  const english = fieldsOf(source.original ?? source.element, module.englishStatus);
  english.status =
    context.document.statusOf?.(source.anchor, module.englishStatus) ?? english.status;
  const stale = staleFields(source.name, fields, english, context.document.messages).filter(
    (staleField) => !differsInPlaceholders(staleField, source.original),
  );
  const fieldsTable = directiveHead(
    {
      description,
      syntax,
      default: defaults,
      context: termSpans(contexts, context),
      override: [span(override, { ...context.style, name: true })],
      status: termSpans([status], context),
      module: restyled(owners, { code: false, name: true }),
      compatibility: blocksIn(compatibility, context),
    },
    stale,
    context,
  );
  const usage = blocksIn(children.takeAll("usage"), context);
  const seeAlsos = children.takeAll("seealso");
  const blocks = [
    title,
    ...fieldsTable,
    // The manual's own notice sends the reader to the English version, which here follows at once.
    ...(source.lang === outer.style.lang ? [] : [noticeParagraph(context, "inenglish")]),
    ...usage,
    ...blocksOf(children.rest(), context),
    ...seeAlso(seeAlsos, context),
  ];
  // Collect the facts. If the field "Override" is stale, the index goes by the English value.
  const { label, name, anchor } = source;
  const overrides = (stale.some(({ field }) => field === "override") ? english.override : override)
    .split(/[ ,]+/)
    .filter(Boolean);
  const summary = {
    description: withoutLinks(description),
    syntax: withoutLinks(syntax),
    default: withoutLinks(defaults),
    compatibility: compatibility.map(textOf).join(" "),
  };
  return {
    blocks,
    facts: { label, name, anchor, contexts, overrides, status, english, stale, ...summary },
  };
}

/**
 * Checks whether a translated default differs from the English only in its placeholders, which the
 * English marks as `var`. `Root dossier` for `Root folder` would be such a default.
 */
function differsInPlaceholders(
  { field, translated, current: english }: StaleField,
  original: Element | undefined,
): boolean {
  if (field !== "default" || !original) return false;
  const placeholders = findAll(original, "var").map(textOf);
  const tokensOf = (value: string): string[] => value.split(/([\p{L}_-]+)/u);
  const [tokens, englishTokens] = [tokensOf(translated), tokensOf(english)];
  // Writers also mark keywords as `var`, and `off` in place of `on` is another value. So a word
  // counts as translated only if the English entry has it nowhere.
  const isTranslated = (word: string, at: number): boolean =>
    placeholders.includes(englishTokens[at]!) &&
    !rawText(original).toLowerCase().includes(word.toLowerCase());
  return (
    tokens.length === englishTokens.length &&
    tokens.every((word, at) => word === englishTokens[at] || isTranslated(word, at))
  );
}

function fieldsOf(directive: Element, moduleStatus: string): Fields {
  const lines = (name: string): string =>
    collapseSpace(childrenNamed(directive, name).map(spacedText).join(" "));
  return {
    default: lines("default"),
    syntax: lines("syntax"),
    context: childrenNamed(directive, "contextlist").flatMap(itemsOf).map(textOf).join(", "),
    override: lines("override").split(/[ ,]+/).filter(Boolean).join(", "),
    status: lines("status") || moduleStatus,
  };
}

/** Returns a node's text as it is printed, but on one line. */
function spacedText(node: Node): string {
  if (!isElement(node)) return node;
  const text = node.children.map(spacedText).join("");
  if (node.name === "br") return ` ${text}`;
  return node.name === "directive" && node.attributes.type === "section"
    ? `<${text.trim()}>`
    : text;
}

function heading(source: DirectiveSource, context: Context): Heading {
  const { style } = context;
  const { element, name, idType, anchor, label } = source;
  // In English, `before` is empty and `after` is " Directive".
  const [before, after] = context.document.messages.around("directiveheading");
  const spans = [
    ...defineAnchors(context, element, anchor, name + idType),
    span(before, { ...style, muted: true }),
    span(label, { ...style, name: true, term: asDefinition(term("directive", label, anchor)) }),
    span(after, { ...style, muted: true }),
  ];
  return { kind: "heading", variant: "entry", level: 2, spans, runningHead: label };
}

/** Wraps each non-blank child of a list in a copy of the list, so that bare text is an item too. */
function itemsOf(list: Element): Element[] {
  return list.children.flatMap((item) => (isBlank(item) ? [] : { ...list, children: [item] }));
}

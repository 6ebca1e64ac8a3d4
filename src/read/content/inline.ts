// The rules for inline elements, such as `em`, `a` and `directive`. spans.ts applies them.
import { type Link, span, type Span, type SpanStyle, type Term } from "../../model/document.js";
import { HTTPD } from "../files/httpd.js";
import { moduleId } from "../files/names.js";
import { directiveAnchor } from "../manual/modules.js";
import { type Element, textOf } from "../source/element.js";
import { defineAnchors, type Context, label, styled } from "./context.js";
import { hrefLink, nameLink } from "./links.js";
import { mentionStyle, rfcTerm, term, variableIn } from "./terms.js";

/** Describes an inline element's effect: its children's context, and the spans around them. */
export interface Inline {
  inner: Context;
  before?: Span[];
  after?: Span[];
  /** Whether white space at the ends of its text is dropped. */
  tight?: boolean;
}

type InlineRule = (element: Element, context: Context) => Inline;

function restyling(change: Partial<SpanStyle>): InlineRule {
  return (_, context) => ({ inner: styled(context, change) });
}

function linked(
  context: Context,
  link: Link | undefined,
  change: Partial<SpanStyle> = {},
): Context {
  return styled(context, { ...change, link: link ?? context.style.link });
}

/** Styles a directive's, module's or program's name: as code, linked, and in the book's index. */
function nameContext(context: Context, link: Link | undefined, entry: Term | undefined): Context {
  return linked(context, link, { code: true, ...mentionStyle(context, entry) });
}

function directive(element: Element, context: Context): Inline {
  const { module, name, idtype, type } = element.attributes;
  const anchor = directiveAnchor(name ?? textOf(element), idtype);
  const document = module ? moduleId(module.trim()) : undefined;
  // A directive's entry does not link to itself.
  const isOwnSynopsis = anchor === context.directive?.anchor && document === context.document.id;
  const link =
    document && !isOwnSynopsis ? nameLink(context, element, { document, anchor }) : undefined;
  // Writers also put brackets and arguments inside the element, so index only the first word.
  const bareName = /[\w-]+/.exec(name ?? textOf(element))?.[0] ?? "";
  const termLabel = type === "section" ? `<${bareName}>` : bareName;
  const mention = term("directive", termLabel, directiveAnchor(bareName, idtype));
  const inner = nameContext(context, link, mention && { ...mention, owner: document });
  if (type !== "section") return { inner, tight: true };
  return { inner, tight: true, before: [span("<", inner.style)], after: [span(">", inner.style)] };
}

function module(element: Element, context: Context): Inline {
  const document = moduleId(textOf(element));
  const isOutdated = element.attributes.outdated === "true";
  const link = isOutdated ? undefined : nameLink(context, element, { document });
  return { inner: nameContext(context, link, term("module", textOf(element))) };
}

function program(element: Element, context: Context): Inline {
  const document = `${HTTPD.programFolder}/${textOf(element)}`;
  const link = nameLink(context, element, { document });
  return { inner: nameContext(context, link, term("program", textOf(element))) };
}

function glossary(element: Element, context: Context): Inline {
  const anchor = element.attributes.ref ?? textOf(element).toLowerCase();
  const link = nameLink(context, element, { document: HTTPD.glossary, anchor });
  const style = mentionStyle(context, term("glossary", textOf(element), anchor));
  return { inner: linked(context, link, style) };
}

function anchor(element: Element, context: Context): Inline {
  const before = defineAnchors(context, element, element.attributes.name, element.attributes.id);
  const link = hrefLink(context, element);
  // A one-word link is usually a program's or directive's name, which must not be hyphenated.
  const name = link && !textOf(element).includes(" ") ? true : context.style.name;
  return { inner: linked(context, link, { name }), before };
}

function rfc(element: Element, context: Context): Inline {
  const { section, anchor: anchorName } = element.attributes;
  const fragment = section ? `#section-${section}` : anchorName ? `#${anchorName}` : "";
  const url = `https://www.rfc-editor.org/rfc/rfc${textOf(element)}${fragment}`;
  const style = mentionStyle(context, rfcTerm(textOf(element)));
  const inner = linked(context, { to: { url }, cited: true }, style);
  return { inner, tight: true, before: [span("RFC\u00a0", inner.style)] };
}

function enclosed(context: Context, before: string, after: string): Inline {
  const spans = (text: string): Span[] => [span(text, context.style)];
  return { inner: context, tight: true, before: spans(before), after: spans(after) };
}

function translatorsNote(_: Element, context: Context): Inline {
  const heading = label(context, "transnote", { ...context.style, italic: true });
  const before = [span("(", context.style), heading, span(" ", context.style)];
  return { ...enclosed(context, "", ")"), before };
}

/** Turns `<since>2.4</since>` into "Since version 2.4.", in the document's language. */
function since(_: Element, context: Context): Inline {
  const { messages } = context.document;
  const [before, after] = ["before-since", "after-since"].map((id) => messages.spaced(id));
  return enclosed(context, before!.replace(/\s+/g, " "), after!.replace(/\s+/g, " "));
}

function quotation(_: Element, context: Context): Inline {
  const { parentManual, manual } = context.document;
  const messages = (parentManual ?? manual).messages(context.style.lang);
  // The two kinds of marks alternate as quotations nest.
  const [open, close] = messages.around(context.isQuoted ? "innerquotation" : "quotation");
  return enclosed({ ...context, isQuoted: !context.isQuoted }, open, close);
}

const italic = restyling({ italic: true });
const bold = restyling({ bold: true });
const code: InlineRule = (element, context) => ({
  inner: styled(context, { code: true, ...mentionStyle(context, variableIn(element)) }),
});

export const INLINE_RULES = new Map<string, InlineRule>([
  ["directive", directive],
  ["module", module],
  ["program", program],
  ["glossary", glossary],
  ["a", anchor],
  ["rfc", rfc],
  ["transnote", translatorsNote],
  ["phonetic", (_, context) => enclosed(context, "[", "]")],
  ["since", since],
  ["q", quotation],
  ["var", restyling({ italic: true, name: true })],
  ["em", italic],
  ["i", italic],
  ["cite", italic],
  ["dfn", italic],
  ["strong", bold],
  ["b", bold],
  ["code", code],
  ["samp", code],
  ["tt", code],
  // The HTML reader makes this element for struck-through text. The manual's XML does not have it.
  ["struck", restyling({ struck: true })],
  ["sup", restyling({ shift: "up" })],
  ["sub", restyling({ shift: "down" })],
]);

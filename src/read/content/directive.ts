import { type Block, type Heading, span, type Span } from "../../model/document.js";
import { directiveAnchor, type DirectiveFacts } from "../manual/modules.js";
import { childNamed, type Element, isBlank, textOf } from "../source/element.js";
import { Children } from "./children.js";
import { anchorsAt, type Context, styled } from "./context.js";
import { blocksIn, blocksOf } from "./flow.js";
import { asBlocks, facts, joined, notice, quoted, seeAlso, terms } from "./furniture.js";
import { spansOf } from "./spans.js";
import { defining, term } from "./terms.js";

/** What identifies a directive. The English file decides all of it. */
export interface DirectiveName {
  name: string;
  /** As printed: a section's name is in angle brackets. */
  label: string;
  idType: string;
  anchor: string;
  /** The module that documents it, if this entry is only a pointer. */
  location: string | undefined;
}

export interface DirectiveSource extends DirectiveName {
  element: Element;
  /** The language of the element. English in a translated module makes it a stand-in. */
  lang: string;
}

export function directiveName(element: Element): DirectiveName {
  const name = textOf(childNamed(element, "name"));
  const { type, idtype = "", location } = element.attributes;
  const label = type === "section" ? `<${name}>` : name;
  return { name, label, idType: idtype, anchor: directiveAnchor(name, idtype), location };
}

export function convertDirective(
  source: DirectiveSource,
  module: { name: string; status: string },
  outer: Context,
): { blocks: Block[]; facts: DirectiveFacts } {
  const context = { ...styled(outer, { lang: source.lang }), level: 2, directive: source.anchor };
  const code = styled(context, { code: true });
  const children = new Children(source.element);
  children.one("name");

  const title = heading(source, outer);
  const runs = (name: string, inner: Context): Span[] =>
    joined(
      children.all(name).map((element) => spansOf(element, inner)),
      "\n",
      inner,
    );
  const description = runs("description", context);
  const syntax = runs("syntax", code);
  const defaults = runs("default", code);
  const contexts = children.all("contextlist").flatMap(listedTexts);
  const override = children.all("override").map(textOf).join(", ");
  const own = textOf(children.one("status")) || module.status;
  const status = context.document.statusOf?.(source.anchor, module.status) ?? own;
  const modules = children.all("modulelist").flatMap((list) => listedNames(list, context));

  const table = facts(context, {
    description: asBlocks(description),
    syntax: asBlocks(syntax, "command"),
    default: asBlocks(defaults, "command"),
    context: terms(contexts, context),
    override: asBlocks([span(override, { ...context.style, name: true })]),
    status: terms([status], context),
    module: asBlocks(
      modules.length > 0 ? joined(modules, ", ", context) : [span(module.name, code.style)],
    ),
    compatibility: blocksIn(children.all("compatibility"), context),
  });
  const usage = blocksIn(children.all("usage"), context);
  const references = children.all("seealso");
  const blocks = [
    title,
    table,
    ...(source.lang === outer.style.lang ? [] : [notice(context, "nottranslated")]),
    ...usage,
    ...blocksOf(children.rest(), context),
    ...seeAlso(references, context),
  ];
  const { label, name, anchor } = source;
  const overrides = override.split(/[ ,]+/).filter(Boolean);
  const summary = {
    description: quoted(description),
    syntax: quoted(syntax),
    default: quoted(defaults),
  };
  return { blocks, facts: { label, name, anchor, contexts, overrides, status, ...summary } };
}

function heading(source: DirectiveSource, context: Context): Heading {
  const { style } = context;
  const [before, after] = context.document.messages.around("directiveheading");
  const anchors = anchorsAt(context, source.element, source.anchor, source.name + source.idType);
  const spans = [
    ...anchors,
    span(before, { ...style, muted: true }),
    span(source.label, {
      ...style,
      name: true,
      term: defining(term("directive", source.label, source.anchor)),
    }),
    span(after, { ...style, muted: true }),
  ];
  return { kind: "heading", variant: "entry", level: 2, spans, runningHead: source.label };
}

function listedTexts(list: Element): string[] {
  const items = list.children.filter((child) => !isBlank(child));
  return items.map((item) => textOf({ ...list, children: [item] }));
}

function listedNames(list: Element, context: Context): Span[][] {
  const items = list.children.filter((child) => !isBlank(child));
  return items.map((item) => spansOf({ ...list, children: [item] }, context));
}

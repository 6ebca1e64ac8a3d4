// Converts a module's document, whose root element is `modulesynopsis`.
import { InputError } from "../../base/diagnostic.js";
import { type Block, paragraph, span, type Span } from "../../model/document.js";
import { pointerStyle } from "../../model/spans.js";
import { ENGLISH } from "../files/language.js";
import { moduleId } from "../files/names.js";
import { staleFields } from "../manual/fields.js";
import { classOf, directiveOrder, type ModuleFacts } from "../manual/modules.js";
import { childNamed, childrenNamed, type Element, textOf } from "../source/element.js";
import { errorAt, positionOf } from "../source/source-text.js";
import { Children } from "./children.js";
import { type Context, includeFile, label, warnAt } from "./context.js";
import { convertDirective, directiveName, type DirectiveSource } from "./directive.js";
import { blocksIn, blocksOf } from "./flow.js";
import {
  paragraphIfAny,
  type Body,
  factsTable,
  labelHeading,
  withoutLinks,
  seeAlso,
  termSpans,
  topicList,
} from "./common-blocks.js";
import { generatedLink, nameLink } from "./links.js";
import { spansOf } from "./spans.js";
import { currentValue } from "./stale.js";

/** Returns a module's title and blocks, and the facts that the generated indexes need. */
export function modulePage(root: Element, context: Context): Body & { module: ModuleFacts } {
  const children = new Children(root);
  const name = textOf(children.take("name"));
  if (!name) throw errorAt(root, "not-a-document", "the module has no <name>");
  const status = textOf(children.take("status"));
  const description = spansOf(children.take("description"), context);
  const code = (element: string): Block[] =>
    paragraphIfAny([span(textOf(children.take(element)), { ...context.style, code: true })]);

  // A translated field is stale if it differs from the English. Here only the status is compared.
  const original = readOriginal(context);
  const englishStatus = original ? textOf(childNamed(original, "status")) : status;
  const fields = { default: "", syntax: "", context: "", override: "", status };
  const englishFields = { ...fields, status: englishStatus };
  const stale = staleFields(name, fields, englishFields, context.document.messages);

  const table = factsTable(context, {
    description: paragraphIfAny(description),
    status: [
      ...paragraphIfAny(termSpans([status], context)),
      ...currentValue(stale, "status", context),
    ],
    moduleidentifier: code("identifier"),
    sourcefile: code("sourcefile"),
    compatibility: blocksIn(children.takeAll("compatibility"), context),
  });
  const hint = blocksIn(children.takeAll("hint"), context);
  const summary = blocksIn(children.takeAll("summary"), context);
  const references = seeAlso(children.takeAll("seealso"), context);
  const sources = chooseDirectives(children.takeAll("directivesynopsis"), original, context).sort(
    directiveOrder(context.document.lang),
  );
  // Convert the directives first, so that a section with the same id cannot take their anchors.
  const directives = sources
    .filter(({ location }) => location === undefined)
    .map((source) => convertDirective(source, { name, status, englishStatus }, context));
  const sections = blocksOf(children.rest(), context);
  const body = [...sections, ...directives.flatMap((directive) => directive.blocks)];

  const blocks: Block[] = [
    table,
    ...(hint.length > 0 ? [{ kind: "box", variant: "note", blocks: hint } as const] : []),
    ...(summary.length > 0 ? [labelHeading(context, "summary"), ...summary] : []),
    ...topicList(body, context),
    ...directiveList(sources, context),
    ...references,
    ...body,
  ];
  const module = {
    document: context.document.id,
    name,
    status,
    description: withoutLinks(description),
    directives: directives.map((directive) => directive.facts),
  };
  return { title: moduleTitle(module, context), blocks, module };
}

/** Returns a title such as "Apache Module mod_ssl" or "Apache Core Features". */
function moduleTitle(module: ModuleFacts, context: Context): Span[] {
  const moduleClass = classOf(module);
  const kind = label(context, `apache${moduleClass}`);
  if (moduleClass === "core" || moduleClass === "mpmcommon") return [kind];
  const name = moduleClass === "mpm" ? module.name.replace(/^mpmt?_/, "") : module.name;
  return [kind, span(` ${name}`, { ...context.style, name: true })];
}

/**
 * Chooses the directives to print. For a translation, the English `original` decides which exist,
 * and is the fallback for any that are missing. A surplus directive is dropped with a warning.
 */
function chooseDirectives(
  elements: Element[],
  original: Element | undefined,
  context: Context,
): DirectiveSource[] {
  const { lang } = context.document;
  const declared = elements.map((element) => ({ ...directiveName(element), element, lang }));
  if (!original) return declared;

  // A pointer is an entry that only names the module in which the directive is documented.
  const isPointer = ({ location }: DirectiveSource): boolean => location !== undefined;
  const unused = new Set(declared);
  const chosen = childrenNamed(original, "directivesynopsis").map((element) => {
    const english = { ...directiveName(element), element, lang: ENGLISH };
    const namesakes = [...unused].filter(({ name }) => name === english.name);
    const translation = namesakes.find(({ idType }) => idType === english.idType) ?? namesakes[0];
    if (!translation || isPointer(translation) !== isPointer(english)) return english;
    unused.delete(translation);
    return { ...english, element: translation.element, lang, original: element };
  });
  for (const { name, element, location } of unused) {
    if (location !== undefined) continue;
    const message = `${name} is left out, as the English module ${whyUnmatched(name, chosen)}`;
    warnAt(context, element, "surplus-directive", message);
  }
  return chosen;
}

/** Completes the sentence "… is left out, as the English module …". */
function whyUnmatched(name: string, english: DirectiveSource[]): string {
  const namesake = english.find((other) => other.name.toLowerCase() === name.toLowerCase());
  if (!namesake) return "no longer documents it";
  if (namesake.name !== name) return `spells it ${namesake.name}`;
  return namesake.location === undefined
    ? "has it only once"
    : `points to ${namesake.location} for it`;
}

/** Returns the root of the English module, if this document is a translation of one. */
function readOriginal(context: Context): Element | undefined {
  const { sources } = context.document.manual;
  const file = sources.originalOf(context.document.file);
  const root = file === undefined ? undefined : includeFile(file, context);
  if (!root || root.name === "modulesynopsis") return root;
  // In old manuals, the English page of a module may be hand-written HTML.
  if (sources.isHtml(sources.nameOf(file!)!.id)) return undefined;
  const message = "this is no module, but its translation is";
  throw new InputError("not-a-document", message, positionOf(root));
}

/** Lists links to a module's directives, including those that another module documents. */
function directiveList(sources: DirectiveSource[], context: Context): Block[] {
  const heading = labelHeading(context, "directives");
  if (sources.length === 0) return [heading, paragraph([label(context, "nodirectives")])];

  const entries = sources.map(({ label: text, anchor, location, element }) => {
    const link =
      location === undefined
        ? generatedLink(context, { document: context.document.id, anchor })
        : { ...nameLink(context, element, { document: moduleId(location), anchor }), cited: false };
    const style = {
      ...context.style,
      name: true,
      ...(location !== undefined && pointerStyle(context.style.lang)),
    };
    return { spans: [span(text, style)], link };
  });
  return [heading, { kind: "contents", columns: true, entries }];
}

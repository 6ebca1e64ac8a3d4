// Finds the terms for the general index at the back of the book: the directives, variables,
// parameters and so on that the markup names. A term is either defined or only mentioned.
import path from "node:path";
import { collapseSpace } from "../../base/strings.js";
import { span, type Span, type SpanStyle, type Term } from "../../model/document.js";
import { HTTPD } from "../files/httpd.js";
import { MODULE_FOLDER } from "../files/names.js";
import { childrenNamed, type Element, isElement, type Node, textOf } from "../source/element.js";
import { type Context, styled } from "./context.js";

/** These two patterns match the ids that writers give to a section that lists variables. */
const ENVIRONMENT_SECTION = /^(env|env-?vars?|environment)$/i;
const VARIABLES_SECTION = /^(variables|vars|includevars)$/i;
/** Captures a variable's name, as in `HTTP_HOST`, `%{HTTPS}`, `no-gzip` or `force-response-1.0`. */
const VARIABLE = /^(?:[%$]\{(?:ENV:)?)?([A-Z][A-Z\d]+(?:_\w+)*|[a-z]+(?:[-_][a-z\d.]+)+)\}?$/;
/** Captures the names, then the rest, of `stickysession`, `qsappend|QSA` or `--prefix=DIR`. */
const PARAMETER = /^((?:--)?[A-Za-z][\w-]*(?:\|[A-Za-z][\w-]*)*)($|\[?=.*| .*)/;
/** Matches a format code or an operator, such as `%D`, `%{VARNAME}i`, `-eq` or `=~`. */
const SYMBOL = /^(%\S{1,16}|-[a-zA-Z]{1,10}|[!<=>~&|]{1,3})$/;
const PLAIN_VALUE = /^(on|off|yes|no|true|false|all|none|default)$/i;
const RFC = /(\bRFC[\s-]?\d{3,5}\b)/;

/** Makes a term, unless `label` is empty. Terms of one `kind` and `key` mean the same thing. */
export function term(
  kind: Term["kind"],
  label: string,
  key = label.toLowerCase(),
): Term | undefined {
  return label === "" ? undefined : { kind, key, label };
}

export function asDefinition(candidate: Term | undefined): Term | undefined {
  return candidate && { ...candidate, defines: true };
}

/** Returns the style that marks text as a mention of a term. An enclosing definition wins. */
export function mentionStyle(context: Context, candidate: Term | undefined): Partial<SpanStyle> {
  return {
    term: context.style.term?.defines ? context.style.term : (candidate ?? context.style.term),
  };
}

/** Returns a term for an element whose whole content looks like a variable's name. */
export function variableIn(element: Element): Term | undefined {
  const [only] = element.children;
  const name =
    typeof only === "string" && element.children.length === 1 && VARIABLE.exec(only.trim())?.[1];
  return name ? term("variable", name, name) : undefined;
}

/** Returns the term for the RFC whose number is in `text`, if there is a number. */
export function rfcTerm(text: string): Term | undefined {
  const number = /\d+/.exec(text)?.[0];
  return (number && term("rfc", `RFC ${number}`, number)) || undefined;
}

/** Splits text into spans, marking each "RFC 2616" or the like as a mention. */
export function withRfcs(text: string, style: SpanStyle): Span[] {
  if (style.term || !text.includes("RFC")) return [span(text, style)];
  // `split` puts the captured matches at the odd indexes.
  return text
    .split(RFC)
    .map((run, index) => span(run, index % 2 === 1 ? { ...style, term: rfcTerm(run) } : style));
}

/** Returns the kind of variable that a section lists, going by its id, or else `undefined`. */
export function variableKindOf(
  { attributes: { id = "" } }: Element,
  { document }: Context,
): Context["listsVariables"] {
  if (ENVIRONMENT_SECTION.test(id) || `${document.id}#${id}` === HTTPD.specialVariables) {
    return "environment-variable";
  }
  return VARIABLES_SECTION.test(id) ? "variable" : undefined;
}

/**
 * Checks whether a table gives the new name of each old variable, and so defines none of them. It
 * does if at least two of its second cells, and a quarter of them, are names with an underscore.
 */
export function listsRenamedVariables(secondCells: (Element | undefined)[]): boolean {
  const names = secondCells.map(textOf).filter((text) => text.includes("_") && VARIABLE.test(text));
  return names.length >= Math.max(2, secondCells.length / 4);
}

/**
 * Returns the context for a `dt`, a row's first cell or a section's title. If the element seems to
 * define a term, the context's style marks its text as that definition.
 */
export function definitionContext(element: Element | undefined, context: Context): Context {
  const candidate = element && definedBy(element, context);
  return candidate ? styled(context, { term: asDefinition(candidate) }) : context;
}

function definedBy(element: Element, context: Context): Term | undefined {
  if (context.listsVariables) {
    const text = textOf(element);
    // Names such as "nokeepalive" have no capital or separator for `VARIABLE` to match.
    const name = VARIABLE.exec(text)?.[1] ?? (/^no[a-z]{4,}$/.test(text) ? text : "");
    return term(context.listsVariables, name, name);
  }
  if (element.name !== "dt" && element.name !== "td") return undefined;
  const text = textOf(element);
  if (element.name === "td" && SYMBOL.test(text)) {
    return { kind: "symbol", key: text, label: text, owner: ownerAt(context) };
  }
  if (context.document.id !== HTTPD.glossary) return parameterIn(element, context);
  const [key, ...aliases] = childrenNamed(element, "a").flatMap(
    ({ attributes }) => attributes.name ?? attributes.id ?? [],
  );
  return key === undefined ? undefined : { kind: "glossary", label: termIn(element), key, aliases };
}

/** Returns a glossary's term without its pronunciation, which generated HTML gives in brackets. */
function termIn(element: Element): string {
  const spelling = (node: Node): string => {
    if (!isElement(node)) return node;
    return ["phonetic", "transnote"].includes(node.name)
      ? ""
      : node.children.map(spelling).join("");
  };
  return collapseSpace(spelling(element).replace(/\[[^\]]*\]/g, ""));
}

/**
 * Returns the parameter that a `dt` or a cell defines, if any. In the description of a directive (a
 * configuration command) the name may be plain text. Elsewhere it must be marked as code.
 */
function parameterIn(element: Element, context: Context): Term | undefined {
  const { directive } = context;
  const owner = ownerAt(context);
  if (owner === undefined) return undefined;
  const inside = elementNamesIn(element);
  // These elements name things that have index entries of their own.
  if (["directive", "module", "program"].some((name) => inside.has(name))) return undefined;
  const [, names, rest = ""] = PARAMETER.exec(textOf(element)) ?? [];
  // Text with a space is a phrase, unless marked up like <code>ttl <var>seconds</var></code>.
  const isPhrase =
    rest.startsWith(" ") && !(inside.has("code") && (inside.has("var") || inside.has("em")));
  const looksLikeName = directive !== undefined || inside.has("code");
  // `names` is a string such as "qsappend|QSA". A single letter is not worth an entry.
  if (!names || names.length < 2 || isPhrase || !looksLikeName) return undefined;
  const label = names
    .split("|")
    .filter((name) => !PLAIN_VALUE.test(name))
    .join("|");
  const candidate = label === owner ? undefined : term("parameter", label);
  return candidate && { ...candidate, owner };
}

/** Returns the name of the directive, module or program that is being described, if any. */
function ownerAt({ document, directive }: Context): string | undefined {
  const [folder = ""] = document.id.split("/");
  const hasOwner = [MODULE_FOLDER, HTTPD.programFolder].includes(folder);
  return directive?.label ?? (hasOwner ? path.posix.basename(document.id) : undefined);
}

function elementNamesIn({ children }: Element, names = new Set<string>()): Set<string> {
  for (const child of children.filter(isElement)) elementNamesIn(child, names.add(child.name));
  return names;
}

/** Returns the term that a title defines, if the document is that of a module or a program. */
export function titleTerm(id: string, moduleName: string | undefined): Term | undefined {
  if (moduleName !== undefined) return asDefinition(term("module", moduleName));
  const { dir, base } = path.posix.parse(id);
  const isProgram = dir === HTTPD.programFolder && !HTTPD.notPrograms.includes(base);
  return isProgram ? asDefinition(term("program", base)) : undefined;
}

/**
 * Returns a term that carries a whole title or description. It is no entry of the index itself. The
 * index searches its text for subjects, so "Virtual Host Examples" adds a page to "virtual host".
 * Unlike that of other terms, its `key` only holds the language of the text.
 */
export function textTerms(kind: "title" | "description", text: string, context: Context): Term[] {
  return text === "" ? [] : [{ kind, label: text, key: context.style.lang }];
}

// What the markup names, for the general index.
import path from "node:path";
import { span, type Span, type SpanStyle, type Term } from "../../model/document.js";
import { HTTPD } from "../files/httpd.js";
import { MODULE_FOLDER } from "../files/names.js";
import { childrenNamed, type Element, isElement, textOf } from "../source/element.js";
import { type Context, styled } from "./context.js";

/** The ids that writers give a section that lists variables. */
const ENVIRONMENT_SECTION = /^(env|env-?vars?|environment)$/i;
const VARIABLES_SECTION = /^(variables|vars|includevars)$/i;
/** `HTTP_HOST`, `%{HTTPS}`, `no-gzip`, `force-response-1.0`. */
const VARIABLE = /^(?:[%$]\{(?:ENV:)?)?([A-Z][A-Z\d]+(?:_\w+)*|[a-z]+(?:[-_][a-z\d.]+)+)\}?$/;
/** `stickysession`, `qsappend|QSA`, `--prefix=DIR`: the names, and what follows them. */
const PARAMETER = /^((?:--)?[A-Za-z][\w-]*(?:\|[A-Za-z][\w-]*)*)($|\[?=.*| .*)/;
/** `%D`, `%{VARNAME}i`, `-eq`, `=~`. */
const SYMBOL = /^(%\S{1,16}|-[a-zA-Z]{1,10}|[!<=>~&|]{1,3})$/;
const PLAIN_VALUE = /^(on|off|yes|no|true|false|all|none|default)$/i;
const RFC = /(\bRFC[\s-]?\d{3,5}\b)/;

export function term(
  kind: Term["kind"],
  label: string,
  key = label.toLowerCase(),
): Term | undefined {
  return label === "" ? undefined : { kind, key, label };
}

export function markDefining(candidate: Term | undefined): Term | undefined {
  return candidate && { ...candidate, defines: true };
}

/** A mention inside a definition's own name does not replace it. */
export function mentionStyle(context: Context, candidate: Term | undefined): Partial<SpanStyle> {
  return {
    term: context.style.term?.defines ? context.style.term : (candidate ?? context.style.term),
  };
}

export function variableIn(element: Element): Term | undefined {
  const [only] = element.children;
  const name =
    typeof only === "string" && element.children.length === 1 && VARIABLE.exec(only.trim())?.[1];
  return name ? term("variable", name, name) : undefined;
}

export function rfcTerm(text: string): Term | undefined {
  const number = /\d+/.exec(text)?.[0];
  return (number && term("rfc", `RFC ${number}`, number)) || undefined;
}

/** Text in which each RFC that it names is a mention. */
export function withRfcs(text: string, style: SpanStyle): Span[] {
  if (style.term || !text.includes("RFC")) return [span(text, style)];
  return text
    .split(RFC)
    .map((piece, index) =>
      span(piece, index % 2 === 1 ? { ...style, term: rfcTerm(piece) } : style),
    );
}

/** The kind of the variables that a section lists, if it does. */
export function variableKindOf(
  { attributes: { id = "" } }: Element,
  { document }: Context,
): Context["listsVariables"] {
  if (ENVIRONMENT_SECTION.test(id) || `${document.id}#${id}` === HTTPD.specialVariables) {
    return "environment-variable";
  }
  return VARIABLES_SECTION.test(id) ? "variable" : undefined;
}

/** A table that gives the new name of each old variable defines none of them. */
export function listsRenamedVariables(secondCells: (Element | undefined)[]): boolean {
  const names = secondCells.map(textOf).filter((text) => text.includes("_") && VARIABLE.test(text));
  return names.length >= Math.max(2, secondCells.length / 4);
}

/** The context for a term of a list, the first cell of a row or a title, which may define something. */
export function definitionContext(element: Element | undefined, context: Context): Context {
  const candidate = element && definedBy(element, context);
  return candidate ? styled(context, { term: markDefining(candidate) }) : context;
}

function definedBy(element: Element, context: Context): Term | undefined {
  if (context.listsVariables) {
    const text = textOf(element);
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
  return key === undefined ? undefined : { kind: "glossary", label: textOf(element), key, aliases };
}

/** In a directive any name counts. Elsewhere in a module or a program it must be marked as code. */
function parameterIn(element: Element, context: Context): Term | undefined {
  const { directive } = context;
  const owner = ownerAt(context);
  if (owner === undefined) return undefined;
  const inside = descendantsOf(element);
  if (["directive", "module", "program"].some((name) => inside.has(name))) return undefined;
  const [, names, rest = ""] = PARAMETER.exec(textOf(element)) ?? [];
  const isPhrase =
    rest.startsWith(" ") && !(inside.has("code") && (inside.has("var") || inside.has("em")));
  if (!names || names.length < 2 || isPhrase || !(directive ?? inside.has("code"))) {
    return undefined;
  }
  const label = names
    .split("|")
    .filter((name) => !PLAIN_VALUE.test(name))
    .join("|");
  const candidate = label === owner ? undefined : term("parameter", label);
  return candidate && { ...candidate, owner };
}

/** The directive, module or program that is being described. */
function ownerAt({ document, directive }: Context): string | undefined {
  const [folder = ""] = document.id.split("/");
  const hasOwner = [MODULE_FOLDER, HTTPD.programFolder].includes(folder);
  return directive?.label ?? (hasOwner ? path.posix.basename(document.id) : undefined);
}

function descendantsOf({ children }: Element, names = new Set<string>()): Set<string> {
  for (const child of children.filter(isElement)) descendantsOf(child, names.add(child.name));
  return names;
}

/** The title of a module's or a program's own document defines it. */
export function titleTerm(id: string, moduleName: string | undefined): Term | undefined {
  if (moduleName !== undefined) return markDefining(term("module", moduleName));
  const { dir, base } = path.posix.parse(id);
  const isProgram = dir === HTTPD.programFolder && !HTTPD.notPrograms.includes(base);
  return isProgram ? markDefining(term("program", base)) : undefined;
}

/** Text in which the index looks for its entries. Its key is its language. */
export function subjectsIn(
  kind: "title" | "description",
  text: string,
  { style }: Context,
): Term[] {
  return text === "" ? [] : [{ kind, label: text, key: style.lang }];
}

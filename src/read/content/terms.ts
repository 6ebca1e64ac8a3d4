// What the markup names, for the general index.
import type { SpanStyle, Term } from "../../model/document.js";
import { GLOSSARY } from "../manual/names.js";
import { childNamed, type Element, textOf } from "../source/element.js";
import { type Context, styled } from "./context.js";

/** The ids that writers give a section that lists environment variables. */
const VARIABLES_SECTION = /^(env|env-?vars?|environment|variables|vars|includevars)$/i;
/** `HTTP_HOST`, `%{HTTPS}`, `no-gzip`, `force-response-1.0`. */
const VARIABLE = /^(?:[%$]\{(?:ENV:)?)?([A-Z][A-Z\d]+(?:_\w+)*|[a-z]+(?:[-_][a-z\d.]+)+)\}?$/;

export function term(
  kind: Term["kind"],
  label: string,
  key = label.toLowerCase(),
): Term | undefined {
  return label === "" ? undefined : { kind, key, label };
}

export function defining(named: Term | undefined): Term | undefined {
  return named && { ...named, defines: true };
}

/** A mention inside a definition's own name does not replace it. */
export function mentioning(context: Context, named: Term | undefined): Partial<SpanStyle> {
  return { term: context.style.term?.defines ? context.style.term : (named ?? context.style.term) };
}

export function variableIn(element: Element): Term | undefined {
  const [only] = element.children;
  const name =
    typeof only === "string" && element.children.length === 1 && VARIABLE.exec(only.trim())?.[1];
  return name ? term("variable", name, name) : undefined;
}

export function listsVariables(
  { attributes: { id = "" } }: Element,
  { document }: Context,
): boolean {
  return VARIABLES_SECTION.test(id) || (document.id === "env" && id === "special");
}

/** The context for a term of a list, the first cell of a row or a title, which may define something. */
export function asDefinition(element: Element | undefined, context: Context): Context {
  if (!element || (!context.listsVariables && context.document.id !== GLOSSARY)) return context;
  const text = textOf(element);
  if (context.listsVariables) {
    const name = VARIABLE.exec(text)?.[1] ?? (/^no[a-z]{4,}$/.test(text) ? text : "");
    return name ? styled(context, { term: defining(term("variable", name, name)) }) : context;
  }
  const { name, id } = childNamed(element, "a")?.attributes ?? {};
  const anchor = element.name === "dt" ? (name ?? id) : undefined;
  return anchor ? styled(context, { term: defining(term("glossary", text, anchor)) }) : context;
}

/** The title of a module's or a program's own document defines it. */
export function titleTerm(id: string, moduleName: string | undefined): Term | undefined {
  if (moduleName !== undefined) return defining(term("module", moduleName));
  const program = /^programs\/(?!index$|other$)(.+)/.exec(id)?.[1];
  return defining(term("program", program ?? ""));
}

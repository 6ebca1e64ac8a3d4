// Colours the syntax of code listings, with highlight.js or with config-syntax.ts.
import type { HLJSApi, LanguageFn } from "highlight.js";
import { getOrInsert } from "../../base/collections.js";
import { loadLibrary } from "../../base/package.js";
import { unescapeMarkup } from "../../base/strings.js";
import type { Span, SpanStyle, SyntaxClass } from "../../model/document.js";
import { configTokens, type Token } from "./config-syntax.js";

/** The highlight.js grammar for each value of the attribute `language`, apart from "config". */
const GRAMMARS = new Map([
  ["c", "c"],
  ["perl", "perl"],
  ["lua", "lua"],
  ["html", "xml"],
  ["sh", "bash"],
  ["bash", "bash"],
  ["python", "python"],
]);

export const LISTING_LANGUAGES = ["config", ...GRAMMARS.keys()];

/** The syntax class for each of highlight.js's scopes that gets a colour. */
const CLASSES = new Map<string, SyntaxClass>([
  ["keyword", "keyword"],
  ["name", "keyword"],
  ["type", "keyword"],
  ["string", "string"],
  ["regexp", "string"],
  ["comment", "comment"],
  ["literal", "literal"],
  ["variable", "literal"],
  ["meta", "literal"],
  ["attr", "literal"],
  ["built_in", "literal"],
]);

/**
 * Cuts a listing into chunks, as some grammars take quadratic time. A chunk is up to 8000
 * characters of whole lines, or else 2000 of a longer line. Highlighting restarts in each chunk.
 */
const CHUNK = /[^]{1,8000}(?:\n|$)|[^]{1,2000}/g;
/** Matches a start tag (capturing the scope), an end tag or text in highlight.js's HTML. */
const MARKUP = /<span class="(?:hljs-)?([\w-]+)[^>]*>|<\/span>|[^<]+/g;

/** Adds syntax classes to the spans of a listing, keeping the styles that they already have. */
export function highlight(spans: Span[], language: string | undefined): Span[] {
  const tokens = tokensOf(spans.map(({ text }) => text).join(""), language ?? "");
  if (tokens.length === 0) return spans;

  // Cut each span where a token ends. A token may cover several spans: its `length` counts down.
  const result: Span[] = [];
  let tokenIndex = 0;
  for (const current of spans) {
    if (current.anchor) result.push(current);
    const styles = new Map<SyntaxClass, SpanStyle>();
    for (let start = 0; start < current.text.length;) {
      const token = tokens[tokenIndex] ?? { length: Infinity, syntax: undefined };
      const text = current.text.slice(start, start + token.length);
      const { syntax } = token;
      const last = result.at(-1);
      const style = syntax
        ? getOrInsert(styles, syntax, () => ({ ...current.style, syntax }))
        : current.style;
      if (last?.style === style && !last.anchor) last.text += text;
      else result.push({ text, style });
      start += text.length;
      token.length -= text.length;
      if (token.length === 0) tokenIndex++;
    }
  }
  return result;
}

function tokensOf(code: string, language: string): Token[] {
  if (language === "config") return configTokens(code);
  const grammar = GRAMMARS.get(language);
  return grammar ? (code.match(CHUNK) ?? []).flatMap((chunk) => tokenize(chunk, grammar)) : [];
}

function tokenize(code: string, grammar: string): Token[] {
  const hljs = loadLibrary<HLJSApi>("highlight.js/lib/core");
  const file = `highlight.js/lib/languages/${grammar}`;
  if (!hljs.getLanguage(grammar)) hljs.registerLanguage(grammar, loadLibrary<LanguageFn>(file));
  const html = hljs.highlight(code, { language: grammar, ignoreIllegals: true }).value;

  const tokens: Token[] = [];
  const open: (SyntaxClass | undefined)[] = [];
  for (const [text, scope] of html.matchAll(MARKUP)) {
    if (scope) open.push(CLASSES.get(scope) ?? open.at(-1));
    else if (text === "</span>") open.pop();
    else tokens.push({ length: unescapeMarkup(text).length, syntax: open.at(-1) });
  }
  return tokens;
}

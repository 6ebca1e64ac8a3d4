import type { HLJSApi, LanguageFn } from "highlight.js";
import { getOrInsert } from "../../base/collections.js";
import { loadLibrary } from "../../base/package.js";
import { unescapeMarkup } from "../../base/strings.js";
import type { Span, SpanStyle, SyntaxClass } from "../../model/document.js";
import { configTokens, type Token } from "./config-syntax.js";

/** The highlight.js grammar for each of the manual's languages, apart from its own. */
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

/** Some grammars take quadratic time, so a listing is coloured so many characters at a time. */
const CHUNK = /[^]{1,8000}(?:\n|$)|[^]{1,2000}/g;
const MARKUP = /<span class="(?:hljs-)?([\w-]+)[^>]*>|<\/span>|[^<]+/g;

/** Adds syntax classes to the spans of a listing. Its own markup stays as it is. */
export function highlight(spans: Span[], language: string | undefined): Span[] {
  const tokens = tokensOf(spans.map(({ text }) => text).join(""), language ?? "");
  if (tokens.length === 0) return spans;

  const result: Span[] = [];
  let next = 0;
  for (const current of spans) {
    if (current.anchor) result.push(current);
    const styles = new Map<SyntaxClass, SpanStyle>();
    for (let start = 0; start < current.text.length;) {
      const token = tokens[next] ?? { length: Infinity, syntax: undefined };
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
      if (token.length === 0) next++;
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
  if (!hljs.getLanguage(grammar)) {
    hljs.registerLanguage(
      grammar,
      loadLibrary<LanguageFn>(`highlight.js/lib/languages/${grammar}`),
    );
  }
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

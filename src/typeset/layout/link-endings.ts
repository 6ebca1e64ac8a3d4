// A link may stop inside a word, as before the "s" of a plural or before a Korean particle. The
// page number or footnote mark that is printed after the link must not divide that word.
import type { Span } from "../../model/document.js";

/** Matches text that ends in a Latin letter, a digit or ">", such as "<Directory>". */
const LATIN_END = /[\p{Script=Latin}\d>]$/u;
/** Matches a short suffix that ends a word, such as "s", or a longer one after an apostrophe. */
const LATIN_ENDING = /^(?:['’]\p{Ll}{1,8}|\p{Ll}{1,4})(?![\p{L}\d_])/u;
/** Matches a Korean particle, such as "를" or "에서는", which follows any word without a space. */
const KOREAN_ENDING = /^\p{Script=Hangul}+/u;

/** Returns the start of `text` that still belongs to the last word of `linkText`, if any. */
function endingOf(linkText: string, text: string): string | undefined {
  const latin = LATIN_END.test(linkText) ? LATIN_ENDING.exec(text) : null;
  return (latin ?? KOREAN_ENDING.exec(text))?.[0];
}

/** Extends each cited link (one whose target is printed after it) over the suffix of its word. */
export function withLinkEndings(spans: readonly Span[]): readonly Span[] {
  if (!spans.some(({ style }) => style.link?.cited)) return spans;
  return spans.flatMap((span, index) => {
    const before = spans[index - 1];
    const link = before?.style.link;
    if (!link?.cited || span.style.link) return span;
    const ending = endingOf(before!.text, span.text);
    if (!ending) return span;
    const linkedEnding = { text: ending, style: { ...span.style, link } };
    return ending === span.text
      ? linkedEnding
      : [linkedEnding, { ...span, text: span.text.slice(ending.length) }];
  });
}

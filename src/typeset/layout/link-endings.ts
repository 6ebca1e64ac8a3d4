// A link may stop inside a word, as before the "s" of a plural. The page number or footnote mark
// that is printed after the link must not divide that word.
import type { Span } from "../../model/document.js";

/** Matches text that ends in a Latin letter, a digit or ">", such as "<Directory>". */
const LATIN_END = /[\p{Script=Latin}\d>]$/u;
/** Matches a suffix of up to four lower-case letters that ends a word, such as "s" or "'s". */
const WORD_ENDING = /^['’]?\p{Ll}{1,4}(?![\p{L}\d_])/u;

/** Extends each cited link (one whose target is printed after it) over the suffix of its word. */
export function withLinkEndings(spans: readonly Span[]): readonly Span[] {
  if (!spans.some(({ style }) => style.link?.cited)) return spans;
  return spans.flatMap((span, index) => {
    const before = spans[index - 1];
    const link = before?.style.link;
    if (!link?.cited || span.style.link || !LATIN_END.test(before!.text)) return span;
    const ending = WORD_ENDING.exec(span.text)?.[0];
    if (!ending) return span;
    const linkedEnding = { text: ending, style: { ...span.style, link } };
    return ending === span.text
      ? linkedEnding
      : [linkedEnding, { ...span, text: span.text.slice(ending.length) }];
  });
}

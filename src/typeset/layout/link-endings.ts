// A link may stop inside a word, before the "s" of a plural. Its page's number must not divide that word.
import type { Span } from "../../model/document.js";

const LATIN_END = /[\p{Script=Latin}\d>]$/u;
const WORD_ENDING = /^['’]?\p{Ll}{1,4}(?![\p{L}\d_])/u;

/** Makes each link that is cited on paper take in the rest of its word. */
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

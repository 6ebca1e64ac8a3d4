// Corrects two things in a paragraph's text: old-style quotation marks, and an unmarked language.
import { isEastAsian } from "../../base/scripts.js";
import type { Span } from "../../model/document.js";
import { restyled } from "../../model/spans.js";
import { ENGLISH } from "../files/language.js";

/** Words that are common in English, and are not words in the manual's other languages. */
const ENGLISH_WORDS = /^(the|and|of|that|this|with|are|when|which|you|it|by|from|should|can)$/i;
/** The share of `ENGLISH_WORDS` that makes a paragraph English. A lower value catches more. */
const MIN_ENGLISH_SHARE = 0.1;
/** A paragraph with fewer words than this keeps its language. */
const MIN_WORDS = 5;

/** Replaces TeX's ``quotation marks'' outside code with straight marks, which are curled later. */
export function withoutTexQuotes(spans: Span[]): Span[] {
  if (!spans.some(({ text, style }) => !style.code && text.includes("``"))) return spans;
  return spans.map((span) =>
    span.style.code ? span : { ...span, text: span.text.replace(/(?<!`)``(?!`)|''/g, '"') },
  );
}

/**
 * Marks a paragraph as English if the translator seems to have left it in English, so that it is
 * hyphenated and read aloud as English.
 */
export function withEnglishMarked(spans: Span[]): Span[] {
  const { lang } = spans[0]!.style;
  if (lang === ENGLISH || isEastAsian(lang)) return spans;
  const prose = spans.flatMap(({ text, style }) => (style.code ? [] : text)).join(" ");
  // Any letter outside a-z, such as "é", shows that the text is not English.
  if (/(?![a-z])\p{L}/iu.test(prose)) return spans;
  const words = prose.match(/[a-z]+/gi) ?? [];
  const english = words.filter((word) => ENGLISH_WORDS.test(word));
  const isEnglish = words.length >= MIN_WORDS && english.length >= MIN_ENGLISH_SHARE * words.length;
  return isEnglish ? restyled(spans, { lang: ENGLISH }) : spans;
}

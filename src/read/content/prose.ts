// What a paragraph's source leaves unsaid, or says in an old way.
import { isEastAsian } from "../../base/scripts.js";
import type { Span } from "../../model/document.js";
import { restyled } from "../../model/spans.js";
import { ENGLISH } from "../files/language.js";

/** Common in English, and no words of the manual's other languages. */
const ENGLISH_WORDS = /^(the|and|of|that|this|with|are|when|which|you|it|by|from|should|can)$/i;
const MIN_ENGLISH_SHARE = 0.1;
const MIN_WORDS = 5;

/** TeX's quotation marks become the straight ones, which are curled later. */
export function withoutTexQuotes(spans: Span[]): Span[] {
  if (!spans.some(({ text, style }) => !style.code && text.includes("``"))) return spans;
  return spans.map((span) =>
    span.style.code ? span : { ...span, text: span.text.replace(/(?<!`)``(?!`)|''/g, '"') },
  );
}

/** A paragraph that a translator has left in English must be divided, and read aloud, as English. */
export function withEnglishMarked(spans: Span[]): Span[] {
  const { lang } = spans[0]!.style;
  if (lang === ENGLISH || isEastAsian(lang)) return spans;
  const prose = spans.flatMap(({ text, style }) => (style.code ? [] : text)).join(" ");
  if (/(?![a-z])\p{L}/iu.test(prose)) return spans;
  const words = prose.match(/[a-z]+/gi) ?? [];
  const english = words.filter((word) => ENGLISH_WORDS.test(word));
  const isEnglish = words.length >= MIN_WORDS && english.length >= MIN_ENGLISH_SHARE * words.length;
  return isEnglish ? restyled(spans, { lang: ENGLISH }) : spans;
}

// Corrects what writers leave unmarked in a paragraph's text: old-style quotation marks, lines of
// configuration, and another language.
import { isEastAsian } from "../../base/scripts.js";
import type { Span } from "../../model/document.js";
import { restyled, splitByLengths } from "../../model/spans.js";
import { ENGLISH } from "../files/language.js";

/** Words that are common in English, and are not words in the manual's other languages. */
const ENGLISH_WORDS = /^(the|and|of|that|this|with|are|when|which|you|it|by|from|should|can)$/i;
/** The share of `ENGLISH_WORDS` that makes a paragraph English. A lower value catches more. */
const MIN_ENGLISH_SHARE = 0.1;
/** A paragraph with fewer words than this keeps its language. */
const MIN_WORDS = 5;

/** Matches a quoted argument that is no ordinary phrase, such as `"/images"` or `"no-store"`. */
const QUOTED_CODE = String.raw`"[^"\n]{0,200}?(?:[/\\^$%{=*_]|\w[-.:]\w)[^"\n]{0,200}"`;
/**
 * Matches any further arguments, up to the first ordinary word. No argument fits both alternatives,
 * or a line that fails to match would take exponential time.
 */
const MORE_ARGUMENTS = String.raw`(?: (?:"[^"\n]*"|(?!\p{L}+[.,;:!?]?(?:\s|$))[^\s"]\S*))*`;
/**
 * Matches a directive with its arguments. A name such as `RewriteRule` or `<Proxy` is recognised
 * anywhere. One such as `Alias` could be an ordinary word, so it must have a line to itself.
 */
const CONFIGURATION = new RegExp(
  [
    String.raw`(?:\b[A-Z]+[a-z]+[A-Z]\w*|<[A-Z]\w+)(?: [\^/%]\S*|(?: [\w-]+){0,2} ${QUOTED_CODE})${MORE_ARGUMENTS}`,
    String.raw`^[^\S\n]*[A-Z]\w+(?: [\w-]+){0,2} ${QUOTED_CODE}${MORE_ARGUMENTS}$`,
  ].join("|"),
  "gmu",
);

/**
 * Marks configuration that the writer has not marked as code, such as `RewriteRule "^/a" "/b"`, as
 * a name. Its quotation marks and hyphens are then printed as they must be typed.
 */
export function withConfigurationMarked(spans: Span[]): Span[] {
  if (!spans.some(({ text, style }) => !style.code && /"| - /.test(text))) return spans;
  // The lengths of the text before each match and of that match, in turn.
  const lengths: number[] = [];
  let end = 0;
  for (const match of spans
    .map(({ text }) => text)
    .join("")
    .matchAll(CONFIGURATION)) {
    lengths.push(match.index - end, match[0].length);
    end = match.index + match[0].length;
  }
  if (lengths.length === 0) return spans;
  return splitByLengths(spans, [...lengths, 0]).flatMap((group, index) =>
    index % 2 === 1 ? restyled(group, { name: true }) : group,
  );
}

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

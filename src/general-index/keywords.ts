// Finds keywords: what a reader looks up although no title names it. These are HTTP status codes,
// acronyms, and names that a text repeats.
import type Http from "node:http";
import { groupBy } from "../base/collections.js";
import { loadLibrary } from "../base/package.js";
import type { Span, Term } from "../model/document.js";
import { plainText } from "../model/spans.js";
import { ENGLISH } from "../read/files/language.js";
import type { TextSection } from "./sections.js";
import type { Wording } from "./wording.js";

// Loaded this way because an `import` would also load Node's whole HTTP client, in every worker.
const { STATUS_CODES } = loadLibrary<typeof Http>("node:http");

/** Matches `pattern` as a whole word that is not inside a path, address, variable or call. */
function standalone(pattern: string): RegExp {
  return new RegExp(String.raw`(?<![\w%$./@=\\-])(?:${pattern})(?![\w/@=(\\-]|\.\w)`, "g");
}

const ACRONYM = standalone("([A-Z]{3,6})s?");
/** Matches `X-Forwarded-For`, `OpenSSL`, `IPv6`, or `Let's Encrypt` inside a sentence. */
const NAME = standalone(
  String.raw`[A-Z][a-z]*(?:-[A-Z][A-Za-z]+)+|[A-Z]+[a-z]+[A-Z\d][A-Za-z\d]*|[A-Z]{2,}(?!es\b)[a-z]{2,}` +
    String.raw`|(?<=[a-z,] )(?<![A-Z]\w+ )[A-Z][a-z]+(?:'s)? [A-Z][a-z]+(?! [A-Z])`,
);
/** Matches a number that could be a status code, such as 404, but not "100%" or "100,000". */
const STATUS = standalone(String.raw`[1-5][0-3]\d(?!%|,\d)`);
/** How many characters on each side of a number are searched for signs that it is a status. */
const CONTEXT_LENGTH = 40;
const LOWER_CASE_WORD = /^[a-z]{4,12}$/;
/** How often a document must use a keyword. Acronyms are judged later, across the whole book. */
const MIN_USES = { acronym: 1, name: 4, codeWord: 6 };
/** A lower-case word, such as `gzip`, is a name if at least this share of its uses is code. */
const MIN_CODE_SHARE = 0.3;

/** A span (a run of text in one style), with the section and the paragraph or code it is in. */
interface SpanPosition {
  section: TextSection;
  spans: Span[];
  span: Span;
  /** The text of the adjacent spans. */
  neighbours: [before: string, after: string];
}

/** One use of a possible keyword. */
interface KeywordUse extends SpanPosition {
  kind: "subject" | "status";
  label: string;
  /** The index in the span's text at which the keyword starts. */
  offset: number;
  /** How many uses the label needs. The lowest value among its uses applies. */
  minUses: number;
}

/** Puts a term, whose page the index will list, on each keyword's first use in each section. */
export function markKeywords(sections: TextSection[], wordingOf: (lang: string) => Wording): void {
  const prose = searchableSpans(sections, "paragraphs");
  const uses = [
    ...prose.flatMap(statusCodesAt),
    ...searchableSpans(sections, "listings").flatMap(errorPagesAt),
    ...acronymsIn(prose),
    ...namesIn(prose),
    ...codeWordsIn(prose),
  ];
  // A word in a directive's syntax or in a list of choices is a value or a placeholder.
  const values = new Set(
    sections.flatMap(({ syntaxAndTerms }) =>
      syntaxAndTerms.flatMap((spans) => plainText(spans).split(/\W+/)),
    ),
  );
  const italics = sections.flatMap(({ paragraphs }) =>
    paragraphs.flat().filter(({ style }) => style.italic),
  );
  const placeholders = new Set(italics.map(({ text }) => text));
  const isIndexable = ({ kind, label, span }: KeywordUse): boolean => {
    if (kind === "status") return true;
    const isValue = values.has(label) && (span.style.code === true || LOWER_CASE_WORD.test(label));
    const wordings = [span.style.lang, ENGLISH].map(wordingOf);
    const isGeneric = (word: string): boolean => wordings.some((wording) => wording.isWeak([word]));
    return !isValue && !label.split(" ").some(isGeneric) && !placeholders.has(label);
  };
  const keywords = [...groupBy(uses, ({ label }) => label).values()].filter(
    (group) => group.some(({ minUses }) => group.length >= minUses) && isIndexable(group[0]!),
  );
  const inSections = keywords.flatMap((group) => [
    ...groupBy(group, ({ section }) => section).values(),
  ]);
  // Attaching a term splits the span, so start at the highest offset to keep lower offsets valid.
  for (const group of inSections.sort(([a], [b]) => b!.offset - a!.offset)) {
    attachTerm(group[0]!, group.length);
  }
}

/**
 * Lists the spans to search. It skips spans that have a term already, deleted text, and italics,
 * which stand for something that the reader fills in.
 */
function searchableSpans(sections: TextSection[], kind: "paragraphs" | "listings"): SpanPosition[] {
  const isSearchable = ({ style }: Span): boolean =>
    !style.term && !style.italic && style.edit !== "deleted";
  const positionsOf = (section: TextSection, spans: Span[]): SpanPosition[] =>
    spans.map((span, at) => ({
      section,
      spans,
      span,
      neighbours: [spans[at - 1]?.text ?? "", spans[at + 1]?.text ?? ""],
    }));
  return sections
    .flatMap((section) => section[kind].flatMap((spans) => positionsOf(section, spans)))
    .filter(({ span }) => isSearchable(span));
}

/** Returns a use for each match in a span. The label is the pattern's group, if it has one. */
function usesAt(position: SpanPosition, pattern: RegExp, minUses: number): KeywordUse[] {
  return Array.from(position.span.text.matchAll(pattern), (match) => ({
    ...position,
    kind: "subject",
    label: match[1] ?? match[0],
    offset: match.index,
    minUses,
  }));
}

/**
 * Finds the uses of acronyms. A word that the text also has in lower case is in capitals only for
 * emphasis, and a word that is always code is a constant, so neither counts.
 */
function acronymsIn(prose: SpanPosition[]): KeywordUse[] {
  const plain = prose.filter(({ span }) => !span.style.code);
  const words = new Set(plain.flatMap(({ span }) => span.text.split(/[ ,;:()]|\. /)));
  return prose
    .flatMap((position) =>
      usesAt(position, ACRONYM, position.span.style.code ? Infinity : MIN_USES.acronym),
    )
    .filter(({ label }) => !words.has(label.toLowerCase()));
}

/**
 * Finds the uses of names. A name that is always code is a placeholder or a constant and does not
 * count, unless it has a hyphen, as an HTTP header field does.
 */
function namesIn(prose: SpanPosition[]): KeywordUse[] {
  const uses = prose.flatMap((position) => usesAt(position, NAME, MIN_USES.name));
  return uses.map((use) =>
    use.span.style.code && !use.label.includes("-") ? { ...use, minUses: Infinity } : use,
  );
}

/** Finds the uses of lower-case names, such as `gzip`, which are sometimes marked as code. */
function codeWordsIn(prose: SpanPosition[]): KeywordUse[] {
  const marked = prose.filter(({ span }) => span.style.code && LOWER_CASE_WORD.test(span.text));
  if (marked.length === 0) return [];
  const pattern = standalone([...new Set(marked.map(({ span }) => span.text))].join("|"));
  const uses = prose.flatMap((position) => usesAt(position, pattern, MIN_USES.codeWord));
  return [...groupBy(uses, ({ label }) => label).values()].flatMap((group) => {
    const inCode = group.filter(({ span }) => span.style.code).length;
    // A word that is always code is a value, and not a name that the prose has adopted.
    return inCode >= MIN_CODE_SHARE * group.length && inCode < group.length ? group : [];
  });
}

/** Finds the status codes in a span that `isStatus` accepts, given the text around each. */
function statusUses(
  position: SpanPosition,
  isStatus: (code: string, name: string, context: string) => boolean,
): KeywordUse[] {
  const [before, after] = position.neighbours;
  const text = before + position.span.text + after;
  return usesAt(position, STATUS, 1).flatMap((use) => {
    const name = STATUS_CODES[use.label];
    const at = before.length + use.offset;
    const isStatusCode =
      name &&
      isStatus(use.label, name, text.slice(Math.max(0, at - CONTEXT_LENGTH), at + CONTEXT_LENGTH));
    return isStatusCode ? { ...use, kind: "status", label: `${use.label} ${name}` } : [];
  });
}

/** Finds status codes in prose. A low or round number may be a count, so 200 needs "OK" nearby. */
function statusCodesAt(position: SpanPosition): KeywordUse[] {
  return statusUses(
    position,
    (code, name, context) =>
      (code > "300" && !code.endsWith("00")) || new RegExp(`\\b${name}\\b`, "i").test(context),
  );
}

/** Finds status codes in a block of code, but only in a line like `ErrorDocument 404 …`. */
function errorPagesAt(position: SpanPosition): KeywordUse[] {
  return statusUses(position, (code, _, context) =>
    new RegExp(`Error\\w+ +${code} `).test(context),
  );
}

/**
 * Attaches a keyword's term, which stands for `count` uses. The span is split where the keyword
 * starts, so that the page recorded is that of the keyword's own line.
 */
function attachTerm({ spans, span, offset, kind, label }: KeywordUse, count: number): void {
  const index = spans.indexOf(span);
  if (index < 0 || offset >= span.text.length) return;
  // A keyword in brackets is usually being explained, as in "Server Side Includes (SSI)".
  const isSpeltOut = span.text.startsWith(`(${label})`, offset - 1);
  const term: Term = { kind, label, key: span.style.lang, count: isSpeltOut ? count + 2 : count };
  const rest = { text: span.text.slice(offset), style: { ...span.style, term } };
  span.text = span.text.slice(0, offset);
  if (offset === 0) spans[index] = rest;
  else spans.splice(index + 1, 0, rest);
}

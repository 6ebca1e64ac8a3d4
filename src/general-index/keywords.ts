// What a reader looks up and no title names: status codes, acronyms, and names that a text repeats.
import type Http from "node:http";
import { groupBy } from "../base/collections.js";
import { loadLibrary } from "../base/package.js";
import type { Span, Term } from "../model/document.js";
import { plainText } from "../model/spans.js";
import { ENGLISH } from "../read/files/language.js";
import type { TextSection } from "./sections.js";
import type { Wording } from "./wording.js";

/** An `import` would also load Node's whole HTTP client, in every worker. */
const { STATUS_CODES } = loadLibrary<typeof Http>("node:http");

/** A word that is no piece of a path, an address, a variable or a call. */
function standalone(pattern: string): RegExp {
  return new RegExp(String.raw`(?<![\w%$./@=\\-])(?:${pattern})(?![\w/@=(\\-]|\.\w)`, "g");
}

const ACRONYM = standalone("([A-Z]{3,6})s?");
/** `X-Forwarded-For`, `OpenSSL`, `IPv6`, or `Let's Encrypt` inside a sentence. */
const NAME = standalone(
  String.raw`[A-Z][a-z]*(?:-[A-Z][A-Za-z]+)+|[A-Z]+[a-z]+[A-Z\d][A-Za-z\d]*|[A-Z]{2,}(?!es\b)[a-z]{2,}` +
    String.raw`|(?<=[a-z,] )(?<![A-Z]\w+ )[A-Z][a-z]+(?:'s)? [A-Z][a-z]+(?! [A-Z])`,
);
const STATUS = standalone(String.raw`[1-5][0-3]\d(?!%|,\d)`);
/** In characters. */
const CONTEXT_LENGTH = 40;
const LOWER_CASE_WORD = /^[a-z]{4,12}$/;
/** How often a document must use a keyword. Acronyms are judged by the whole book. */
const MIN_USES = { acronym: 1, name: 4, codeWord: 6 };
/** A word in lower case, such as `gzip`, is a name if this share of its uses is marked as code. */
const MIN_CODE_SHARE = 0.3;

interface SpanPosition {
  section: TextSection;
  spans: Span[];
  span: Span;
  /** The text of the spans on its two sides. */
  neighbours: [string, string];
}

interface KeywordUse extends SpanPosition {
  kind: "subject" | "status";
  label: string;
  offset: number;
  /** How many uses the keyword needs, to judge by this one. */
  minUses: number;
}

/** Gives the first use of each keyword in each section its term. */
export function markKeywords(sections: TextSection[], wordingOf: (lang: string) => Wording): void {
  const prose = searchableSpans(sections, "paragraphs");
  const uses = [
    ...prose.flatMap(statusCodesAt),
    ...searchableSpans(sections, "listings").flatMap(errorPagesAt),
    ...acronymsIn(prose),
    ...namesIn(prose),
    ...codeWordsIn(prose),
  ];
  // What a syntax or a list of choices has is a value or a placeholder.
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
    const isOrdinary = label
      .split(" ")
      .some((word) => wordings.some((wording) => wording.isWeak([word])));
    return !isValue && !isOrdinary && !placeholders.has(label);
  };
  const keywords = [...groupBy(uses, ({ label }) => label).values()].filter(
    (group) => group.some(({ minUses }) => group.length >= minUses) && isIndexable(group[0]!),
  );
  const inSections = keywords.flatMap((group) => [
    ...groupBy(group, ({ section }) => section).values(),
  ]);
  // From the last to the first, so that the offsets stay true.
  for (const group of inSections.sort(([a], [b]) => b!.offset - a!.offset)) {
    attachTerm(group[0]!, group.length);
  }
}

/** Italics stand for something that the reader fills in. */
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

function usesAt(position: SpanPosition, pattern: RegExp, minUses: number): KeywordUse[] {
  return Array.from(position.span.text.matchAll(pattern), (match) => ({
    ...position,
    kind: "subject",
    label: match[1] ?? match[0],
    offset: match.index,
    minUses,
  }));
}

/** A word that the text also has in lower case is only shouted, and one that is always code is a constant. */
function acronymsIn(prose: SpanPosition[]): KeywordUse[] {
  const plain = prose.filter(({ span }) => !span.style.code);
  const words = new Set(plain.flatMap(({ span }) => span.text.split(/[ ,;:()]|\. /)));
  return prose
    .flatMap((position) =>
      usesAt(position, ACRONYM, position.span.style.code ? Infinity : MIN_USES.acronym),
    )
    .filter(({ label }) => !words.has(label.toLowerCase()));
}

/** One that is always code is a placeholder or a constant, unless it has the form of a header field. */
function namesIn(prose: SpanPosition[]): KeywordUse[] {
  const uses = prose.flatMap((position) => usesAt(position, NAME, MIN_USES.name));
  return uses.map((use) =>
    use.span.style.code && !use.label.includes("-") ? { ...use, minUses: Infinity } : use,
  );
}

function codeWordsIn(prose: SpanPosition[]): KeywordUse[] {
  const marked = prose.filter(({ span }) => span.style.code && LOWER_CASE_WORD.test(span.text));
  if (marked.length === 0) return [];
  const pattern = standalone([...new Set(marked.map(({ span }) => span.text))].join("|"));
  const uses = prose.flatMap((position) => usesAt(position, pattern, MIN_USES.codeWord));
  return [...groupBy(uses, ({ label }) => label).values()].flatMap((group) => {
    const inCode = group.filter(({ span }) => span.style.code).length;
    // One that is always code is a value, and not a name that the prose has taken up.
    return inCode >= MIN_CODE_SHARE * group.length && inCode < group.length ? group : [];
  });
}

/** `isStatus` is given the number with a few words on each side. */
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

/** A low or round number is more often a count, and must have the status's name beside it. */
function statusCodesAt(position: SpanPosition): KeywordUse[] {
  return statusUses(
    position,
    (code, name, context) =>
      (code > "300" && !code.endsWith("00")) || new RegExp(`\\b${name}\\b`, "i").test(context),
  );
}

/** In a listing, only a directive about errors is sure to mean a status. */
function errorPagesAt(position: SpanPosition): KeywordUse[] {
  return statusUses(position, (code, _, context) =>
    new RegExp(`Error\\w+ +${code} `).test(context),
  );
}

/** The span is cut where the keyword starts, so that its page is that of its own line. */
function attachTerm({ spans, span, offset, kind, label }: KeywordUse, count: number): void {
  const index = spans.indexOf(span);
  if (index < 0 || offset >= span.text.length) return;
  // Brackets mostly follow what an acronym stands for, which makes it worth more.
  const isSpeltOut = span.text.startsWith(`(${label})`, offset - 1);
  const term: Term = { kind, label, key: span.style.lang, count: isSpeltOut ? count + 2 : count };
  const rest = { text: span.text.slice(offset), style: { ...span.style, term } };
  span.text = span.text.slice(0, offset);
  if (offset === 0) spans[index] = rest;
  else spans.splice(index + 1, 0, rest);
}

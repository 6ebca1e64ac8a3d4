// Finds the HTTP status codes in a document. This runs before the document is typeset: each code is
// marked in the text as a term, whose page typesetting records.
import type Http from "node:http";
import { loadLibrary } from "../base/package.js";
import { allBlocks, contentOf } from "../model/blocks.js";
import type { Document, Span } from "../model/document.js";
import { plainText } from "../model/spans.js";
import type { Messages } from "../read/manual/messages.js";

// Loaded this way because an `import` would also load Node's whole HTTP client, in every worker.
const { STATUS_CODES } = loadLibrary<typeof Http>("node:http");

/** Matches a number that could be a status code, but not in "100%", "100,000" or an address. */
const NUMBER = /(?<![\w%$./@\\-])[1-5][0-3]\d(?![\w%/@=\\-]|[.,]\d)/g;
/** Matches the end of a run of codes and what joins them, as in "301, 302 or ". */
const EARLIER_CODES = /(?:\d{3}(?:,| \p{L}{1,3}|, \p{L}{1,3}) )+$/u;
/** The words of httpd's own syntax that a status code follows, in every language. */
const SYNTAX_WORDS = ["http", "errordocument", "redirect", "redirectmatch", "r"];

/** Marks a document's status codes, in place. */
export function markStatusCodes(
  { blocks }: Document,
  messagesOf: (lang: string) => Messages,
): void {
  // A generated index and the small print under a directive's heading discuss nothing.
  const prose = blocks.filter(
    (block) => !("variant" in block && (block.variant === "index" || block.variant === "details")),
  );
  for (const block of allBlocks(prose)) {
    const { spans } = contentOf(block);
    // Marking splits a span, so go backwards to keep the earlier positions valid.
    for (let index = spans.length - 1; index >= 0; index--) {
      const { text, style } = spans[index]!;
      if (style.term || style.edit === "deleted" || text.search(NUMBER) < 0) continue;
      for (const { 0: code, index: offset } of [...text.matchAll(NUMBER)].reverse()) {
        const before =
          plainText(spans.slice(Math.max(0, index - 6), index)) + text.slice(0, offset);
        const after =
          text.slice(offset + code.length) + plainText(spans.slice(index + 1, index + 4));
        if (isStatus(code, before, after, messagesOf(style.lang))) mark(spans, index, offset, code);
      }
    }
  }
}

/** Checks that a number stands beside its name, as in "404 Not Found", or a word like "status". */
function isStatus(code: string, before: string, after: string, messages: Messages): boolean {
  const name = STATUS_CODES[code]?.toLowerCase();
  if (!name) return false;
  const words = messages.text("indexstatuswords").split(" ");
  const previous = before
    .slice(-60)
    .replace(EARLIER_CODES, "")
    .replace(/[\s"'“”«»(:=]+$/, "")
    .toLowerCase();
  const next = after
    .slice(0, 60)
    .replace(/^[\s"'”»()-]+/, "")
    .toLowerCase();
  // Only Latin letters continue a word, since Japanese and Chinese have no spaces.
  const precedes = (word: string): boolean =>
    previous.endsWith(word) && !/[a-z]/.test(previous.at(-word.length - 1) ?? "");
  const follows = (word: string): boolean =>
    next.startsWith(word) && !/[a-z]/.test(next[word.length] ?? "");
  return [name, ...words].some(follows) || [name, ...words, ...SYNTAX_WORDS].some(precedes);
}

/** Splits a span where a code starts, so that the page recorded is that of the code's own line. */
function mark(spans: Span[], index: number, offset: number, code: string): void {
  const span = spans[index]!;
  const term = { kind: "status", key: code, label: `${code} ${STATUS_CODES[code]}` } as const;
  const marked = { text: span.text.slice(offset), style: { ...span.style, term } };
  if (offset === 0) spans[index] = { ...span, ...marked };
  else spans.splice(index, 1, { ...span, text: span.text.slice(0, offset) }, marked);
}

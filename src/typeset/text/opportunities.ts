// Finds the offsets in a paragraph's text at which a line may end. Hyphenation and last-resort
// breaks are added later, and only if they are needed.
import type * as Linebreak from "linebreak";
import { loadLibrary } from "../../base/package.js";
import { isHangul, isUnspaced } from "../../base/scripts.js";
import type { Font } from "./font.js";

/** A segment is consecutive text of a paragraph in one font and size. */
export interface Segment {
  text: string;
  font: Font;
  size: number;
  /** Whether it is code or a name: never hyphenated, and broken only if wider than the line. */
  verbatim: boolean;
  /** Whether it stays on the line of the word before it, like a footnote mark or page reference. */
  attached: boolean;
  /** Whether it is a label like "Syntax", which breaks between ideographs only if it must. */
  isLabel?: boolean;
  /** Whether its quotation marks and dashes were plain in the source, and are to be copied so. */
  copiesStraight?: boolean;
  /** The points of room kept for a picture or a page number. `text` is then a placeholder. */
  fixedWidth?: number;
}

// The kinds of break that can come before a character.
export const NONE = 0;
export const AFTER_SPACE = 1;
export const AFTER_DASH = 2;
export const BETWEEN_IDEOGRAPHS = 3;
export const IN_IDENTIFIER = 4;
export const AFTER_SOFT_HYPHEN = 5;

/**
 * Matches a sign that a chunk (the text between two spaces) may have a break inside it, which most
 * chunks do not. The signs are a character other than a Latin or Cyrillic letter, a digit or
 * sentence punctuation, as in `a/b`, and punctuation directly before a letter, as in `httpd.conf`.
 */
const INNER_BREAK =
  /[^ \nA-Za-z\d\xa0\xc0-\u024f\u0400-\u04ff'’"()[\]<>«»“”„‘.,:;!?]|[.,:;!?)\]]\w/g;
const CHUNK_END = /[ \n]|$/g;
/** Matches a sign that a chunk is a path or other code, as in `mod_ssl` or `host:80`. */
const IDENTIFIER_SIGN = /[/_=@\\|$%#{}*]|\w[.:]\w/;
/** Matches characters from U+2010 on, which include dashes, symbols and East Asian scripts. */
const BEYOND_ALPHABETS = /[\u2010-\uffff]/;
/** Matches a soft hyphen or a non-Latin character. Other chunks need no general Unicode rules. */
const BEYOND_LATIN = /[\xad\u0250-\uffff]/;
const URL_IN_TEXT = /\b(?:[a-z]{3,6}:\/\/|www\.)[!-~]+/g;
/**
 * Matches a space at which no line may end: before a dash or an ellipsis, before closing
 * punctuation, which French spaces off (`mot !`), or after an opening mark or a hyphen (`« mot`).
 */
const UNBREAKABLE_SPACE =
  / (?=[–—…]|\.\.\.|[:;!?»›%.,)\]]+(?:[ \n]|$)|[、。，．）」』】！？：；])|[«‹（「『【[-] /g;
/**
 * Matches up to a break in an identifier: after a run of punctuation, or before a hyphen or a dot
 * that two letters follow. So `http://www.example.org` breaks after `//`, `www` and `example`.
 */
const IDENTIFIER_BREAK = /[/\\_=,;:&?|](?=[^\s/\\_=,;:&?|.)\]}>"'])|\w(?=[.-][a-z]{2})/gi;
/** The fewest characters that a break inside a chunk may leave on either side. */
const MIN_STUB_LENGTH = 3;

/** Returns the kind of break before each offset in the segments' joined text. */
export function findBreaks(segments: readonly Segment[]): Uint8Array {
  const text = segments.map((segment) => segment.text).join("");
  const breaks = new Uint8Array(text.length + 1);
  markSpaces(breaks, text);
  markChunks(breaks, text);

  let start = 0;
  for (const segment of segments) {
    if (segment.verbatim) markIdentifier(breaks, segment.text, start);
    for (let at = 1; segment.isLabel && at < segment.text.length; at++) {
      if (breaks[start + at] === BETWEEN_IDEOGRAPHS) breaks[start + at] = IN_IDENTIFIER;
    }
    // A dash that is copied as a hyphen must not end a line, or viewers would drop it.
    for (const { index } of segment.copiesStraight ? segment.text.matchAll(/[–—]/g) : []) {
      breaks[start + index + 2] = NONE;
    }
    if (segment.attached) breaks.fill(NONE, start, start + segment.text.length);
    start += segment.text.length;
  }
  return breaks;
}

/** Marks a break after each run of spaces, except where the space is unbreakable. */
function markSpaces(breaks: Uint8Array, text: string): void {
  for (let at = text.indexOf(" ", 1); at >= 0; at = text.indexOf(" ", at + 1)) {
    let end = at + 1;
    while (end < text.length && text[end] === " ") end++;
    // The indentation of a line of code is no place to break.
    if (text[at - 1] !== "\n" && !(at === 1 && text[0] === " ")) breaks[end] = AFTER_SPACE;
    at = end - 1;
  }
  // With the flag g, each `test` goes on from `lastIndex`, which is the end of the last match.
  while (UNBREAKABLE_SPACE.test(text)) breaks[UNBREAKABLE_SPACE.lastIndex] = NONE;
}

/** Marks the breaks inside each chunk that `INNER_BREAK` picks out. */
function markChunks(breaks: Uint8Array, text: string): void {
  while (INNER_BREAK.test(text)) {
    let start = INNER_BREAK.lastIndex - 1;
    while (start > 0 && text[start - 1] !== " " && text[start - 1] !== "\n") start--;
    CHUNK_END.lastIndex = start;
    const end = CHUNK_END.exec(text)!.index;
    if (end - start > 1) markChunk(breaks, text.slice(start, end), start);
    INNER_BREAK.lastIndex = end;
  }
}

/** Marks a chunk's breaks, as an identifier or by Unicode's line-breaking rules (UAX 14). */
function markChunk(breaks: Uint8Array, chunk: string, start: number): void {
  if (IDENTIFIER_SIGN.test(chunk) && !BEYOND_ALPHABETS.test(chunk)) {
    return markIdentifier(breaks, chunk, start);
  }
  if (!BEYOND_LATIN.test(chunk)) return;

  const breaker = new (loadLibrary<typeof Linebreak>("linebreak").LineBreaker)(chunk);
  for (let next = breaker.nextBreak(); next; next = breaker.nextBreak()) {
    const { position } = next;
    if (position < chunk.length) breaks[start + position] = kindOfBreak(chunk, position);
  }
  for (let url = URL_IN_TEXT.exec(chunk); url; url = URL_IN_TEXT.exec(chunk)) {
    markIdentifier(breaks, url[0], start + url.index);
  }
}

/** Classifies a break that UAX 14 allows, or returns `NONE` to reject it. */
function kindOfBreak(chunk: string, position: number): number {
  const before = chunk.slice(Math.max(0, position - 2), position);
  const after = chunk.slice(position, position + 2);
  if (before.endsWith("\u00ad")) return AFTER_SOFT_HYPHEN;
  // PDF viewers take a hyphen at the end of a line for an added one, and drop it when copying.
  if (/[-\u2010]$/.test(before)) return NONE;
  // No line starts with a dash.
  if (/^[–—]/.test(after)) return NONE;
  // UAX 14 lets Korean break anywhere, but Korean books break between words.
  if (isHangul(before.at(-1)!) || isHangul(after[0]!)) return NONE;
  if (isUnspaced(before, "end") || isUnspaced(after, "start")) return BETWEEN_IDEOGRAPHS;
  const leavesStub = position < MIN_STUB_LENGTH || chunk.length - position < MIN_STUB_LENGTH;
  if (leavesStub) return NONE;
  return /[–—…]$/.test(before) ? AFTER_DASH : IN_IDENTIFIER;
}

/** Removes an identifier's breaks at dashes and soft hyphens, and marks its punctuation instead. */
function markIdentifier(breaks: Uint8Array, text: string, start: number): void {
  for (let at = start + 1; at < start + text.length; at++) {
    if (breaks[at] === AFTER_DASH || breaks[at] === AFTER_SOFT_HYPHEN) breaks[at] = NONE;
  }
  if (text.length < 2 * MIN_STUB_LENGTH) return;
  while (IDENTIFIER_BREAK.test(text)) {
    const at = IDENTIFIER_BREAK.lastIndex;
    const around = text.slice(Math.max(0, at - MIN_STUB_LENGTH), at + MIN_STUB_LENGTH);
    const leavesStub = around.length < 2 * MIN_STUB_LENGTH || /\s/.test(around);
    if (!leavesStub && breaks[start + at] === NONE) breaks[start + at] = IN_IDENTIFIER;
  }
}

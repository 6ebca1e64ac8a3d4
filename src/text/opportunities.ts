// Where a line may end. Hyphenation and last resorts come later, and only if they are needed.
import { LineBreaker } from "linebreak";
import { isHangul, isUnspaced } from "../base/scripts.js";
import type { Font } from "./font.js";

/** A stretch of a paragraph in one font and size. */
export interface Segment {
  text: string;
  font: Font;
  size: number;
  /** Code or a name: it never gains a hyphen, and breaks only at its own punctuation. */
  verbatim: boolean;
  /** A footnote's mark, which stays tight against the word before it. */
  attached: boolean;
}

/** The kinds of break that can come before a character. */
export const NONE = 0;
export const AFTER_SPACE = 1;
export const AFTER_DASH = 2;
export const BETWEEN_IDEOGRAPHS = 3;
export const IN_IDENTIFIER = 4;
export const AFTER_SOFT_HYPHEN = 5;

const CHUNK = /[^ \n]+/g;
/** Letters and the punctuation around a word, among which no break can be. */
const SIMPLE = /^[("'«“„‘[]*[A-Za-z\d\xc0-\u024f\u0400-\u04ff'’]*[)\]"'»”“’.,:;!?]*$/;
const ASCII_TOKEN = /^[^\u2010-\uffff]*[/_=@\\|][^\u2010-\uffff]*$|^[\w-]+\.[\w.-]+\w\W?$/;
const URL_IN_TEXT = /\b(?:[a-z]{3,6}:\/\/|www\.)[!-~]+/g;
/** French sets these off with a space, and none may start a line. */
const CLINGS_TO_PREVIOUS = /^(?:[:;!?»›%.,)\]]+$|[、。，．）」』】！？：；])/;
const CLINGS_TO_NEXT = /[«‹（「『【]$/;
const IDENTIFIER_BREAK = /[/\\_\-=,;:&?|]+(?=[^\s/\\_\-=,;:&?|.)\]}>"'])|(?<=\w)(?=\.[a-z]{2})/gi;
const SHORTEST_FRAGMENT = 3;

/** For each offset in the segments' joined text, the kind of break before it. */
export function findBreaks(text: string, segments: readonly Segment[]): Uint8Array {
  const breaks = new Uint8Array(text.length + 1);
  let previous = "";
  for (const { 0: chunk, index } of text.matchAll(CHUNK)) {
    const clings = CLINGS_TO_PREVIOUS.test(chunk) || CLINGS_TO_NEXT.test(previous);
    if (previous && text[index - 1] === " " && !clings) breaks[index] = AFTER_SPACE;
    if (!SIMPLE.test(chunk)) markChunk(breaks, chunk, index);
    previous = chunk;
  }

  let start = 0;
  for (const segment of segments) {
    if (segment.verbatim) markIdentifier(breaks, segment.text, start);
    if (segment.attached) breaks.fill(NONE, start, start + segment.text.length);
    start += segment.text.length;
  }
  return breaks;
}

function markChunk(breaks: Uint8Array, chunk: string, start: number): void {
  if (chunk.length > 500 ? !/[\u2010-\uffff]/.test(chunk) : ASCII_TOKEN.test(chunk)) {
    return markIdentifier(breaks, chunk, start);
  }
  const breaker = new LineBreaker(chunk);
  for (let found = breaker.nextBreak(); found; found = breaker.nextBreak()) {
    const { position } = found;
    if (position < chunk.length) breaks[start + position] = kindOfBreak(chunk, position);
  }
  for (const { 0: url, index } of chunk.matchAll(URL_IN_TEXT))
    markIdentifier(breaks, url, start + index);
}

function kindOfBreak(chunk: string, position: number): number {
  const before = chunk.slice(Math.max(0, position - 2), position);
  const after = chunk.slice(position, position + 2);
  if (before.endsWith("\u00ad")) return AFTER_SOFT_HYPHEN;
  // UAX 14 lets Korean break anywhere, but Korean books break between words.
  if (isHangul(before.at(-1)!) || isHangul(after[0]!)) return NONE;
  if (isUnspaced(before, "end") || isUnspaced(after, "start")) return BETWEEN_IDEOGRAPHS;
  const leavesStub = position < SHORTEST_FRAGMENT || chunk.length - position < SHORTEST_FRAGMENT;
  return leavesStub ? NONE : AFTER_DASH;
}

function markIdentifier(breaks: Uint8Array, text: string, start: number): void {
  for (let at = start + 1; at < start + text.length; at++) {
    if (breaks[at] === AFTER_DASH || breaks[at] === AFTER_SOFT_HYPHEN) breaks[at] = NONE;
  }
  if (text.length < 2 * SHORTEST_FRAGMENT) return;
  for (const { 0: punctuation, index } of text.matchAll(IDENTIFIER_BREAK)) {
    const at = index + punctuation.length;
    const around = text.slice(Math.max(0, at - SHORTEST_FRAGMENT), at + SHORTEST_FRAGMENT);
    const leavesStub = around.length < 2 * SHORTEST_FRAGMENT || /\s/.test(around);
    if (!leavesStub && breaks[start + at] === NONE) breaks[start + at] = IN_IDENTIFIER;
  }
}

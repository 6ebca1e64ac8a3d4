// Adjusts line breaks in Japanese, Chinese and Korean beyond Unicode's rules (UAX 14): see JLREQ
// 3.1.4 and CLREQ 6.3. A piece is a word or less, and its penalty is the cost of a break after it.
import { isWide } from "../../base/scripts.js";
import type { Segment } from "./opportunities.js";
import { PENALTY, type Piece } from "./pieces.js";

const LETTER = /[\p{L}\p{N}]/gu;
/** Matches a particle or an ending, such as の or 的, which belongs to the word before it. */
const CONTINUES_PHRASE = /^[\p{Script=Hiragana}ー的了]/u;

/** Penalises breaks that leave one character, with or without punctuation, on a last line. */
export function discourageLoneCharacter(pieces: readonly Piece[]): void {
  // The text from `piece` to the next forced break. Only its last few characters matter.
  let tail = "";
  for (let index = pieces.length - 1; index > 0; index--) {
    const [before, piece] = [pieces[index - 1]!, pieces[index]!];
    if (piece.penalty === PENALTY.forced) tail = "";
    if (tail.length > 8) continue;
    tail = piece.word.text + tail;
    const isLone = isWide(tail) && (tail.match(LETTER)?.length ?? 0) <= 1;
    if (isLone && before.penalty === PENALTY.free) before.penalty = PENALTY.anywhere;
  }
}

/** Penalises breaks inside the phrases of an East Asian title, and most of all inside a word. */
export function discourageBreaksInPhrases(
  pieces: readonly Piece[],
  segments: readonly Segment[],
): void {
  const text = pieces.map(({ word, space }) => word.text + (space > 0 ? " " : "")).join("");
  if (!isWide(text)) return;
  const segmenter = new Intl.Segmenter([segments[0]!.font.lang, "en"], { granularity: "word" });
  const words = [...segmenter.segment(text)].filter((word) => !CONTINUES_PHRASE.test(word.segment));
  const phraseStarts = new Set(words.map(({ index }) => index));
  let offset = 0;
  for (const piece of pieces) {
    offset += piece.word.text.length + (piece.space > 0 ? 1 : 0);
    if (piece.penalty !== PENALTY.free) continue;
    // The penalties below are chosen for their sizes. Their names do not describe these breaks.
    if (!phraseStarts.has(offset)) piece.penalty = PENALTY.insideName;
    // A number stays with the word before it, as in "Apache 2.4".
    else if (/\d/.test(text[offset] ?? "")) piece.penalty = PENALTY.identifier;
    else if (piece.space === 0) piece.penalty = PENALTY.dash;
    // A Latin name usually qualifies the East Asian word after it.
    else if (!isWide(piece.word.text) && isWide(text[offset] ?? "")) piece.penalty = PENALTY.hyphen;
  }
}

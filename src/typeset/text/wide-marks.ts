// Removes the double gap between adjacent Japanese or Chinese punctuation marks.
import type { Word } from "./word.js";

/** Full-width marks are half blank: closing marks on the right, and opening marks on the left. */
const CLOSING = "、。，．）」』】〕》〉";
const OPENING = "（「『【〔《〈";
const HALF_EM = 500;
/** Matches two marks that are to be moved together, such as `。」` or `（「`. */
export const ADJACENT_MARKS = new RegExp(`[${CLOSING}][${CLOSING}${OPENING}]|[${OPENING}]{2}`);

/** Returns a word with adjacent marks moved together. `following` is the text after the word. */
export function squeezed(word: Word, following: string): Word {
  const last = word.codes.length - 1;
  return word.adjusted((glyph) => {
    const pair =
      word.textAt(glyph) + (glyph < last ? word.textAt(glyph + 1) : following.slice(0, 1));
    return ADJACENT_MARKS.test(pair) ? -HALF_EM : 0;
  });
}

import type { Word } from "./word.js";

/** Full-width marks whose ink leaves half their em blank, on the right and on the left. */
const CLOSING = "、。，．）」』】〕》〉";
const OPENING = "（「『【〔《〈";
const HALF_EM = 500;
export const ADJACENT_MARKS = new RegExp(`[${CLOSING}][${CLOSING}${OPENING}]|[${OPENING}]{2}`);

/** Closes up two marks that meet. `following` is the text after the word. */
export function squeezed(word: Word, following: string): Word {
  const last = word.codes.length - 1;
  return word.adjusted((glyph) => {
    const pair =
      word.textAt(glyph) + (glyph < last ? word.textAt(glyph + 1) : following.slice(0, 1));
    return ADJACENT_MARKS.test(pair) ? -HALF_EM : 0;
  });
}

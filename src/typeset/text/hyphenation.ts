// Decides which words of a paragraph may be hyphenated, and splits them into syllables. A segment
// is text in one font and size. A piece is what the line breaker moves: a word or less, with the
// penalty (cost) of a break after it. A `Word` is the glyphs of one piece.
import type { Segment } from "./opportunities.js";
import { syllableOffsets } from "./patterns.js";
import { allowHyphen, PENALTY, type Piece, subdivide } from "./pieces.js";
import type { Word } from "./word.js";

/** The fewest letters, and the most characters, that a word may have and be hyphenated. */
const MIN_WORD_LENGTH = 6;
const MAX_WORD_LENGTH = 64;
/** From this length on, a word that already has a hyphen may get another. */
const LONG_COMPOUND_LENGTH = 22;
/** The fewest letters that a hyphen may leave before it, and after it. */
const MIN_LETTERS_BEFORE = 2;
const MIN_LETTERS_AFTER = 3;
/** The share of a line that its text is assumed to fill before justifying. See `mayEndLine`. */
const MIN_LINE_FILL = 0.84;
const MAX_LINE_FILL = 1.04;
/**
 * Matches a word of prose with any punctuation around it, such as `(Well-known),`. A word with
 * digits, slashes or inner capitals, such as `ServerName`, is a name even if no markup says so.
 */
const PROSE_WORD = /^[("'«»“„‘‚[]*\p{L}\p{Ll}*(?:[-'’—–]\p{L}\p{Ll}*)*[)\]"'»”“’.,:;!?]*$/u;
const LETTERS = new RegExp(`\\p{L}{${MIN_WORD_LENGTH},}`, "gu");

/**
 * Returns a paragraph's pieces with its words of prose split into syllables. Without `lineWidth`
 * every such word is split, as a last resort. For justified lines, pass their width. That skips
 * short compounds, the last word before a forced break, and words that cannot be at a line's end.
 */
export function hyphenate(
  pieces: readonly Piece[],
  segments: readonly Segment[],
  lineWidth?: number,
): Piece[] {
  const result: Piece[] = [];
  // The unstretched width of the text since the last forced break.
  let x = 0;
  for (let start = 0, end; start < pieces.length; start = end) {
    // Gather the pieces of one word, which may change font or have breaks inside it.
    end = start + 1;
    while (end < pieces.length && joinsNext(pieces[end - 1]!)) end++;
    const isLast = lineWidth !== undefined && pieces[end - 1]!.penalty === PENALTY.forced;
    const wordPieces = pieces.slice(start, end);
    const isEligible =
      !isLast &&
      !(lineWidth && isShortCompound(wordPieces)) &&
      // `hyphenationPoints` tests a word of one piece for being prose.
      (wordPieces.length === 1 || isProseWord(wordPieces, segments));
    for (const piece of wordPieces) {
      const segment = segments[piece.segment]!;
      const isCandidate =
        isEligible && !segment.verbatim && piece.word.text.length >= MIN_WORD_LENGTH;
      if (isCandidate && (!lineWidth || mayEndLine(x / lineWidth, (x + piece.width) / lineWidth))) {
        addSyllables(result, piece, segment);
      } else result.push(piece);
      x = piece.penalty === PENALTY.forced ? 0 : x + piece.width + piece.space;
    }
  }
  return result;
}

/**
 * Whether a line could end within a word that lies from `start` to `end` lines after a forced
 * break. No line ends from 1.1 to 1.2, for example. This test exists only for speed.
 */
function mayEndLine(start: number, end: number): boolean {
  const earliestLine = Math.max(1, Math.ceil(start / MAX_LINE_FILL));
  return earliestLine * MIN_LINE_FILL <= end;
}

/** Whether a word has a hyphen already, and is too short to leave a hole if it stays whole. */
function isShortCompound(pieces: Piece[]): boolean {
  const text = pieces.map(({ word }) => word.text).join("");
  return text.includes("-") && text.replace(/[^\p{L}-]/gu, "").length < LONG_COMPOUND_LENGTH;
}

function joinsNext(piece: Piece): boolean {
  return piece.space === 0 && piece.penalty !== PENALTY.forced;
}

/** Whether pieces spell a word of prose, less any attached footnote mark or page reference. */
function isProseWord(pieces: Piece[], segments: readonly Segment[]): boolean {
  const unattached = pieces.filter((piece) => !segments[piece.segment]!.attached);
  return PROSE_WORD.test(unattached.map(({ word }) => word.text).join(""));
}

/** Appends a piece to `result` as its syllables, with a hyphen allowed between them. */
function addSyllables(result: Piece[], piece: Piece, segment: Segment): void {
  const { word } = piece;
  const syllables = (word.syllables ??= syllablesOf(word, segment.font.lang));
  const isSplit = syllables.length !== 1;
  const syllablePieces = isSplit ? subdivide(piece, syllables, segment.size) : [piece];
  // The syllables share this, so that a word that spans two lines is copied from the PDF whole.
  const wholeWord = isSplit ? { text: word.text } : undefined;
  for (const syllable of syllablePieces) {
    syllable.wholeWord = wholeWord;
    if (syllable !== syllablePieces.at(-1)) allowHyphen(syllable, segment);
    result.push(syllable);
  }
}

function syllablesOf(word: Word, lang: string): Word[] {
  const offsets = hyphenationPoints(word.text, lang);
  return offsets.length > 0 ? word.divide((offset) => offsets.includes(offset)) : [word];
}

/** Returns the offsets in a word at which a hyphen may be inserted. */
function hyphenationPoints(text: string, lang: string): number[] {
  const points: number[] = [];
  if (text.length > MAX_WORD_LENGTH || !PROSE_WORD.test(text.replace(/[-—–]$/, ""))) return points;
  for (let match = LETTERS.exec(text); match; match = LETTERS.exec(text)) {
    const letters = match[0];
    // In Turkish, the lower case of "I" is the dotless "ı".
    const lower = lang === "tr" ? letters.toLocaleLowerCase("tr") : letters.toLowerCase();
    // The offsets would be wrong if lower-casing changed the length.
    if (lower.length !== letters.length) continue;
    for (const offset of syllableOffsets(lower, lang)) {
      if (offset >= MIN_LETTERS_BEFORE && offset <= letters.length - MIN_LETTERS_AFTER) {
        points.push(match.index + offset);
      }
    }
  }
  return points;
}

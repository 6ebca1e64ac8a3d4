// Decides which words of a paragraph may be hyphenated, and splits them into syllables.
import type { Segment } from "./opportunities.js";
import { syllableOffsets } from "./patterns.js";
import { allowHyphen, PENALTY, type Piece, subdivide } from "./pieces.js";
import type { Word } from "./word.js";

/** Words with fewer letters than this are not hyphenated. */
const MIN_WORD_LENGTH = 6;
/** From this length on, a word that already has a hyphen may get another. */
const LONG_COMPOUND_LENGTH = 22;
/** The fewest letters that a hyphen may leave before it, and after it. */
const MIN_LETTERS_BEFORE = 2;
const MIN_LETTERS_AFTER = 3;
/** The range assumed for a line's unstretched text, as a share of the line's width. */
const MIN_LINE_FILL = 0.84;
const MAX_LINE_FILL = 1.04;
/**
 * Matches a word of prose with any punctuation around it, such as `(Well-known),`. A word with
 * digits, slashes or inner capitals, such as `ServerName`, is a name even if no markup says so.
 */
const ORDINARY_WORD = /^[("'«»“„‘‚[]*\p{L}\p{Ll}*(?:[-'’—–]\p{L}\p{Ll}*)*[)\]"'»”“’.,:;!?]*$/u;
const LETTERS = new RegExp(`\\p{L}{${MIN_WORD_LENGTH},}`, "gu");

/**
 * Returns the pieces of a paragraph with its ordinary words split into syllables. If `lineWidth`,
 * the width of its justified lines, is given, some words are skipped: those that can never be near
 * the end of a line, short compounds, and the last word before a forced break.
 */
export function hyphenate(
  pieces: readonly Piece[],
  segments: readonly Segment[],
  lineWidth?: number,
): Piece[] {
  const result: Piece[] = [];
  // The unstretched width of the text since the last forced break.
  let x = 0;
  for (let start = 0; start < pieces.length;) {
    // Gather the pieces of one word, which may change font or have breaks inside it.
    let end = start + 1;
    while (end < pieces.length && joinsNext(pieces[end - 1]!)) end++;
    const isLast = lineWidth !== undefined && pieces[end - 1]!.penalty === PENALTY.forced;
    const word = pieces.slice(start, end);
    const isOrdinary =
      !isLast &&
      !(lineWidth && isShortCompound(word)) &&
      (word.length === 1 || isOrdinaryWord(word, segments));
    for (; start < end; start++) {
      const piece = pieces[start]!;
      const segment = segments[piece.segment]!;
      const isCandidate =
        isOrdinary && !segment.verbatim && piece.word.text.length >= MIN_WORD_LENGTH;
      if (isCandidate && (!lineWidth || mayEndLine(x / lineWidth, (x + piece.width) / lineWidth))) {
        addSyllables(result, piece, segment);
      } else result.push(piece);
      x = piece.penalty === PENALTY.forced ? 0 : x + piece.width + piece.space;
    }
  }
  return result;
}

/**
 * Whether a line could end within a word. `start` and `end` are the word's distances from the last
 * forced break, measured in lines of unstretched text.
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

function isOrdinaryWord(pieces: Piece[], segments: readonly Segment[]): boolean {
  const unattached = pieces.filter((piece) => !segments[piece.segment]!.attached);
  return ORDINARY_WORD.test(unattached.map(({ word }) => word.text).join(""));
}

/** Appends a piece to `result` as its syllables, with a hyphen allowed between them. */
function addSyllables(result: Piece[], piece: Piece, segment: Segment): void {
  const { word } = piece;
  const syllables = (word.syllables ??= syllablesOf(word, segment.font.lang));
  const syllablePieces =
    syllables.length === 1 ? [piece] : subdivide(piece, syllables, segment.size);
  const wholeWord = syllables.length === 1 ? undefined : { text: word.text };
  for (const syllable of syllablePieces) {
    syllable.wholeWord = wholeWord;
    if (syllable !== syllablePieces[syllablePieces.length - 1]) allowHyphen(syllable, segment);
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
  if (text.length > 64 || !ORDINARY_WORD.test(text.replace(/[-—–]$/, ""))) {
    return points;
  }
  for (let match = LETTERS.exec(text); match; match = LETTERS.exec(text)) {
    const letters = match[0];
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

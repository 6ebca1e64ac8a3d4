import { remember } from "../../base/collections.js";
import { loadLibrary } from "../../base/package.js";
import { primaryLanguage } from "../../base/scripts.js";
import type { Segment } from "./opportunities.js";
import { allowHyphen, PENALTY, type Piece, subdivide } from "./pieces.js";
import type { Word } from "./word.js";

type Hyphenate = (word: string) => string;
type CreateHyphenator = (patterns: unknown, options: { html: boolean }) => Hyphenate;

const PATTERN_NAMES = new Map([
  ["en", "en-us"],
  ["de", "de-1996"],
  ["el", "el-monoton"],
]);
const SHORTEST_WORD = 6;
const SHORTEST_START = 2;
const SHORTEST_END = 3;
/** The shares of the measure that the text of a justified line takes before it is stretched. */
const EMPTIEST_LINE = 0.84;
const FULLEST_LINE = 1.04;
/** The library keeps every word that it has seen, so it is replaced after so many. */
const WORDS_PER_HYPHENATOR = 3000;

/** Words with digits, slashes or inner capitals are names, even where no markup says so. */
const ORDINARY_WORD = /^[("'«»“„‘‚[]*\p{L}\p{Ll}*(?:[-'’—–]\p{L}\p{Ll}*)*[)\]"'»”“’.,:;!?]*$/u;
const LETTERS = new RegExp(`\\p{L}{${SHORTEST_WORD},}`, "gu");

const hyphenators = new Map<string, { hyphenate: Hyphenate | undefined; uses: number }>();

/**
 * Divides the ordinary words of a paragraph into syllables. Given the width of its justified
 * lines, it passes over the words that can never be near the end of one.
 */
export function hyphenate(
  pieces: readonly Piece[],
  segments: readonly Segment[],
  lineWidth?: number,
): Piece[] {
  const result: Piece[] = [];
  let x = 0;
  for (let start = 0; start < pieces.length;) {
    let end = start + 1;
    while (end < pieces.length && runsOn(pieces[end - 1]!)) end++;
    const isOrdinary = end === start + 1 || isOrdinaryWord(pieces.slice(start, end), segments);
    for (; start < end; start++) {
      const piece = pieces[start]!;
      const segment = segments[piece.segment]!;
      const isCandidate =
        isOrdinary && !segment.verbatim && piece.word.text.length >= SHORTEST_WORD;
      if (isCandidate && (!lineWidth || mayEndLine(x / lineWidth, (x + piece.width) / lineWidth))) {
        addSyllables(result, piece, segment);
      } else result.push(piece);
      x = piece.penalty === PENALTY.forced ? 0 : x + piece.width + piece.space;
    }
  }
  return result;
}

/** A word's two ends, in lines of unstretched text from the last forced break. */
function mayEndLine(start: number, end: number): boolean {
  const earliestLine = Math.max(1, Math.ceil(start / FULLEST_LINE));
  return earliestLine * EMPTIEST_LINE <= end;
}

function runsOn(piece: Piece): boolean {
  return piece.space === 0 && piece.penalty !== PENALTY.forced;
}

function isOrdinaryWord(pieces: Piece[], segments: readonly Segment[]): boolean {
  const written = pieces.filter((piece) => !segments[piece.segment]!.attached);
  return ORDINARY_WORD.test(written.map(({ word }) => word.text).join(""));
}

function addSyllables(result: Piece[], piece: Piece, segment: Segment): void {
  const { word } = piece;
  const syllables = (word.syllables ??= syllablesOf(word, segment.font.lang));
  const parts = syllables.length === 1 ? [piece] : subdivide(piece, syllables, segment.size);
  const whole = syllables.length === 1 ? undefined : { text: word.text };
  for (const part of parts) {
    part.whole = whole;
    if (part !== parts[parts.length - 1]) allowHyphen(part, segment);
    result.push(part);
  }
}

function syllablesOf(word: Word, lang: string): Word[] {
  const offsets = hyphenationPoints(word.text, lang);
  return offsets.size > 0 ? word.divide((offset) => offsets.has(offset)) : [word];
}

function hyphenationPoints(text: string, lang: string): Set<number> {
  const points = new Set<number>();
  if (text.length > 64 || !ORDINARY_WORD.test(text.replace(/[-—–]$/, ""))) return points;
  for (const { 0: letters, index } of text.matchAll(LETTERS)) {
    // Lower case first: the library would do it by the machine's locale.
    const lower = lang === "tr" ? letters.toLocaleLowerCase("tr") : letters.toLowerCase();
    if (lower.length !== letters.length) continue;
    let offset = 0;
    for (const syllable of hyphenatorFor(lang)?.(lower).split("\u00ad") ?? []) {
      offset += syllable.length;
      if (offset >= SHORTEST_START && offset <= letters.length - SHORTEST_END) {
        points.add(index + offset);
      }
    }
  }
  return points;
}

function hyphenatorFor(lang: string): Hyphenate | undefined {
  const entry = remember(hyphenators, lang, () => ({ hyphenate: create(lang), uses: 0 }));
  if (entry.hyphenate && ++entry.uses % WORDS_PER_HYPHENATOR === 0) entry.hyphenate = create(lang);
  return entry.hyphenate;
}

function create(lang: string): Hyphenate | undefined {
  const primary = primaryLanguage(lang);
  let patterns: unknown;
  try {
    patterns = loadLibrary(`hyphen/patterns/${PATTERN_NAMES.get(primary) ?? primary}.js`);
  } catch {
    return undefined; // The language does not divide words, or has no patterns.
  }
  return loadLibrary<CreateHyphenator>("hyphen")(patterns, { html: false });
}

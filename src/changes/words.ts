// Makes the redline of one passage: today's text with its new words marked, and the removed words
// put back to be struck through. The text is held in spans, which are runs of one style.
import { sum } from "../base/collections.js";
import { isUnspaced, isWide, segmentsOf } from "../base/scripts.js";
import type { Edit, Span } from "../model/document.js";
import { splitByLengths } from "../model/spans.js";
import { matchEqualItems, gapsBetween } from "./align.js";

/** A passage that keeps less than this share of its text is shown whole: the old, then the new. */
const MIN_KEPT_SHARE = 0.4;
/** Up to this many unchanged words between two larger changes become part of one change. */
const MAX_ABSORBED_WORDS = 3;
/** Matches Japanese or Chinese particles, endings and punctuation, which start no phrase. */
const CONTINUES_PHRASE = /^[\p{Script=Hiragana}ー的了\p{Pe}\p{Po}]/u;

/**
 * Splits text into words, each with the spaces after it. Japanese and Chinese are split into
 * phrases. Joining the result gives the text again.
 */
export function wordsIn(spans: readonly Span[]): string[] {
  const words = spans
    .map(({ text }) => text)
    .join("")
    .split(/(?<=[ \n])(?=[^ \n])/);
  return words.filter(Boolean).flatMap((word) => (isWide(word) ? phrasesIn(word) : word));
}

function phrasesIn(text: string): string[] {
  const phrases: string[] = [];
  // The segmenter takes quadratic time on a long text, so it is given short chunks.
  for (const chunk of text.match(/[^]{1,500}/gu)!) {
    for (const segment of segmentsOf(chunk)) {
      const last = phrases.at(-1);
      const startsPhrase =
        last === undefined ||
        ((isUnspaced(last, "end") || isUnspaced(segment, "start")) &&
          !CONTINUES_PHRASE.test(segment) &&
          segment.trim() !== "");
      if (startsPhrase) phrases.push(segment);
      else phrases[phrases.length - 1] += segment;
    }
  }
  return phrases;
}

/** A hunk is a run of replaced words, and the unchanged words that follow it in each version. */
interface Hunk {
  deleted: string[];
  inserted: string[];
  keptOld: string[];
  keptNew: string[];
}

/** Returns the spans of the redline, or `undefined` if the passage was mostly rewritten. */
export function redlineOf(old: Span[], now: Span[]): Span[] | undefined {
  const [before, after] = [wordsIn(old), wordsIn(now)];
  const hunks = mergeNearbyHunks(hunksOf(before, after));
  const kept = sum(hunks.map(({ keptNew }) => lengthOf(keptNew)));
  // Text that only gains or only loses words does not count as rewritten, however many they are.
  if (kept < MIN_KEPT_SHARE * Math.min(lengthOf(before), lengthOf(after))) return undefined;

  // Cut each version into two pieces per hunk: the changed words, and then the kept words.
  const oldPieces = splitByLengths(
    old,
    hunks.flatMap(({ deleted, keptOld }) => [deleted, keptOld].map(lengthOf)),
  );
  const newPieces = splitByLengths(
    now,
    hunks.flatMap(({ inserted, keptNew }) => [inserted, keptNew].map(lengthOf)),
  );
  return joinPieces(
    hunks.flatMap((_, index) => [
      withEdit(oldPieces[2 * index]!, "deleted"),
      withEdit(newPieces[2 * index]!, "inserted"),
      newPieces[2 * index + 1]!,
    ]),
  );
}

function lengthOf(words: string[]): number {
  return sum(words.map(({ length }) => length));
}

function hunksOf(before: string[], after: string[]): Hunk[] {
  const trimmed = (words: string[]): string[] => words.map((word) => word.trimEnd());
  const matches = matchEqualItems(trimmed(before), trimmed(after));
  const hunks: Hunk[] = [];
  for (const { old, now, match } of gapsBetween(before, after, matches)) {
    if (hunks.length === 0 || old.length + now.length > 0) {
      hunks.push({ deleted: old, inserted: now, keptOld: [], keptNew: [] });
    }
    if (!match) continue;
    const [oldWord, newWord] = match;
    hunks.at(-1)!.keptOld.push(oldWord);
    hunks.at(-1)!.keptNew.push(newWord);
  }
  return hunks;
}

/** Merges hunks that few words separate, so that a rewritten phrase reads as a single change. */
function mergeNearbyHunks(hunks: Hunk[]): Hunk[] {
  const sizeOf = ({ deleted, inserted }: Hunk): number => Math.max(deleted.length, inserted.length);
  const result: Hunk[] = [];
  for (let current of hunks) {
    // A merged hunk is larger, so it may in turn absorb the hunk before it.
    for (let last = result.at(-1); last; last = result.at(-1)) {
      const between = last.keptNew.length;
      const [left, right] = [sizeOf(last), sizeOf(current)];
      const maxBetween = Math.min(MAX_ABSORBED_WORDS, left, right);
      if (between > maxBetween || left + right <= 2 * between) break;
      result.pop();
      for (const word of [...last.keptOld, ...current.deleted]) last.deleted.push(word);
      for (const word of [...last.keptNew, ...current.inserted]) last.inserted.push(word);
      current = { ...current, deleted: last.deleted, inserted: last.inserted };
    }
    result.push(current);
  }
  return result;
}

/**
 * Returns copies of spans, marked as inserted or deleted. Deleted text loses its links, anchors and
 * index terms, and an icon in it becomes its alternative text.
 */
export function withEdit(spans: readonly Span[], edit: Edit): Span[] {
  if (edit === "inserted") {
    return spans.map((span) => ({ ...span, style: { ...span.style, edit, changed: true } }));
  }
  return spans
    .filter(({ anchor }) => !anchor)
    .map(({ text, style }) => ({
      text: style.icon?.alt ?? text,
      style: { ...style, edit, changed: true, link: undefined, term: undefined, icon: undefined },
    }));
}

/**
 * Joins runs of spans, with a space between them where the script needs one. The space after an
 * edit is neither struck through nor underlined.
 */
export function joinPieces(pieces: Span[][]): Span[] {
  const joined: Span[] = [];
  let ending = " "; // The end of the joined text: two code units, to hold any character.
  for (const piece of pieces) {
    const text = piece.map((span) => span.text).join("");
    const last = piece.findLast((span) => span.text !== "");
    if (!last) {
      joined.push(...piece);
      continue;
    }
    const plain = { lang: last.style.lang };
    const isApart = /\s$/.test(ending) || isUnspaced(ending, "end") || isUnspaced(text, "start");
    if (!isApart) joined.push({ text: " ", style: plain });
    const endsInSpace = last.style.edit !== undefined && last.text.endsWith(" ");
    for (const span of piece) {
      joined.push(endsInSpace && span === last ? { ...span, text: span.text.slice(0, -1) } : span);
    }
    if (endsInSpace) joined.push({ text: " ", style: plain });
    ending = text.slice(-2);
  }
  return joined;
}

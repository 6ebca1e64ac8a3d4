// The redline of one passage: its new words, with the old ones that they replace.
import { sum } from "../base/collections.js";
import { isUnspaced, isWide, segmentsOf } from "../base/scripts.js";
import type { Edit, Span } from "../model/document.js";
import { cutAt } from "../model/spans.js";
import { matchEqualItems, gapsBetween } from "./align.js";

/** A passage that keeps less than this share of its text is shown as old, then new. */
const MIN_KEPT_SHARE = 0.4;
/** So few words between two larger changes are no help to a reader, and are made part of them. */
const MAX_ABSORBED_WORDS = 3;
/** Particles, endings and punctuation belong to the phrase before them. */
const CONTINUES_PHRASE = /^[\p{Script=Hiragana}ー的了\p{Pe}\p{Po}]/u;

/** Words with the space after them or, in Japanese and Chinese, phrases. Together they are the text. */
export function wordsIn(spans: readonly Span[]): string[] {
  const words = spans
    .map(({ text }) => text)
    .join("")
    .split(/(?<=[ \n])(?=[^ \n])/);
  return words.filter(Boolean).flatMap((word) => (isWide(word) ? phrasesIn(word) : word));
}

function phrasesIn(text: string): string[] {
  const phrases: string[] = [];
  // The segmenter takes quadratic time on a long text.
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

/** Words that were replaced, and the words that follow them in both versions. */
interface Hunk {
  deleted: string[];
  inserted: string[];
  keptOld: string[];
  keptNew: string[];
}

/** Nothing if the passage was mostly rewritten. */
export function redlineOf(old: Span[], now: Span[]): Span[] | undefined {
  const [before, after] = [wordsIn(old), wordsIn(now)];
  const hunks = mergeNearbyHunks(hunksOf(before, after));
  const kept = sum(hunks.map(({ keptNew }) => lengthOf(keptNew)));
  // Text that only gains or only loses words is not rewritten, however many they are.
  if (kept < MIN_KEPT_SHARE * Math.min(lengthOf(before), lengthOf(after))) return undefined;

  const oldPieces = cutAt(
    old,
    hunks.flatMap(({ deleted, keptOld }) => [deleted, keptOld].map(lengthOf)),
  );
  const newPieces = cutAt(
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
  const hunks: Hunk[] = [];
  for (const { old, now, match } of gapsBetween(
    before,
    after,
    matchEqualItems(trimmed(before), trimmed(after)),
  )) {
    if (hunks.length === 0 || old.length + now.length > 0) {
      hunks.push({ deleted: old, inserted: now, keptOld: [], keptNew: [] });
    }
    if (!match) continue;
    hunks.at(-1)!.keptOld.push(match[0]);
    hunks.at(-1)!.keptNew.push(match[1]);
  }
  return hunks;
}

function mergeNearbyHunks(hunks: Hunk[]): Hunk[] {
  const sizeOf = ({ deleted, inserted }: Hunk): number => Math.max(deleted.length, inserted.length);
  const result: Hunk[] = [];
  for (let current of hunks) {
    for (let last = result.at(-1); last; last = result.at(-1)) {
      const between = last.keptNew.length;
      const [left, right] = [sizeOf(last), sizeOf(current)];
      if (
        between > MAX_ABSORBED_WORDS ||
        between > Math.min(left, right) ||
        left + right <= 2 * between
      ) {
        break;
      }
      result.pop();
      for (const word of [...last.keptOld, ...current.deleted]) last.deleted.push(word);
      for (const word of [...last.keptNew, ...current.inserted]) last.inserted.push(word);
      current = { ...current, deleted: last.deleted, inserted: last.inserted };
    }
    result.push(current);
  }
  return result;
}

/** Old text leads nowhere, defines nothing and is not indexed. */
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

/** Keeps the pieces apart with spaces, which are neither struck nor underlined. */
export function joinPieces(pieces: Span[][]): Span[] {
  const joined: Span[] = [];
  let ending = " ";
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

// Typographic quotation marks, which are copied as the straight ones that the source has.
import { isWide, primaryLanguage } from "../../base/scripts.js";
import { STRAIGHT_FORMS } from "./face.js";
import { Word } from "./word.js";

/** Opening and closing double, then single. */
const MARKS = new Map([
  ["de", "„“‚‘"],
  ["da", "»«’’"],
  ["es", "«»‘’"],
  ["fr", "«»‘’"],
  ["ru", "«»‚‘"],
]);
const DEFAULT_MARKS = "“”‘’";
const BEFORE_OPENING = /^[\s([{<—–/"'=:]?$/;
/** Stands for the opening mark of a value such as a="b": code, though no markup says so. */
const IN_CODE = -1;
/** What follows the apostrophe of '90s or 'til. */
const ELIDED = /^(\d\ds|til|tis|em)(?![\w'-])/;
const LETTER = /[\p{L}\d]/u;
/** French sets guillemets off. From a tenth of an em on, readers would copy the gap as a space. */
const GUILLEMET_GAP = 85;

export interface Prose {
  text: string;
  lang: string;
  /** Code and names are never touched, though they count as what stands beside a mark. */
  verbatim: boolean;
}

/** The texts with their marks curled. One that pairs with none, as an inch sign, stays straight. */
export function curlQuotes(stretches: readonly Prose[]): string[] {
  const joined = stretches.map(({ text }) => text).join("");
  const curled = new Map<number, string>();
  const open: Record<string, number | undefined> = {};
  let start = 0;
  for (const { text, lang, verbatim } of stretches) {
    const marks = MARKS.get(primaryLanguage(lang)) ?? DEFAULT_MARKS;
    for (const { 0: mark, index } of verbatim ? [] : text.matchAll(/["']/g)) {
      const at = start + index;
      const [before = "", after = ""] = [joined[at - 1], joined[at + 1]];
      const [opening, closing] = mark === '"' ? marks : marks.slice(2);
      const pending = open[mark];
      const isElision = mark === "'" && ELIDED.test(joined.slice(at + 1, at + 5));
      const role = isElision ? "apostrophe" : roleOf(mark, before, after, pending !== undefined);
      if (role === "apostrophe") curled.set(at, "’");
      if (role === "closing" && pending !== IN_CODE) {
        curled.set(pending!, opening!).set(at, closing!);
      }
      if (role === "closing") open[mark] = undefined;
      if (role === "opening") open[mark] = before === "=" ? IN_CODE : at;
    }
    start += text.length;
  }
  start = 0;
  return stretches.map(({ text }) => {
    const offset = start;
    start += text.length;
    return text.replace(/["']/g, (mark, index: number) => curled.get(offset + index) ?? mark);
  });
}

function roleOf(
  mark: string,
  before: string,
  after: string,
  isOpen: boolean,
): "opening" | "closing" | "apostrophe" | undefined {
  const isLetter = (character: string): boolean => LETTER.test(character) && !isWide(character);
  if (mark === "'" && isLetter(before) && isLetter(after)) return "apostrophe";
  // A mark alone in brackets is being shown, not used.
  if (["()", "[]"].includes(before + after)) return undefined;
  const canOpen = BEFORE_OPENING.test(before) || isWide(before);
  if (isOpen && !(/\s/.test(before) && isLetter(after))) return "closing";
  if (canOpen) return "opening";
  return mark === "'" && !/\d/.test(before) ? "apostrophe" : undefined;
}

/** The same glyphs under codes that are copied as straight marks. */
export function straightened(word: Word, lang: string): Word {
  return (word.straightened ??= /[‘’‚“”„«»]/.test(word.text) ? recode(word, lang) : word);
}

function recode(word: Word, lang: string): Word {
  const { cut } = word;
  const texts = word.codes.map((_, glyph) => word.textAt(glyph));
  const codes = word.codes.map((code) => cut.face.straightCodeFor(code));
  const copied = codes.map((code, glyph) => cut.face.textOf(code) ?? texts[glyph]!);
  const text = [...word.text]
    .map((character) => STRAIGHT_FORMS.get(character) ?? character)
    .join("");
  const hasGapAfter = (glyph: number): boolean =>
    primaryLanguage(lang) === "fr" && (texts[glyph] === "«" || texts[glyph + 1] === "»");
  const advances = word.advances.map(
    (advance, glyph) => advance + (hasGapAfter(glyph) ? GUILLEMET_GAP : 0),
  );
  return new Word(cut, text, codes, advances, copied);
}

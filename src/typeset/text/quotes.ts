// Curls straight quotation marks into each language's typographic ones, and turns a hyphen between
// spaces into a dash. The new marks are encoded so that they are still copied from the PDF as the
// plain characters of the source.
import { isWide, primaryLanguage } from "../../base/scripts.js";
import { STRAIGHT_FORMS } from "./face.js";
import { Word } from "./word.js";

/** Each language's marks: opening double, closing double, opening single and closing single. */
const MARKS = new Map([
  ["de", "„“‚‘"],
  ["da", "»«’’"],
  ["es", "«»‘’"],
  ["fr", "«»‘’"],
  ["ru", "«»‚‘"],
]);
const DEFAULT_MARKS = "“”‘’";
/** Matches a character that may come before an opening mark, or "" at the start of the text. */
const BEFORE_OPENING = /^[\s([{<—–/"'=:]?$/;
/** Stored in place of an offset for the opening mark of a="b", which is code and stays straight. */
const IN_CODE = -1;
/** Matches what follows the apostrophe in words such as '90s or 'til. */
const ELIDED = /^(\d\ds|til|tis|em)(?![\w'-])/;
/** Matches a hyphen that stands for a dash, with two characters on each side of it. */
const SPACED_HYPHEN = /^\S[ \xa0]-[ \xa0]\S$/;
/** Matches a run of the typographic marks, and captures it. */
export const TYPOGRAPHIC_MARKS = /([‘’‚“”„«»–—]+)/;
const LETTER = /[\p{L}\d]/u;
/** The gap inside French « », in thousandths of an em. From 100 on it is copied as a space. */
const GUILLEMET_GAP = 85;

/** Consecutive text of a paragraph in one language. */
export interface Prose {
  text: string;
  lang: string;
  /** Whether it is code or a name, which is never changed but is context for nearby marks. */
  verbatim: boolean;
}

/**
 * Returns each text with its marks curled and its dashes made. An unpaired mark, like an inch sign,
 * stays straight.
 */
export function curlQuotes(texts: readonly Prose[]): string[] {
  const joined = texts.map(({ text }) => text).join("");
  // The replacement for each mark, by its offset in the joined text.
  const curled = new Map<number, string>();
  // For " and for ', the offset of the opening mark that is waiting to be closed.
  const open: Record<string, number | undefined> = {};
  let start = 0;
  for (const { text, lang, verbatim } of texts) {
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
    for (const { index } of verbatim ? [] : text.matchAll(/-/g)) {
      const at = start + index;
      const isDash = SPACED_HYPHEN.test(joined.slice(Math.max(0, at - 2), at + 3));
      if (isDash) curled.set(at, primaryLanguage(lang) === "ru" ? "—" : "–");
    }
    start += text.length;
  }
  start = 0;
  return texts.map(({ text }) => {
    const offset = start;
    start += text.length;
    return text.replace(/["'-]/g, (mark, index: number) => curled.get(offset + index) ?? mark);
  });
}

/** Tells a straight mark's role from its neighbours. `undefined` means that it stays straight. */
function roleOf(
  mark: string,
  before: string,
  after: string,
  isOpen: boolean,
): "opening" | "closing" | "apostrophe" | undefined {
  const isLetter = (character: string): boolean => LETTER.test(character) && !isWide(character);
  if (mark === "'" && isLetter(before) && isLetter(after)) return "apostrophe";
  // A mark alone in brackets, as in `a quote (")`, is being shown, not used.
  if (["()", "[]"].includes(before + after)) return undefined;
  const canOpen = BEFORE_OPENING.test(before) || isWide(before);
  if (isOpen && !(/\s/.test(before) && isLetter(after))) return "closing";
  if (canOpen) return "opening";
  return mark === "'" && !/\d/.test(before) ? "apostrophe" : undefined;
}

/** Returns a word that looks curled, but whose quotation marks and dashes are copied plain. */
export function straightened(word: Word, lang: string): Word {
  return (word.straightened ??= TYPOGRAPHIC_MARKS.test(word.text) ? recode(word, lang) : word);
}

/** Gives a word's quotation marks their straight codes, and adds the gaps that French needs. */
function recode(word: Word, lang: string): Word {
  const { styledFace } = word;
  const texts = word.codes.map((_, glyph) => word.textAt(glyph));
  const codes = word.codes.map((code) => styledFace.face.straightCodeFor(code));
  const copied = codes.map((code, glyph) => styledFace.face.textOf(code) ?? texts[glyph]!);
  const text = [...word.text].map((mark) => STRAIGHT_FORMS.get(mark) ?? mark).join("");
  const hasGapAfter = (glyph: number): boolean =>
    primaryLanguage(lang) === "fr" && (texts[glyph] === "«" || texts[glyph + 1] === "»");
  const advances = word.advances.map(
    (advance, glyph) => advance + (hasGapAfter(glyph) ? GUILLEMET_GAP : 0),
  );
  return new Word(styledFace, text, codes, advances, copied);
}

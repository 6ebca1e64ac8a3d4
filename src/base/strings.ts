// Small helpers for strings: white space, placeholders, escaping and formatting.
import { isUnspaced, isWide } from "./scripts.js";

/** Matches a run of XML white space, unless it is a single space, which needs no change. */
const COLLAPSIBLE_WHITESPACE = /[\t\r\n][ \t\r\n]*| [ \t\r\n]+/g;

/** Whether a source line break between two texts yields no space, as in Japanese and Chinese. */
export function joinsLines(before: string, after: string, lang = ""): boolean {
  if (lang.startsWith("ko")) return false;
  // The last character may take two UTF-16 units.
  return isUnspaced(before.slice(-2), "end") && isUnspaced(after, "start");
}

/**
 * Whether there is full-width punctuation where two texts meet. Such a mark has blank space built
 * in, so a space beside it would look like a hole.
 */
export function meetsAtFullWidthPunctuation(before: string, after: string): boolean {
  return (
    /[、。，．：；！？）」』】]$/.test(before.slice(-1)) ||
    /^[、。，．：；！？）」』】（「『【]/.test(after)
  );
}

/**
 * Whether a space between two Japanese texts is a slip: one side is hiragana, which writes particles
 * and endings. A space between two nouns may be meant, as in a person's name.
 */
function isStraySpace(before: string, after: string): boolean {
  return joinsLines(before, after) && /\p{Script=Hiragana}/u.test(before.slice(-1) + after[0]);
}

/**
 * Replaces each run of XML white space by one space. No-break spaces stay. A run is dropped if it
 * is a line break within Japanese or Chinese. If `isProse`, it is also dropped if it is beside
 * full-width punctuation, or is a stray space in a Japanese sentence.
 */
export function collapseBlanks(text: string, lang?: string, isProse = false): string {
  if (!isWide(text)) return text.replace(COLLAPSIBLE_WHITESPACE, " ");
  return text.replace(/[ \t\r\n]+/g, (blank, at: number) => {
    const end = at + blank.length;
    const [before, after] = [text.slice(Math.max(0, at - 2), at), text.slice(end, end + 2)];
    if (isProse && (meetsAtFullWidthPunctuation(before, after) || isStraySpace(before, after))) {
      return "";
    }
    return joinsLines(before, after, lang) && blank.includes("\n") ? "" : " ";
  });
}

/** Collapses each run of XML white space, and removes any at the start and the end. */
export function collapseSpace(text: string): string {
  return collapseBlanks(text).replace(/^ | $/g, "");
}

/** Replaces each `{name}` in a pattern by its value. An unknown name is left as it is. */
export function fillIn(pattern: string, values: Record<string, string | number>): string {
  return pattern.replace(/\{(\w+)\}/g, (whole, name: string) =>
    Object.hasOwn(values, name) ? String(values[name]) : whole,
  );
}

/** Formats a code point as in "U+00E9". */
export function codePointName(codePoint: number): string {
  return `U+${codePoint.toString(16).toUpperCase().padStart(4, "0")}`;
}

/** Makes text safe as the content or the quoted attribute value of an XML or HTML element. */
export function escapeMarkup(text: string): string {
  return text
    .replaceAll("&", "&amp;")
    .replaceAll("<", "&lt;")
    .replaceAll(">", "&gt;")
    .replaceAll('"', "&quot;");
}

/** Replaces control characters with spaces, as they would steer a terminal, or break XML. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\uFFFE\uFFFF]/gu, " ");
}

const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', "#x27": "'" };

/** Reverses `escapeMarkup`, and also decodes `&#x27;`. Other entities are left as they are. */
export function unescapeMarkup(text: string): string {
  return text.replace(/&(amp|lt|gt|quot|#x27);/g, (whole, name: string) => ENTITIES[name] ?? whole);
}

const NUMERALS = Object.entries({
  M: 1000,
  CM: 900,
  D: 500,
  CD: 400,
  C: 100,
  XC: 90,
  L: 50,
  XL: 40,
  X: 10,
  IX: 9,
  V: 5,
  IV: 4,
  I: 1,
});

export function romanNumeral(number: number): string {
  let rest = number;
  let result = "";
  for (const [numeral, value] of NUMERALS) {
    result += numeral.repeat(Math.floor(rest / value));
    rest %= value;
  }
  return result;
}

/** Formats a file size as in "12 kB" or "3.4 MB". */
export function formatSize(bytes: number): string {
  if (bytes < 1e6) return `${Math.max(1, Math.round(bytes / 1e3))} kB`;
  return `${(bytes / 1e6).toFixed(1)} MB`;
}

/** Returns a count with its English noun, as in "1 page" or "2 pages". */
export function countOf(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** Matches a combining accent, a Hangul vowel or final consonant, or a kana voicing mark. */
const COMBINING = /[\u0300-\u036f\u1160-\u11ff\u3099\u309a]/;
/** Matches any character (`[^]`) together with the combining marks that follow it. */
const DECOMPOSED = new RegExp(`[^]?${COMBINING.source}+`, "g");

/**
 * Joins each letter and its combining marks into one character, where Unicode has one. Normalising
 * the whole text to NFC would also replace some ideographs by others.
 */
export function composeAccents(text: string): string {
  if (!COMBINING.test(text)) return text;
  return text.replace(DECOMPOSED, (letter) => letter.normalize("NFC"));
}

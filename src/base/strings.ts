import { isUnspaced, isWide } from "./scripts.js";

const COLLAPSIBLE_WHITESPACE = /[\t\r\n][ \t\r\n]*| [ \t\r\n]+/g;

/** Whether a line end in the source between two texts is no space, as in Japanese and Chinese. */
export function joinsLines(before: string, after: string, lang = ""): boolean {
  return (
    !lang.startsWith("ko") && isUnspaced(before.slice(-2), "end") && isUnspaced(after, "start")
  );
}

/** Full-width punctuation brings its own blank, beside which a space would be a hole. */
export function holdsOwnSpace(before: string, after: string): boolean {
  return (
    /[、。，．：；！？）」』】]$/.test(before.slice(-1)) ||
    /^[、。，．：；！？）」』】（「『【]/.test(after)
  );
}

/** Makes one space of each run of XML white space. No-break spaces stay. */
export function collapseBlanks(text: string, lang?: string, isProse = false): string {
  if (!isWide(text)) return text.replace(COLLAPSIBLE_WHITESPACE, " ");
  return text.replace(COLLAPSIBLE_WHITESPACE, (blank, at: number) => {
    const end = at + blank.length;
    const joins = joinsLines(text.slice(Math.max(0, at - 2), at), text.slice(end, end + 2), lang);
    if (isProse && holdsOwnSpace(text.charAt(at - 1), text.charAt(end))) return "";
    return joins && blank.includes("\n") ? "" : " ";
  });
}

/** The same, and none is left at the ends. */
export function collapseSpace(text: string): string {
  return collapseBlanks(text).replace(/^ | $/g, "");
}

/** Replaces each `{name}` that `values` has. */
export function fillIn(pattern: string, values: Record<string, string | number>): string {
  return pattern.replace(/\{(\w+)\}/g, (whole, name: string) =>
    Object.hasOwn(values, name) ? String(values[name]) : whole,
  );
}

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

const ENTITY_CHARACTERS: Record<string, string> = {
  amp: "&",
  lt: "<",
  gt: ">",
  quot: '"',
  "#x27": "'",
};

export function unescapeMarkup(text: string): string {
  return text.replace(
    /&(amp|lt|gt|quot|#x27);/g,
    (whole, name: string) => ENTITY_CHARACTERS[name] ?? whole,
  );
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

export function formatSize(bytes: number): string {
  if (bytes < 1e6) return `${Math.max(1, Math.round(bytes / 1e3))} kB`;
  return `${(bytes / 1e6).toFixed(1)} MB`;
}

export function countOf(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

const COMBINING = /[\u0300-\u036f\u1160-\u11ff\u3099\u309a]/;
const DECOMPOSED = new RegExp(`[^]?${COMBINING.source}+`, "g");

/** Composes accents. Whole-text NFC would also swap some ideographs for others. */
export function composed(text: string): string {
  return COMBINING.test(text)
    ? text.replace(DECOMPOSED, (letter) => letter.normalize("NFC"))
    : text;
}

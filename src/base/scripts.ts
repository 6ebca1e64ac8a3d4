// Classifies characters and languages by writing system, mainly for East Asian text.

/** Japanese and Chinese characters: radicals, punctuation, kana, ideographs, full-width forms. */
const UNSPACED =
  "\\u2e80-\\u312f\\u3190-\\u9fff\\uf900-\\ufaff\\ufe30-\\ufe4f\\uff00-\\uff9f\\uffe0-\\uffe6\\u{20000}-\\u{3ffff}";
const HANGUL = "\\u1100-\\u11ff\\u3130-\\u318f\\uac00-\\ud7af";

const UNSPACED_START = new RegExp(`^[${UNSPACED}]`, "u");
const UNSPACED_END = new RegExp(`[${UNSPACED}]$`, "u");
const HAS_HANGUL = new RegExp(`[${HANGUL}]`, "u");
/** Matches a Japanese, Chinese or Korean character, except the half-width katakana forms. */
const HAS_WIDE = new RegExp(`(?![\\uff61-\\uff9f])[${UNSPACED}${HANGUL}]`, "u");

/** Whether text starts or ends with a character of a script that puts no space between words. */
export function isUnspaced(text: string, side: "start" | "end"): boolean {
  return (side === "start" ? UNSPACED_START : UNSPACED_END).test(text);
}

export function isHangul(character: string): boolean {
  return HAS_HANGUL.test(character);
}

/** Whether any character of the text is two columns wide in monospace, as "語" is. */
export function isWide(text: string): boolean {
  return HAS_WIDE.test(text);
}

/** Returns a language tag without its region: "pt" for "pt-br". */
export function primaryLanguage(lang: string): string {
  return lang.split("-")[0]!;
}

export function isEastAsian(lang: string): boolean {
  return /^(ja|zh|ko)\b/.test(lang);
}

let segmenter: Intl.Segmenter | undefined;

/** Splits text into words and what lies between them, even in a script that has no spaces. */
export function segmentsOf(text: string): string[] {
  segmenter ??= new Intl.Segmenter("en", { granularity: "word" });
  return Array.from(segmenter.segment(text), ({ segment }) => segment);
}

/** Returns how many columns a character takes in monospace: 0 if it is combining or invisible. */
export function columnsOf(character: string): number {
  if (/[\p{Mn}\p{Me}\p{Default_Ignorable_Code_Point}]/u.test(character)) return 0;
  return isWide(character) ? 2 : 1;
}

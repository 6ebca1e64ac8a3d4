// Helpers for language codes: choosing and naming languages, and sorting and dates in a language.
import { compareText, getOrInsert } from "../../base/collections.js";
import { UsageError } from "../../base/diagnostic.js";

/** The language of the originals, whose files have no suffix. */
export const ENGLISH = "en";

/** Compares language codes for sorting: English first, then alphabetically. */
export function englishFirst(a: string, b: string): number {
  return Number(b === ENGLISH) - Number(a === ENGLISH) || compareText(a, b);
}

/** Returns the available language that the user means by `DE`, `pt_BR` or the like, or throws. */
export function chooseLanguage(requested: string, available: readonly string[]): string {
  const lang = requested.trim().toLowerCase().replaceAll("_", "-");
  if (available.includes(lang)) return lang;
  throw new UsageError(`the manual has no language "${requested}"; it has ${available.join(", ")}`);
}

/** Returns the requested languages in the order of `available`, or all if there is no list. */
export function chooseLanguages(
  requested: readonly string[] | undefined,
  available: string[],
): string[] {
  const chosen = requested?.map((lang) => chooseLanguage(lang, available)) ?? available;
  return available.filter((lang) => chosen.includes(lang));
}

/** Returns a language's capitalised name, by default in that language: `Français`. */
export function languageName(lang: string, inLanguage = lang): string {
  const name = knownName(lang, inLanguage) ?? lang;
  return name.slice(0, 1).toUpperCase() + name.slice(1);
}

export function isLanguage(code: string): boolean {
  return knownName(code, ENGLISH) !== undefined;
}

function knownName(lang: string, inLanguage: string): string | undefined {
  try {
    const options = { type: "language", fallback: "none" } as const;
    return new Intl.DisplayNames([inLanguage, ENGLISH], options).of(lang);
  } catch {
    return undefined; // Not a language tag at all.
  }
}

const collators = new Map<string, Intl.Collator>();

/**
 * Returns a language's string comparer, or else the English one, whatever the machine's locale.
 * With `"base"` it ignores case and accents.
 */
export function collatorFor(lang: string, sensitivity?: "base"): (a: string, b: string) => number {
  const create = (): Intl.Collator => new Intl.Collator([lang, ENGLISH], { sensitivity });
  return getOrInsert(collators, `${lang} ${sensitivity}`, create).compare;
}

export function formatDate(date: Date, lang: string): string {
  return date.toLocaleDateString([lang, ENGLISH], { dateStyle: "long", timeZone: "UTC" });
}

import { compareText, getOrInsert } from "../../base/collections.js";
import { UsageError } from "../../base/diagnostic.js";

/** The language of the originals, whose files have no suffix. */
export const ENGLISH = "en";

export function englishFirst(a: string, b: string): number {
  return Number(b === ENGLISH) - Number(a === ENGLISH) || compareText(a, b);
}

/** Picks one of a tree's languages, however it is spelt: `DE`, `pt_BR`, `zh-CN`. */
export function chooseLanguage(requested: string, available: readonly string[]): string {
  const lang = requested.trim().toLowerCase().replaceAll("_", "-");
  if (available.includes(lang)) return lang;
  throw new UsageError(`the manual has no language "${requested}"; it has ${available.join(", ")}`);
}

/** The same for a list, in the tree's order. No list means all. */
export function chooseLanguages(
  requested: readonly string[] | undefined,
  available: string[],
): string[] {
  const chosen = requested?.map((lang) => chooseLanguage(lang, available)) ?? available;
  return available.filter((lang) => chosen.includes(lang));
}

/** A language's name as it would stand alone, by default in that language: `Français`. */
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

/** Sorts as the language does. English stands by, so that the machine's locale is never used. */
export function collatorFor(lang: string, sensitivity?: "base"): (a: string, b: string) => number {
  return getOrInsert(
    collators,
    `${lang} ${sensitivity}`,
    () => new Intl.Collator([lang, ENGLISH], { sensitivity }),
  ).compare;
}

export function formatDate(date: Date, lang: string): string {
  return date.toLocaleDateString([lang, ENGLISH], { dateStyle: "long", timeZone: "UTC" });
}

// Compares the fields of a directive's synopsis, such as its default and its context: between two
// versions of the manual, or between a translation and the English.
import { compareText } from "../../base/collections.js";
import { type Messages, termId } from "./messages.js";

/** The fields of a directive's synopsis that say how a server behaves. */
export const FIELDS = ["default", "syntax", "context", "override", "status"] as const;

export type Field = (typeof FIELDS)[number];
/** A directive's fields as plain text. Commas separate several contexts or override classes. */
export type Fields = Record<Field, string>;

/** A stale field is a field of a translation that differs in substance from the English. */
export interface StaleField {
  field: Field;
  translated: string;
  /** The English value. */
  current: string;
}

/** The known values of the field "override", as `AllowOverride` takes them. */
export const OVERRIDE_CLASSES = [
  "All",
  "None",
  "AuthConfig",
  "FileInfo",
  "Indexes",
  "Limit",
  "Options",
];
/** In a default that is a sentence, numbers and "on" or "off" are the same in every language. */
const NUMBERS = /\b\d+\b/g;
const SWITCHES = /\b(?:on|off)\b/g;

/** Splits a field into sorted ids: "server config, .htaccess" gives htaccess and serverconfig. */
function itemsOf(field: Field, value: string): string[] {
  const items = value.split(field === "override" ? /[\s,]+/ : ",").map(termId);
  return items.filter(Boolean).sort(compareText);
}

/**
 * Checks whether a field is the same in two versions of one language. The letter case of the
 * directive's `name` is ignored, as the server ignores it.
 */
export function isSameFieldValue(field: Field, old: string, now: string, name: string): boolean {
  if (field !== "default" && field !== "syntax") {
    return itemsOf(field, old).join() === itemsOf(field, now).join();
  }
  const normalised = (value: string): string =>
    value.replace(/[\w-]+/g, (word) => (word.toLowerCase() === name.toLowerCase() ? name : word));
  return normalised(old) === normalised(now);
}

/**
 * Checks whether two defaults differ only in notation: in quotes, in the directive's name, in "On"
 * for "on", or in "none" or "unset" for an empty value.
 */
export function isEquivalentDefault(old: string, now: string, name: string): boolean {
  const [before, after] = [old, now].map((value) => {
    const words = value.replace(/["']/g, " ").split(/\s+/);
    // An old manual may have copied the default from another directive, name and all. The pattern
    // matches such a name by its camel case, as in "MaxClients".
    const isCopied =
      words.length > 1 &&
      /^[A-Z]\w*[a-z][A-Z]\w*$/.test(words[0]!) &&
      [old, now].some((text) => text.startsWith(`${name} `));
    if (isCopied) words.shift();
    const plain = words.map((word) => (/^[a-z]+$/i.test(word) ? word.toLowerCase() : word));
    const valueWords = plain.filter(
      (word) => word !== "" && word.toLowerCase() !== name.toLowerCase(),
    );
    return valueWords.join(" ").replace(/^(none|unset)$/, "");
  });
  return before === after;
}

/**
 * Returns the fields of a translated directive that differ in substance from the English.
 * Translated words, spacing and letter case do not count. The syntax is never stale, since its
 * placeholders are all translated words.
 */
export function staleFields(
  name: string,
  translated: Fields,
  english: Fields,
  messages: Messages,
): StaleField[] {
  if (FIELDS.every((field) => translated[field] === english[field])) return [];
  const inEnglish = (value: string): string[] =>
    value
      .split(",")
      .filter(Boolean)
      .map((term) => messages.inEnglish(term.trim()));
  // The known contexts and statuses are those that have a letter in the quick reference.
  const isTerm = (id: string): boolean => messages.letter(id) !== undefined;
  const isStale = {
    default: !isSameDefault(name, translated.default, english.default),
    syntax: false,
    context: itemsDiffer(
      itemsOf("context", inEnglish(translated.context).join()),
      itemsOf("context", english.context),
      isTerm,
    ),
    override: itemsDiffer(
      itemsOf("override", translated.override),
      itemsOf("override", english.override),
      (id) => OVERRIDE_CLASSES.map(termId).includes(id),
    ),
    status: itemsDiffer(
      itemsOf("status", inEnglish(translated.status).join()),
      itemsOf("status", english.status),
      isTerm,
    ),
  };
  return FIELDS.filter((field) => isStale[field]).map((field) => ({
    field,
    translated: translated[field],
    current: english[field],
  }));
}

/**
 * Checks whether a translated list of ids differs from the English list. An unknown id is taken for
 * a translated word, which may stand for any one of the English ids.
 */
function itemsDiffer(
  translated: string[],
  english: string[],
  isKnown: (id: string) => boolean,
): boolean {
  const known = translated.filter((id) => isKnown(id) || english.includes(id));
  if (known.some((id) => !english.includes(id))) return true;
  const missing = english.filter((id) => isKnown(id) && !known.includes(id));
  return missing.length > translated.length - known.length;
}

/** Checks whether a translated default can mean the same as the English default. */
function isSameDefault(name: string, translatedText: string, englishText: string): boolean {
  const translated = parseDefault(name, translatedText);
  const english = parseDefault(name, englishText);
  if (translated.value === english.value) return true;
  if (translated.isCommand && english.isCommand) {
    // In "on for h2c, off for h2" each clause has a value, and then words that are translated.
    return english.text.includes(", ") && firstWords(translated.text) === firstWords(english.text);
  }
  // At least one default is missing, or is a sentence such as "See usage for details".
  const command = [translated, english].find(({ isCommand }) => isCommand);
  // A command can match a missing default or a sentence only if it sets no value.
  if (command) return /^(none|unset)$/.test(command.value);
  // Neither is a command, so compare only what a translator would leave unchanged.
  const matchesOf = (pattern: RegExp): string[] =>
    [translated, english].map(({ text }) => [...new Set(text.match(pattern))].join());
  const [numbers, switches] = [matchesOf(NUMBERS), matchesOf(SWITCHES)];
  // "On" is also an English preposition, so switches count only if both defaults have some.
  return numbers[0] === numbers[1] && (switches[0] === switches[1] || switches.includes(""));
}

function firstWords(text: string): string {
  return text
    .split(", ")
    .map((clause) => clause.trim().split(" ")[0])
    .join();
}

interface DefaultValue {
  /** Whether it is a line of configuration, such as "Timeout 60", rather than a sentence. */
  isCommand: boolean;
  /** The default in lower case, without the directive's name and any remarks in brackets. */
  text: string;
  /** `text` without its spaces and quotes. */
  value: string;
}

function parseDefault(name: string, source: string): DefaultValue {
  const lower = source.toLowerCase();
  const text = lower
    .replaceAll(name.toLowerCase(), " ")
    // Drop "(a remark)", in ASCII or full-width brackets, and the footnote mark "[*]".
    .replace(/(?<=\s|^)\([^)]*\)|（[^）]*）|\[\*\]/g, " ");
  return {
    isCommand: lower.trimStart().startsWith(`${name.toLowerCase()} `),
    text,
    value: text.replace(/[\s"']/g, ""),
  };
}

// The fields of a directive that say what a server does, and when two values of one differ.
import { compareText } from "../../base/collections.js";
import { type Messages, termId } from "./messages.js";

export const FIELDS = ["default", "syntax", "context", "override", "status"] as const;

export type Field = (typeof FIELDS)[number];
/** As plain text. Several contexts or classes are joined by commas. */
export type Fields = Record<Field, string>;

/** A field of a translation that differs in substance from the English. */
export interface StaleField {
  field: Field;
  translated: string;
  current: string;
}

export const OVERRIDE_CLASSES = [
  "All",
  "None",
  "AuthConfig",
  "FileInfo",
  "Indexes",
  "Limit",
  "Options",
];
/** Of a default that is a sentence, these are the same in every language. */
const NUMBERS = /\b\d+\b/g;
const SWITCHES = /\b(?:on|off)\b/g;

function itemsOf(field: Field, value: string): string[] {
  const items = value.split(field === "override" ? /[\s,]+/ : ",").map(termId);
  return items.filter(Boolean).sort(compareText);
}

/** For two versions in one language. The server reads a directive's `name` in any letter case. */
export function isSameValue(field: Field, old: string, now: string, name: string): boolean {
  if (field !== "default" && field !== "syntax") {
    return itemsOf(field, old).join() === itemsOf(field, now).join();
  }
  const normalised = (value: string): string =>
    value.replace(/[\w-]+/g, (word) => (word.toLowerCase() === name.toLowerCase() ? name : word));
  return normalised(old) === normalised(now);
}

/** Whether two defaults differ only in notation: in quotes, the directive's name, or "On" for "on". */
export function isSameSetting(old: string, now: string, name: string): boolean {
  const [before, after] = [old, now].map((value) => {
    const words = value.replace(/["']/g, " ").split(/\s+/);
    // An old manual may have copied the default from another directive, with that one's name.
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

/** Translated words, spacing and letter case are no difference. The syntax is all such words. */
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

/** A word that is not known has been translated, and may stand for any that the English has. */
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

function isSameDefault(name: string, translated: string, english: string): boolean {
  const [translatedValue, englishValue] = [translated, english].map((value) =>
    parseDefault(name, value),
  ) as [DefaultValue, DefaultValue];
  if (translatedValue.value === englishValue.value) return true;
  if (translatedValue.isCommand && englishValue.isCommand) {
    // In "on for h2c, off for h2" each clause has a value, and then words that are translated.
    return (
      englishValue.text.includes(", ") &&
      firstWords(translatedValue.text) === firstWords(englishValue.text)
    );
  }
  // One of them is a sentence, such as "See usage for details", or is not there.
  const command = [translatedValue, englishValue].find(({ isCommand }) => isCommand);
  if (command) return /^(none|unset)$/.test(command.value);
  const matchesOf = (pattern: RegExp): string[] =>
    [translatedValue, englishValue].map(({ text }) => [...new Set(text.match(pattern))].join());
  const [numbers, switches] = [matchesOf(NUMBERS), matchesOf(SWITCHES)];
  // "On" is also an English preposition.
  return numbers[0] === numbers[1] && (switches[0] === switches[1] || switches.includes(""));
}

function firstWords(text: string): string {
  return text
    .split(", ")
    .map((clause) => clause.trim().split(" ")[0])
    .join();
}

interface DefaultValue {
  isCommand: boolean;
  /** In lower case, less the directive's name and any remarks in brackets. */
  text: string;
  /** The same, less spaces and quotes. */
  value: string;
}

function parseDefault(name: string, source: string): DefaultValue {
  const lower = source.toLowerCase();
  const text = lower
    .replaceAll(name.toLowerCase(), " ")
    .replace(/(?<=\s|^)\([^)]*\)|（[^）]*）|\[\*\]/g, " ");
  return {
    isCommand: lower.trimStart().startsWith(`${name.toLowerCase()} `),
    text,
    value: text.replace(/[\s"']/g, ""),
  };
}

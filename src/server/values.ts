// Decides which values of a configuration may be printed. A configuration holds passwords, in
// places that no list could name. So a value is printed only if the manual could have had it too.
import type { DirectiveState } from "../changes/list.js";
import type { DirectiveUse } from "../read/config/configuration.js";
import { wordsOf } from "../read/config/syntax.js";

/** Matches a number with an optional unit. A longer row of digits may be a key. */
const NUMBER = /^\d{1,10}(\.\d{1,3})?([kmg]b?|m?s|%)?$/i;
const SYNTAX_WORD = /[a-z][\w.-]*\w|[a-z]/g;
const MAX_VALUE_LENGTH = 200;

/** Returns a test of whether a line's value may be printed: it is only numbers and keywords. */
export function printableTest(entry: DirectiveState): (use: DirectiveUse) => boolean {
  // Writers also mark keywords as placeholders, but such a word then stands beside a "|".
  const alternatives = entry.syntax.toLowerCase().match(/[\w.-]+(?= ?\|)|(?<=\| ?)[\w.-]+/g) ?? [];
  const ofDefault = [...wordsOf(entry.default.toLowerCase())].map(withoutSign);
  const allowed = new Set([...keywordsOf(entry), ...alternatives, ...ofDefault]);
  return ({ value, origin }) =>
    origin === "files" &&
    value.length <= MAX_VALUE_LENGTH &&
    [...wordsOf(value)]
      .map((word) => withoutSign(word).toLowerCase())
      .every((word) => NUMBER.test(word) || allowed.has(word));
}

/** Returns the words of a directive's syntax that follow its name, in lower case. */
export function syntaxWordsOf({ syntax }: DirectiveState): string[] {
  return (syntax.toLowerCase().match(SYNTAX_WORD) ?? []).slice(1);
}

/** Returns the words of a directive's syntax that are to be typed as they are, in lower case. */
export function keywordsOf(directive: DirectiveState): string[] {
  const placeholders: string[] =
    directive.placeholders.join(" ").toLowerCase().match(SYNTAX_WORD) ?? [];
  return syntaxWordsOf(directive).filter((word) => !placeholders.includes(word));
}

export function withoutSign(word: string): string {
  return word.replace(/^[+-]/, "");
}

/** Strips the directive's name from a default: "Timeout 60" gives "60". */
export function withoutName(value: string, name: string): string {
  const starts = value.toLowerCase().startsWith(`${name.toLowerCase()} `) || value === name;
  return starts ? value.slice(name.length).trim() : value;
}

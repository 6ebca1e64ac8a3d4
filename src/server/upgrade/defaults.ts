// Judges the defaults that the manuals state: whether one has changed, and whether one does
// anything. A default is often a sentence, or has a remark beside its value.
import { isEquivalentDefault } from "../../read/manual/fields.js";
import { withoutName } from "../values.js";

const NOTHING = /^(none|unset|disabled)\b/i;
/** Matches the parts of a default that no rewording changes. */
const NUMBER_OR_SWITCH = /\b(\d+|on|off)\b/gi;

/** Returns whether a default has another value, and was not only reworded, or stated at last. */
export function hasDefaultChanged(old: string, now: string, name: string): boolean {
  if (old === "" || now === "") return false;
  const [before = "", after = ""] = [old, now].map((text) => valueOf(text, name));
  if (NOTHING.test(before) || NOTHING.test(after)) {
    return NOTHING.test(before) !== NOTHING.test(after);
  }
  if (!isSentence(old, name) && !isSentence(now, name)) {
    const [a = "", b = ""] = [before, after].map((value) => `${name} ${value}`);
    return !isEquivalentDefault(old, now, name) && !isEquivalentDefault(a, b, name);
  }
  const [a, b] = [before, after].map((text) => text.toLowerCase().match(NUMBER_OR_SWITCH)?.join());
  return a !== undefined && b !== undefined && a !== b;
}

/** Returns whether a default turns something on or sets a limit, as "Off" and "None" do not. */
export function defaultActs(text: string, name: string): boolean {
  const value = valueOf(text, name);
  return !isSentence(text, name) && !NOTHING.test(value) && !/^(off|0|default|)$/i.test(value);
}

/** Strips the name and the remarks from a default: "Wait 60 (a minute)" gives "60". */
function valueOf(text: string, name: string): string {
  const value = withoutName(text, name).replace(/ \([^)]*\)|\[\*\]| - .*/g, "");
  return value.replace(/^["']|["']$/g, "").trim();
}

/** Returns whether a default is in words, such as "See usage for details". */
function isSentence(text: string, name: string): boolean {
  return withoutName(text, name) === text && /\b[a-z]{2,} [a-z]{2,}\b/i.test(valueOf(text, name));
}

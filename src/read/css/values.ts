// Parses CSS values: variables, colours and lengths.
import type * as Culori from "culori";
import { loadLibrary } from "../../base/package.js";

const PIXELS_PER_UNIT: Partial<Record<string, number>> = {
  "": 1,
  px: 1,
  pt: 4 / 3,
  pc: 16,
  mm: 96 / 25.4,
  cm: 96 / 2.54,
  in: 96,
  q: 96 / 101.6,
};
/** Variables can form a cycle or double at each step, so a value that needs this many is unset. */
const MAX_SUBSTITUTIONS = 50;
/** Variables can also double from each element to its child, so a value this long is unset too. */
const MAX_SUBSTITUTED_LENGTH = 100_000;

/**
 * Adds the variables (`--name`) that an element declares to those that it inherits, in `style`. A
 * variable that uses another takes that one's value here, whatever a descendant makes of it.
 */
export function setVariables(
  declarations: ReadonlyMap<string, string>,
  style: Partial<Record<string, string>>,
): void {
  const declared = [...declarations].filter(
    ([name, value]) => name.startsWith("--") && !/^(inherit|unset|revert)$/i.test(value),
  );
  // All are set first, since a variable may use one that is declared after it.
  for (const [name, value] of declared) style[name] = /^initial$/i.test(value) ? undefined : value;
  for (const [name] of declared) {
    style[name] &&= substituteVariables(style[name], (other) => style[other]);
  }
}

/**
 * Replaces each `var()` with its value or default, and each `light-dark()` with its light colour.
 * Returns `undefined` if a variable has neither a value nor a default.
 */
export function substituteVariables(
  original: string,
  lookUp: (name: string) => string | undefined,
): string | undefined {
  let value = original;
  for (let count = 0; count < MAX_SUBSTITUTIONS; count++) {
    const call = /\b(var|light-dark)\(/i.exec(value);
    if (!call) return value;
    const [opening] = call;
    const start = call.index + opening.length;
    const { first, rest, end } = argumentsAt(value, start);
    const replacement = /^var/i.test(opening) ? (lookUp(first) ?? rest) : first;
    if (replacement === undefined) return undefined;
    value = value.slice(0, call.index) + replacement + value.slice(end);
    if (value.length > MAX_SUBSTITUTED_LENGTH) break;
  }
  return undefined;
}

/** Splits a call's arguments, from `start`, at the first comma. `end` is just past the ")". */
function argumentsAt(
  text: string,
  start: number,
): { first: string; rest: string | undefined; end: number } {
  let comma: number | undefined;
  let end = start;
  for (let depth = 0; end < text.length && (text[end] !== ")" || depth > 0); end++) {
    if (text[end] === "(") depth++;
    if (text[end] === ")") depth--;
    if (text[end] === "," && depth === 0) comma ??= end;
  }
  const rest = comma === undefined ? undefined : text.slice(comma + 1, end).trim();
  return { first: text.slice(start, comma ?? end).trim(), rest, end: end + 1 };
}

/**
 * Converts any CSS colour into a form that svg-to-pdfkit reads: `#rgb`, `#rrggbb`, `rgba()` with
 * whole channels, or "none" if it is transparent. Returns `undefined` if it is not a colour.
 */
export function plainColor(value: string): string | undefined {
  if (/^#([\da-f]{3}){1,2}$/i.test(value)) return value;
  const color = loadLibrary<typeof Culori>("culori").rgb(value.toLowerCase());
  if (!color) return undefined;
  const { r, g, b, alpha = 1 } = color;
  const channels = [r, g, b].map((share) => Math.round(255 * Math.min(1, Math.max(0, share))));
  return alpha === 0 ? "none" : `rgba(${channels.join()},${alpha.toFixed(3)})`;
}

/**
 * Converts a CSS length to pixels, or returns `undefined` if it cannot. `em` and `rem` are the font
 * sizes of the element and of the root, and `percentBase` is the length of 100%. NaN refuses "%".
 */
export function pixelsOf(value = "", em = 16, percentBase = NaN, rem = 16): number | undefined {
  const [, count, unit = ""] =
    /^\s*([-+]?[\d.]+(?:e[-+]?\d+)?)([a-z]*|%)\s*$/i.exec(value.toLowerCase()) ?? [];
  const scale =
    { em, rem, ex: em / 2, "%": percentBase / 100 }[unit] ?? PIXELS_PER_UNIT[unit] ?? NaN;
  const pixels = Number(count) * scale;
  return Number.isFinite(pixels) ? pixels : undefined;
}

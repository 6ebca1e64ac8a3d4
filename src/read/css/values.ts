// CSS values, in the plain forms that the converter reads.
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
/** Custom properties can refer to each other in a circle, or double at each step. */
const MAX_SUBSTITUTIONS = 50;

/** With `var()` and `light-dark()` replaced. Nothing if a variable has no value. */
export function substituteVariables(
  original: string,
  lookUp: (name: string) => string | undefined,
): string | undefined {
  let value = original;
  for (let count = 0; count < MAX_SUBSTITUTIONS; count++) {
    const call = /\b(var|light-dark)\(/.exec(value);
    if (!call) return value;
    const start = call.index + call[0].length;
    const { first, rest, end } = argumentsAt(value, start);
    const replacement = call[1] === "var" ? (lookUp(first) ?? rest) : first;
    if (replacement === undefined) return undefined;
    value = value.slice(0, call.index) + replacement + value.slice(end);
  }
  return undefined;
}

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

/** Any CSS colour as `rgba()` of whole numbers, or "none" if it is transparent. */
export function plainColor(value: string): string | undefined {
  if (/^#([\da-f]{3}){1,2}$/i.test(value)) return value;
  const color = loadLibrary<typeof Culori>("culori").rgb(value.toLowerCase());
  if (!color) return undefined;
  const { r, g, b, alpha = 1 } = color;
  const channels = [r, g, b].map((share) => Math.round(255 * Math.min(1, Math.max(0, share))));
  return alpha === 0 ? "none" : `rgba(${channels.join()},${alpha.toFixed(3)})`;
}

/** A length in pixels. `whole` is what a percentage is of. */
export function pixelsOf(value = "", em = 16, percentBase = NaN, rem = 16): number | undefined {
  const [, count, unit = ""] =
    /^\s*([-+]?[\d.]+(?:e[-+]?\d+)?)([a-z]*|%)\s*$/i.exec(value.toLowerCase()) ?? [];
  const scale =
    { em, rem, ex: em / 2, "%": percentBase / 100 }[unit] ?? PIXELS_PER_UNIT[unit] ?? NaN;
  const pixels = Number(count) * scale;
  return Number.isFinite(pixels) ? pixels : undefined;
}

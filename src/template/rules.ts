// Builds the rules for the kinds of value in a template, from which schema.ts is composed.
import * as v from "valibot";
import { type Paper, PAPER_PATTERN, parsePaper, POINTS_PER_UNIT } from "../base/paper.js";

/** A rule is a valibot check and the matching JSON Schema. `T` is the type of a checked value. */
export interface Rule<T = unknown> {
  check: v.GenericSchema<unknown, T>;
  json: Record<string, unknown>;
}

export type ValueOf<R> = R extends Rule<infer T> ? T : never;

/** Matches a length such as "20mm", "1.5 in" or "12", and captures the number and the unit. */
const LENGTH = /^\s*(\d+(?:\.\d+)?) ?(pt|mm|cm|in|)\s*$/i;
const QUOTED_NUMBER = /^\s*\d+(\.\d+)?\s*$/;

/** Returns a check that first converts a string with `read`, so that "12" can pass as 12. */
function lenient<T>(read: (input: string) => unknown, check: Rule<T>["check"]): Rule<T>["check"] {
  return v.pipe(
    v.unknown(),
    v.transform((value) => (typeof value === "string" ? read(value) : value)),
    check,
  );
}

function inRange(min: number, max: number, message: string): Rule<number>["check"] {
  return v.pipe(v.number(message), v.minValue(min, message), v.maxValue(max, message));
}

/** Accepts a number in a range, which may be written in quotes. */
export function between(min: number, max: number, message: string): Rule<number> {
  const toNumber = (input: string): unknown => (QUOTED_NUMBER.test(input) ? Number(input) : input);
  const pattern = QUOTED_NUMBER.source;
  return {
    check: lenient(toNumber, inRange(min, max, message)),
    json: { type: ["number", "string"], minimum: min, maximum: max, pattern },
  };
}

/** Accepts a length in a range of points, as a number or with a unit, and gives it in points. */
export function length(min: number, max: number): Rule<number> {
  const toPoints = (input: string): unknown => {
    const [, count, unit] = LENGTH.exec(input) ?? [];
    return unit === undefined
      ? input
      : Number(count) * POINTS_PER_UNIT[unit.toLowerCase() || "pt"]!;
  };
  const message = `must be ${min} to ${max} points, as a number or a length such as "20mm"`;
  const pattern = anyCase(LENGTH.source);
  return {
    check: lenient(toPoints, inRange(min, max, message)),
    json: { type: ["number", "string"], minimum: min, maximum: max, pattern },
  };
}

/** Accepts the name or the size of a paper, and gives its width and height in points. */
export const paperSize: Rule<Paper> = {
  check: v.pipe(
    v.string(),
    v.transform(parsePaper),
    v.object({ width: v.number(), height: v.number() }),
  ),
  json: {
    type: "string",
    pattern: anyCase(PAPER_PATTERN),
    examples: ["a4", "a5", "letter", "6x9", "170x240mm"],
  },
};

/** Makes a pattern ignore case, as JSON Schema has no flags: `mm` becomes `[mM][mM]`. */
function anyCase(pattern: string): string {
  return pattern.replace(/(?<!\\)[a-z]/g, (letter) => `[${letter}${letter.toUpperCase()}]`);
}

/** Accepts a key of `meanings` in any letter case, and gives that key's value. */
export function keyword<const T>(meanings: Record<string, T>, message: string): Rule<T> {
  const words = Object.keys(meanings);
  return {
    check: lenient(
      (input) => input.trim().toLowerCase(),
      v.pipe(
        v.picklist(words, message),
        v.transform((word) => meanings[word]!),
      ),
    ),
    json: { type: "string", pattern: anyCase(`^(${words.join("|")})$`), examples: words },
  };
}

/** Accepts what either rule accepts. If both fail, only `message` is reported. */
export function either<A, B>(rules: [Rule<A>, Rule<B>], message: string): Rule<A | B> {
  const check = v.pipe(
    v.unknown(),
    v.rawTransform(({ dataset, addIssue, NEVER }) => {
      const result = rules
        .map((rule: Rule<A | B>) => v.safeParse(rule.check, dataset.value))
        .find((attempt) => attempt.success);
      if (!result) addIssue({ message });
      return result ? result.output : NEVER;
    }),
  );
  return { check, json: { anyOf: rules.map(({ json }) => json) } };
}

/** Accepts true or false, which may be written in quotes. */
export const flag = either(
  [{ check: v.boolean(), json: { type: "boolean" } }, keyword({ true: true, false: false }, "")],
  "must be true or false",
);

/** Accepts only false, which may be in quotes. It has no message, so use it inside `either`. */
export const off = either(
  [{ check: v.literal(false), json: { const: false } }, keyword({ false: false }, "")],
  "",
);

/** Accepts any string, or only those that match `pattern`. */
export function string(message: string, pattern?: RegExp): Rule<string> {
  const check = pattern ? v.pipe(v.string(message), v.regex(pattern, message)) : v.string(message);
  return { check, json: { type: "string", pattern: pattern?.source } };
}

/** Accepts text in which each placeholder, such as `{title}`, is one of `placeholders`. */
export function textUsing(...placeholders: string[]): Rule<string> {
  const usesKnown = (value: string): boolean =>
    [...value.matchAll(/\{(\w+)\}/g)].every((match) => placeholders.includes(match[1]!));
  const known = placeholders.map((name) => `{${name}}`);
  return {
    check: v.pipe(v.string("must be text"), v.check(usesKnown, `may use only ${known.join(", ")}`)),
    json: { type: "string", examples: known },
  };
}

export function listOf<T>({ check, json }: Rule<T>, message: string): Rule<T[]> {
  return { check: v.array(check, message), json: { type: "array", items: json } };
}

type Keys = Record<string, [rule: Rule, description: string]>;

/** The type of an object that passes `group`. Its keys are optional unless they are `Required`. */
type Group<K extends Keys, Required extends keyof K> = {
  [Name in keyof K]?: ValueOf<K[Name][0]>;
} & { [Name in Required]: ValueOf<K[Name][0]> };

/** Accepts an object with the given keys and no others. Keys not in `required` are optional. */
export function group<K extends Keys, Required extends keyof K & string = never>(
  keys: K,
  { required = [], ifMissing = "" }: { required?: Required[]; ifMissing?: string } = {},
): Rule<Group<K, NoInfer<Required>>> {
  const entries = Object.entries(keys);
  // For an unknown key, valibot says that it expected "never".
  const message = (issue: v.BaseIssue<unknown>): string =>
    issue.expected === "never"
      ? `is not a known key; the keys here are ${Object.keys(keys).join(", ")}`
      : "must be an object";
  const checks = Object.fromEntries(
    entries.map(([name, [{ check }]]) => [name, v.optional(check)]),
  );
  const properties = Object.fromEntries(
    entries.map(([name, [{ json }, description]]) => [name, { description, ...json }]),
  );
  return {
    check: v.pipe(
      v.custom((value) => !Array.isArray(value), "must be an object"),
      v.strictObject(checks, message),
      v.custom<Group<K, Required>>(
        (value) => required.every((name) => name in (value as object)),
        ifMissing,
      ),
    ),
    json: {
      type: "object",
      properties,
      required: required.length > 0 ? required : undefined,
      additionalProperties: false,
    },
  };
}

/** Returns keys for `group` that all share one rule, each with its own description. */
export function keysWithRule<T, Name extends string>(
  rule: Rule<T>,
  descriptions: Record<Name, string>,
): Record<Name, [Rule<T>, string]> {
  const entries = Object.entries(descriptions).map(([name, text]) => [name, [rule, text]]);
  return Object.fromEntries(entries) as Record<Name, [Rule<T>, string]>;
}

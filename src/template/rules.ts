// The kinds of value in a template. Each is both a check and its own piece of the JSON Schema.
import * as v from "valibot";

export interface Rule {
  check: v.GenericSchema<unknown, unknown>;
  json: Record<string, unknown>;
}

const POINTS_PER_UNIT: Record<string, number> = {
  "": 1,
  pt: 1,
  mm: 72 / 25.4,
  cm: 72 / 2.54,
  in: 72,
};
const LENGTH = /^\s*(\d+(?:\.\d+)?) ?(pt|mm|cm|in|)\s*$/i;
const QUOTED_NUMBER = /^\s*\d+(\.\d+)?\s*$/;

/** Checks a value after text in it has been read as what it means. */
function lenient(read: (written: string) => unknown, check: v.GenericSchema): Rule["check"] {
  return v.pipe(
    v.unknown(),
    v.transform((value) => (typeof value === "string" ? read(value) : value)),
    check,
  );
}

function inRange(least: number, most: number, message: string): v.GenericSchema {
  return v.pipe(v.number(message), v.minValue(least, message), v.maxValue(most, message));
}

export function between(least: number, most: number, message: string): Rule {
  return {
    check: lenient(
      (written) => (QUOTED_NUMBER.test(written) ? Number(written) : written),
      inRange(least, most, message),
    ),
    json: {
      type: ["number", "string"],
      minimum: least,
      maximum: most,
      pattern: QUOTED_NUMBER.source,
    },
  };
}

export function length(least: number, most: number): Rule {
  const toPoints = (written: string): unknown => {
    const [, count, unit] = LENGTH.exec(written) ?? [];
    return unit === undefined ? written : Number(count) * POINTS_PER_UNIT[unit.toLowerCase()]!;
  };
  const message = `must be ${least} to ${most} points, as a number or a length such as "20mm"`;
  return {
    check: lenient(toPoints, inRange(least, most, message)),
    json: {
      type: ["number", "string"],
      minimum: least,
      maximum: most,
      pattern: anyCase(LENGTH.source),
    },
  };
}

/** A JSON Schema's pattern has no flags. */
function anyCase(pattern: string): string {
  return pattern.replace(/(?<!\\)[a-z]/g, (letter) => `[${letter}${letter.toUpperCase()}]`);
}

/** One of some words in any letter case, each standing for a value. */
export function keyword(meanings: Record<string, unknown>, message: string): Rule {
  const words = Object.keys(meanings);
  return {
    check: lenient(
      (written) => written.trim().toLowerCase(),
      v.pipe(
        v.picklist(words, message),
        v.transform((word) => meanings[word]),
      ),
    ),
    json: { type: "string", pattern: anyCase(`^(${words.join("|")})$`), examples: words },
  };
}

export function either(rules: Rule[], message: string): Rule {
  const check = v.pipe(
    v.unknown(),
    v.rawTransform(({ dataset, addIssue, NEVER }) => {
      const result = rules
        .map((rule) => v.safeParse(rule.check, dataset.value))
        .find(({ success }) => success);
      if (!result) addIssue({ message });
      return result ? result.output : NEVER;
    }),
  );
  return { check, json: { anyOf: rules.map(({ json }) => json) } };
}

export const flag = either(
  [{ check: v.boolean(), json: { type: "boolean" } }, keyword({ true: true, false: false }, "")],
  "must be true or false",
);

export const off = either(
  [{ check: v.literal(false), json: { const: false } }, keyword({ false: false }, "")],
  "",
);

export function string(message: string, pattern?: RegExp): Rule {
  const check = pattern ? v.pipe(v.string(message), v.regex(pattern, message)) : v.string(message);
  return { check, json: { type: "string", pattern: pattern?.source } };
}

export function text(...placeholders: string[]): Rule {
  const usesKnown = (value: string): boolean =>
    [...value.matchAll(/\{(\w+)\}/g)].every((match) => placeholders.includes(match[1]!));
  const known = placeholders.map((name) => `{${name}}`);
  return {
    check: v.pipe(v.string("must be text"), v.check(usesKnown, `may use only ${known.join(", ")}`)),
    json: { type: "string", examples: known },
  };
}

export function listOf({ check, json }: Rule, message: string): Rule {
  return { check: v.array(check, message), json: { type: "array", items: json } };
}

export type Keys = Record<string, [rule: Rule, description: string]>;

/** An object in which an unknown key is an error. */
export function group(keys: Keys, required: string[] = [], lacking = ""): Rule {
  const entries = Object.entries(keys);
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
      v.check((value) => required.every((name) => name in value), lacking),
    ),
    json: {
      type: "object",
      properties,
      required: required.length > 0 ? required : undefined,
      additionalProperties: false,
    },
  };
}

/** Keys that share one rule, each with its description. */
export function each(rule: Rule, descriptions: Record<string, string>): Keys {
  return Object.fromEntries(
    Object.entries(descriptions).map(([name, description]) => [name, [rule, description]]),
  );
}

// Checks the commands' options at run time. The library is also called from JavaScript, where no
// compiler has checked them.
import { closest } from "fastest-levenshtein";
import { inspect } from "node:util";
import * as v from "valibot";
import { CODES } from "../base/codes.js";
import { type Diagnostic, UsageError, warning } from "../base/diagnostic.js";
import { suggest } from "../base/nearest.js";
import { PAPER_CHOICES, parsePaper } from "../base/paper.js";
import { Log } from "../run/log.js";

/** A schema for each option. Its message completes the sentence "the option must be …". */
type Schemas = Record<string, v.GenericSchema>;

/** Whether a text is an absolute http or https URL. */
export function isBaseUrl(text: string): boolean {
  return /^https?:\/\//i.test(text) && URL.canParse(text);
}

const text = v.pipe(v.string(), v.excludes("\0"));
const flag = v.message(v.boolean(), "true or false");
const texts = v.message(v.array(text), "an array of strings");
const count = v.pipe(v.number(), v.integer(), v.minValue(1));
const stream = v.object({ write: v.function(), on: v.function() });
const output = v.message(v.union([text, stream]), "a path or a writable stream");
const string = v.message(text, "a string");

const COMMON: Schemas = {
  root: string,
  strict: flag,
  failOn: texts,
  signal: v.message(v.object({ throwIfAborted: v.function() }), "an AbortSignal"),
  onProgress: v.function("a function"),
  jobs: v.message(count, "a whole number, 1 or more"),
};

const PRINT: Schemas = {
  ...COMMON,
  template: string,
  paper: v.message(
    v.pipe(
      text,
      v.check((size) => parsePaper(size) !== undefined),
    ),
    PAPER_CHOICES,
  ),
  edition: v.picklist(["print", "screen"], "print or screen"),
  duplex: flag,
  watermark: string,
  cache: flag,
  cacheDir: string,
  baseUrl: v.message(v.pipe(text, v.check(isBaseUrl)), "an absolute http or https base URL"),
};

/** The options that each command accepts. */
const RULES = {
  page: {
    ...PRINT,
    files: texts,
    output,
    lang: string,
    since: string,
    onlyChanged: v.literal("sections", '"sections"'),
    redline: flag,
  },
  book: {
    ...PRINT,
    output,
    lang: string,
    only: texts,
    config: string,
    modules: v.message(v.union([text, v.array(text)]), "a string or an array of strings"),
    cover: v.message(v.union([text, v.literal(false)]), "a string or false"),
    volumes: v.message(v.pipe(count, v.maxValue(999)), "a whole number from 1 to 999"),
    append: texts,
    since: string,
    onlyChanged: v.union([v.boolean(), v.literal("sections")], 'true, false or "sections"'),
    redline: flag,
  },
  release: { ...PRINT, output: string, langs: texts, keepGoing: flag, allowRemovals: flag },
  check: {
    ...COMMON,
    files: texts,
    langs: texts,
    since: string,
    staged: flag,
    cache: flag,
    cacheDir: string,
  },
};

/** The options that make sense only with `since`, each with its flag on the command line. */
const OPTIONS_NEEDING_SINCE = { onlyChanged: "--only-changed", redline: "--redline" };

/**
 * Checks a command's options, drops those that are `null` or `undefined`, and opens its log. A
 * wrong value throws a `UsageError`. An unknown name is only a warning, since programs may pass
 * spare keys.
 */
export function beginCommand<T extends object>(
  command: keyof typeof RULES,
  rawOptions: T,
): { options: T; log: Log } {
  if (typeof rawOptions !== "object" || rawOptions === null || Array.isArray(rawOptions)) {
    throw new UsageError(
      `the options of ${command}() must be an object, not ${formatValue(rawOptions)}`,
    );
  }
  const rules: Schemas = RULES[command];
  const options: Record<string, unknown> = {};
  const warnings: Diagnostic[] = [];
  for (const [name, value] of Object.entries(rawOptions)) {
    if (value === undefined || value === null) continue;
    const rule = Object.hasOwn(rules, name) ? rules[name] : undefined;
    if (!rule) {
      const nearest = closest(name, Object.keys(rules));
      const message = `${command}() ignores the unknown option "${name}"; the nearest is "${nearest}"`;
      warnings.push(warning("unknown-option", message));
      continue;
    }
    const expected = v.safeParse(rule, value).issues?.[0].message;
    if (expected) {
      throw new UsageError(`the option "${name}" must be ${expected}, not ${formatValue(value)}`);
    }
    options[name] = value;
  }
  for (const [name, cliFlag] of Object.entries(OPTIONS_NEEDING_SINCE)) {
    if (options[name] && options.since === undefined) {
      throw new UsageError(`"${name}" (${cliFlag}) needs "since" (--since)`);
    }
  }
  refuseUnknownCodes((options.failOn ?? []) as string[]);
  return { options: options as T, log: new Log(options, warnings) };
}

function refuseUnknownCodes(codes: string[]): void {
  const known: readonly string[] = CODES;
  const unknown = codes.find((code) => !known.includes(code));
  if (unknown === undefined) return;
  throw new UsageError(
    `no diagnostic has the code "${unknown}"${suggest(closest(unknown, known))}`,
  );
}

function formatValue(value: unknown): string {
  return inspect(value, { depth: 0, breakLength: Infinity, maxStringLength: 200 });
}

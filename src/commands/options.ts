// Checks the commands' options at run time, since no compiler checks a JavaScript caller's.
import { closest } from "fastest-levenshtein";
import { inspect } from "node:util";
import * as v from "valibot";
import { CODES, ERROR_CODES } from "../base/codes.js";
import { type Diagnostic, UsageError, warning } from "../base/diagnostic.js";
import { suggest } from "../base/nearest.js";
import { PAPER_CHOICES, parsePaper } from "../base/paper.js";
import { Log } from "../run/log.js";

/** A schema for each option. Its message completes the sentence "the option must be …". */
type Schemas = Record<string, v.GenericSchema>;

export function isBaseUrl(url: string): boolean {
  return /^https?:\/\//i.test(url) && URL.canParse(url);
}

const isPaper = (size: string): boolean => parsePaper(size) !== undefined;

/** A string with no NUL character, and as yet no message. */
const rawString = v.pipe(v.string(), v.excludes("\0"));
const boolean = v.message(v.boolean(), "true or false");
const strings = v.message(v.array(rawString), "an array of strings");
const count = v.pipe(v.number(), v.integer(), v.minValue(1));
const stream = v.object({ write: v.function(), on: v.function() });
const output = v.message(v.union([rawString, stream]), "a path or a writable stream");
const string = v.message(rawString, "a string");

const COMMON: Schemas = {
  root: string,
  strict: boolean,
  failOn: strings,
  signal: v.message(v.object({ throwIfAborted: v.function() }), "an AbortSignal"),
  onProgress: v.function("a function"),
  jobs: v.message(count, "a whole number, 1 or more"),
};

const PRINT: Schemas = {
  ...COMMON,
  template: string,
  paper: v.message(v.pipe(rawString, v.check(isPaper)), PAPER_CHOICES),
  edition: v.picklist(["print", "screen"], "print or screen"),
  duplex: boolean,
  watermark: string,
  cache: boolean,
  cacheDir: string,
  baseUrl: v.message(v.pipe(rawString, v.check(isBaseUrl)), "an absolute http or https base URL"),
};

const COMMAND_SCHEMAS = {
  page: {
    ...PRINT,
    files: strings,
    output,
    lang: string,
    since: string,
    onlyChanged: v.literal("sections", '"sections"'),
    redline: boolean,
  },
  book: {
    ...PRINT,
    output,
    lang: string,
    only: strings,
    config: string,
    modules: v.message(v.union([rawString, v.array(rawString)]), "a string or an array of strings"),
    cover: v.message(v.union([rawString, v.literal(false)]), "a string or false"),
    volumes: v.message(v.pipe(count, v.maxValue(999)), "a whole number from 1 to 999"),
    append: strings,
    since: string,
    onlyChanged: v.union([v.boolean(), v.literal("sections")], 'true, false or "sections"'),
    redline: boolean,
  },
  release: { ...PRINT, output: string, langs: strings, keepGoing: boolean, allowRemovals: boolean },
  check: {
    ...COMMON,
    files: strings,
    langs: strings,
    since: string,
    staged: boolean,
    transaction: string,
    warnOnly: strings,
    cache: boolean,
    cacheDir: string,
  },
};

/** The options that make sense only with `since`, each with its flag on the command line. */
const OPTIONS_NEEDING_SINCE = { onlyChanged: "--only-changed", redline: "--redline" };

/**
 * Checks a command's options, drops the `null` and `undefined` values, and opens its log. A wrong
 * value throws a `UsageError`. An unknown name only warns, since programs may pass spare keys.
 */
export function beginCommand<T extends object>(
  command: keyof typeof COMMAND_SCHEMAS,
  rawOptions: T,
): { options: T; log: Log } {
  if (typeof rawOptions !== "object" || rawOptions === null || Array.isArray(rawOptions)) {
    throw new UsageError(
      `the options of ${command}() must be an object, not ${formatValue(rawOptions)}`,
    );
  }
  const schemas: Schemas = COMMAND_SCHEMAS[command];
  const options: Record<string, unknown> = {};
  const warnings: Diagnostic[] = [];
  for (const [name, value] of Object.entries(rawOptions)) {
    if (value === undefined || value === null) continue;
    const schema = Object.hasOwn(schemas, name) ? schemas[name] : undefined;
    if (!schema) {
      const nearest = closest(name, Object.keys(schemas));
      const message = `${command}() ignores the unknown option "${name}"; the nearest is "${nearest}"`;
      warnings.push(warning("unknown-option", message));
      continue;
    }
    const expected = v.safeParse(schema, value).issues?.[0].message;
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
  checkCodes((options.failOn ?? []) as string[], (options.warnOnly ?? []) as string[]);
  return { options: options as T, log: new Log(options, warnings) };
}

function checkCodes(failOn: string[], warnOnly: string[]): void {
  const known: readonly string[] = CODES;
  const unknown = [...failOn, ...warnOnly].find((code) => !known.includes(code));
  if (unknown !== undefined) {
    throw new UsageError(
      `no diagnostic has the code "${unknown}"${suggest(closest(unknown, known))}`,
    );
  }
  for (const code of warnOnly) {
    if (ERROR_CODES.includes(code)) {
      throw new UsageError(`"${code}" is an error, which always fails`);
    }
    if (failOn.includes(code)) {
      throw new UsageError(`"${code}" is in both --fail-on and --warn-only`);
    }
  }
}

function formatValue(value: unknown): string {
  return inspect(value, { depth: 0, breakLength: Infinity, maxStringLength: 200 });
}

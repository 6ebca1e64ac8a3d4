// The library is also called from JavaScript, where no compiler has checked the options.
import { inspect } from "node:util";
import { closest } from "fastest-levenshtein";
import { type Diagnostic, UsageError, warning } from "../base/diagnostic.js";
import { Log } from "../run/log.js";

interface Rule {
  wanted: string;
  accepts: (value: unknown) => boolean;
}

function isText(value: unknown): value is string {
  return typeof value === "string" && !value.includes("\0");
}

export function isBaseUrl(text: string): boolean {
  return /^https?:\/\//i.test(text) && URL.canParse(text);
}

function hasMethod(value: unknown, name: string): boolean {
  return typeof (value as Record<string, unknown>)[name] === "function";
}

function oneOf(...choices: string[]): Rule {
  return { wanted: choices.join(" or "), accepts: (value) => choices.includes(value as string) };
}

const text: Rule = { wanted: "a string", accepts: isText };
const flag: Rule = { wanted: "true or false", accepts: (value) => typeof value === "boolean" };
const texts: Rule = {
  wanted: "an array of strings",
  accepts: (value) => Array.isArray(value) && value.every(isText),
};
const count: Rule = {
  wanted: "a whole number, 1 or more",
  accepts: (value) => Number.isInteger(value) && (value as number) >= 1,
};
const pathOrStream: Rule = {
  wanted: "a path or a writable stream",
  accepts: (value) => isText(value) || (hasMethod(value, "write") && hasMethod(value, "on")),
};

const COMMON: Record<string, Rule> = {
  root: text,
  strict: flag,
  signal: { wanted: "an AbortSignal", accepts: (value) => hasMethod(value, "throwIfAborted") },
  onProgress: { wanted: "a function", accepts: (value) => typeof value === "function" },
  jobs: count,
};

const PRINT: Record<string, Rule> = {
  ...COMMON,
  template: text,
  paper: oneOf("a4", "letter"),
  edition: oneOf("print", "screen"),
  duplex: flag,
  watermark: text,
  cache: flag,
  cacheDir: text,
  baseUrl: {
    wanted: "an absolute http or https base URL",
    accepts: (value) => isText(value) && isBaseUrl(value),
  },
};

const RULES = {
  page: { ...PRINT, files: texts, output: pathOrStream, lang: text, since: text, redline: flag },
  book: {
    ...PRINT,
    output: pathOrStream,
    lang: text,
    only: texts,
    modules: {
      wanted: "a string or an array of strings",
      accepts: (value: unknown) => isText(value) || texts.accepts(value),
    },
    cover: text,
    volumes: {
      wanted: "a whole number from 1 to 999",
      accepts: (value: unknown) => count.accepts(value) && (value as number) < 1000,
    },
    append: texts,
    since: text,
    onlyChanged: {
      wanted: 'true, false or "sections"',
      accepts: (value: unknown) => value === "sections" || flag.accepts(value),
    },
    redline: flag,
  },
  release: { ...PRINT, output: text, langs: texts, keepGoing: flag, allowRemovals: flag },
  check: { ...COMMON, files: texts, langs: texts },
};

const NEED_SINCE = { onlyChanged: "--only-changed", redline: "--redline" };

/**
 * Checks a command's options, drops those that are `null`, and opens its log. A wrong value is a
 * `UsageError`. An unknown name is only a warning, since programs may pass spare keys.
 */
export function begin<T extends object>(
  command: keyof typeof RULES,
  given: T,
): { options: T; log: Log } {
  if (typeof given !== "object" || given === null || Array.isArray(given)) {
    throw new UsageError(`the options of ${command}() must be an object, not ${shown(given)}`);
  }
  const rules: Record<string, Rule> = RULES[command];
  const options: Record<string, unknown> = {};
  const warnings: Diagnostic[] = [];
  for (const [name, value] of Object.entries(given)) {
    if (value === undefined || value === null) continue;
    const rule = Object.hasOwn(rules, name) ? rules[name] : undefined;
    if (!rule) {
      const nearest = closest(name, Object.keys(rules));
      const message = `${command}() ignores the unknown option "${name}"; the nearest is "${nearest}"`;
      warnings.push(warning("unknown-option", message));
    } else if (rule.accepts(value)) options[name] = value;
    else throw new UsageError(`the option "${name}" must be ${rule.wanted}, not ${shown(value)}`);
  }
  for (const [name, written] of Object.entries(NEED_SINCE)) {
    if (options[name] && options.since === undefined) {
      throw new UsageError(`"${name}" (${written}) needs "since" (--since)`);
    }
  }
  return { options: options as T, log: new Log(options, warnings) };
}

function shown(value: unknown): string {
  return inspect(value, { depth: 0, breakLength: Infinity, maxStringLength: 200 });
}

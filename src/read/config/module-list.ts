// Reads the list of a server's modules for `--modules`. The list may mix the output of `httpd -M`
// and `httpd -l`, a configuration, and plain names.
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import {
  causeOf,
  InputError,
  type DiagnosticPosition,
  type Report,
} from "../../base/diagnostic.js";
import { decodePlainText } from "../source/encoding.js";
import type { OnInput } from "../source/sandbox.js";
import { readConfiguration } from "./configuration.js";
import type { NamedModule } from "./module-names.js";
import { type ConfigLine, linesOf } from "./syntax.js";

/** Matches the name in a line of `httpd -M`, such as `ssl_module (shared)`. */
const HTTPD_M_ENTRY = /^\w+(?=\s+\((?:static|shared)\)$)/;
const HEADING = /^(Loaded Modules:|Compiled in modules:|Syntax OK)$/;
/** Matches what httpd prints beside its list, such as "AH00558: …" or "[Mon …] [warn] …". */
const LOG_MESSAGE = /^(AH\d+:|\[|[\w./-]+: )/;
/** Matches a line that shows the text to be a configuration. */
const CONFIGURATION_LINE = /^(LoadModule\s|Include(Optional)?\s|<)/i;
/** Matches a capitalised word with arguments, such as `Listen 80`. */
const DIRECTIVE = /^[A-Z][a-z]\w*\s/;
const NAME = /^[\w.-]+$/;
const PLAINLY_A_MODULE = /^mod_|(_module|\.c|\.so)$/;
/** The placeholder file name for a list that was given as text. */
const NO_FILE = "-";

/** Returns the modules in a list. `input` is a file's path, or the text, whole or in lines. */
export function readModuleList(
  input: string | readonly string[],
  onInput: OnInput,
  report: Report,
): NamedModule[] {
  const file = typeof input === "string" && isPath(input) ? path.resolve(input) : undefined;
  if (file) onInput(file);
  const text = file ? textOfFile(file) : [input].flat().join("\n");
  const lines = [...linesOf(text, file ?? NO_FILE)].filter((line) => !HEADING.test(line.text));
  const list = lines.some((line) => CONFIGURATION_LINE.test(line.text))
    ? modulesInConfiguration(lines, file ?? NO_FILE, { onInput, report })
    : modulesInList(lines);
  if (list.length === 0) {
    const message = "the list of modules is empty; did the command that makes it fail?";
    throw new InputError("modules", message, file ? { file } : {});
  }
  return list.map((module) => ({ ...module, at: reportablePosition(module.at) }));
}

/**
 * Guesses whether the input is a path. Even if no such file exists, a single word counts if it has
 * a slash, or an extension other than a module's `.c` or `.so`.
 */
function isPath(input: string): boolean {
  return (
    existsSync(input) || path.isAbsolute(input) || /^\S*([/\\]\S*|\.(?!c$|so$)\w+)$/.test(input)
  );
}

function reportablePosition(at: DiagnosticPosition): DiagnosticPosition {
  return at.file === NO_FILE ? {} : at;
}

/**
 * Returns the modules that a configuration loads, and any that are listed by name among its lines.
 * The listed modules count as compiled in.
 */
function modulesInConfiguration(
  lines: ConfigLine[],
  file: string,
  options: { onInput: OnInput; report: Report },
): NamedModule[] {
  // Every directive has an argument, so a word that stands alone is a name.
  const isListed = (line: ConfigLine): boolean => {
    const names = wordsIn(line).map(({ name }) => name);
    if (names.length === 1) return NAME.test(names[0]!);
    return names.every((name) => PLAINLY_A_MODULE.test(name));
  };
  const listed = lines.filter(isListed).flatMap(wordsIn);
  const compiledIn = listed.length > 0 ? listed.map(({ name }) => name) : undefined;
  const rest = lines.filter((line) => !isListed(line) && !LOG_MESSAGE.test(line.text));
  return [...listed, ...readConfiguration(file, { ...options, compiledIn }, rest).loaded];
}

/** Returns the modules in plain names, or in the output of `httpd -M` or `httpd -l`. */
function modulesInList(lines: ConfigLine[]): NamedModule[] {
  const isFromHttpd = lines.some(({ text }) => HTTPD_M_ENTRY.test(text) || text.endsWith(".c"));
  const areNames = (line: ConfigLine): boolean =>
    !DIRECTIVE.test(line.text) && wordsIn(line).every(({ name }) => NAME.test(name));
  const stray = lines.find((line) => !areNames(line));
  // A stray line is no fault in httpd's own output, which may have warnings beside the list.
  if (!stray || isFromHttpd) return lines.filter(areNames).flatMap(wordsIn);
  // The message does not quote the line, which may be from a configuration and hold a secret.
  const message =
    "this line has a word that is no module's name; give the output of httpd -M, a configuration or names";
  throw new InputError("modules", message, reportablePosition(stray.at));
}

/** Splits a line at spaces and commas into possible module names, each with its position. */
function wordsIn({ text, at }: ConfigLine): NamedModule[] {
  const names = HTTPD_M_ENTRY.exec(text)?.[0] ?? text.replace(/#.*/, "");
  return [...names.matchAll(/[^\s,]+/g)].map((match) => ({
    name: match[0],
    at: { ...at, column: at.column + match.index },
  }));
}

function textOfFile(file: string): string {
  try {
    return decodePlainText(readFileSync(file));
  } catch (thrown) {
    const message = `cannot read the list of modules: ${causeOf(thrown)}`;
    throw new InputError("modules", message, { file });
  }
}

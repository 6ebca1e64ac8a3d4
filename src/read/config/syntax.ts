// Splits the text of an httpd configuration into lines, words and statements, as httpd does.
import { InputError, type Position } from "../../base/diagnostic.js";
import { LIMITS } from "../../base/limits.js";

/** A logical line, joined with the lines that continue it. `at` is where it starts. */
export interface ConfigLine {
  text: string;
  at: Position;
}

const BLANK = " \t\f\v\r";
/** The backslash escapes that a word may have, by the quote around it ("" for none). */
const ESCAPES: Partial<Record<string, RegExp>> = {
  "": /\\(\\)/g,
  '"': /\\([\\"])/g,
  "'": /\\([\\'])/g,
};

/** Matches the end of a line. httpd itself does not take a carriage return alone for one. */
export const LINE_END = /\r{0,2}\n|\r/;

/** Yields the lines that are not blank or comments. A final `\` continues even a comment. */
export function* linesOf(text: string, file: string): Generator<ConfigLine> {
  const rawLines = text.split(LINE_END);
  for (let index = 0; index < rawLines.length; index++) {
    const line = index + 1;
    const pieces = [rawLines[index]!];
    // Drop each final backslash and take the next line too, which the outer loop then skips.
    while (pieces.at(-1)!.endsWith("\\") && index + 1 < rawLines.length) {
      pieces.push(pieces.pop()!.slice(0, -1), rawLines[++index]!);
    }
    const at = { file, line, column: Math.max(0, pieces[0]!.search(/\S/)) + 1 };
    const whole = pieces.join("");
    if (Buffer.byteLength(whole) > LIMITS.configLine) {
      throw new InputError("limit", "the line is longer than httpd allows", at);
    }
    const joined = whole.trim();
    if (joined !== "" && !joined.startsWith("#")) yield { text: joined, at };
  }
}

/**
 * Takes the lines of a section that has just started at `at`, up to its end. Only sections of the
 * same name need to be balanced in between.
 */
export function takeSection(name: string, lines: Iterator<ConfigLine>, at: Position): ConfigLine[] {
  const taken: ConfigLine[] = [];
  let depth = 1;
  for (let next = lines.next(); !next.done; next = lines.next()) {
    const { kind, name: other } = statementOf(next.value.text);
    if (other.toLowerCase() === name.toLowerCase()) {
      depth += { start: 1, end: -1, directive: 0 }[kind];
    }
    if (depth === 0) return taken;
    taken.push(next.value);
  }
  throw new InputError("config", "this section is not closed in its file", at);
}

/** Yields the words of a line: `a "b c" "d\"e"` gives `a`, `b c` and `d"e`. */
export function* wordsOf(text: string): Generator<string, undefined> {
  for (let at = 0; at < text.length; at++) {
    if (BLANK.includes(text[at]!)) continue;
    const quote = /["']/.test(text[at]!) ? text[at++] : undefined;
    const start = at;
    // Advance `at` to the word's end, stepping over escaped quotes and backslashes.
    for (; at < text.length && (quote ? text[at] !== quote : !BLANK.includes(text[at]!)); at++) {
      const next = text[at + 1];
      if (text[at] === "\\" && next !== undefined && (next === "\\" || next === quote)) at++;
    }
    yield text.slice(start, at).replace(ESCAPES[quote ?? ""]!, "$1");
  }
}

/** A parsed line: a directive, the `<Name …>` that starts a section, or its `</Name>`. */
export interface Statement {
  kind: "directive" | "start" | "end";
  name: string;
  /** The arguments as they are written, or the text that follows an end. */
  value: string;
  /** Whether the closing `>` is there. Always true for a directive. */
  isClosed: boolean;
}

export function statementOf(text: string): Statement {
  const [, opening = "", name = ""] = /^(<\/?)?\s*(\S*)/.exec(text)!;
  if (opening === "") {
    const value = text.slice(name.length).trim();
    return { kind: "directive", name: wordsOf(name).next().value ?? "", value, isClosed: true };
  }
  if (opening === "</") {
    const value = text.slice(text.indexOf(name, 2) + name.length).trim();
    return { kind: "end", name: name.replace(/>$/, ""), value, isClosed: name.endsWith(">") };
  }
  const end = text.lastIndexOf(">");
  const inside = text.slice(opening.length, end < 0 ? undefined : end).trim();
  const [sectionName = ""] = inside.split(/\s/, 1);
  const value = inside.slice(sectionName.length).trim();
  return { kind: "start", name: sectionName, value, isClosed: end >= 0 };
}

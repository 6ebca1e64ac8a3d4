// The lines and the words of a configuration, as httpd divides them.
import type { Position } from "../../base/diagnostic.js";

/** A directive, joined from its continued lines. It stands at its first. */
export interface ConfigLine {
  text: string;
  at: Position;
}

const BLANK = " \t\f\v\r";
/** By the quote that a word stands in. */
const ESCAPES: Partial<Record<string, RegExp>> = {
  "": /\\(\\)/g,
  '"': /\\([\\"])/g,
  "'": /\\([\\'])/g,
};

/** Without blank lines and comments. A comment is continued as any line is. */
export function* linesOf(text: string, file: string): Generator<ConfigLine> {
  const rawLines = text.split(/\r?\n/);
  for (let index = 0; index < rawLines.length; index++) {
    const line = index + 1;
    const pieces = [rawLines[index]!];
    while (pieces.at(-1)!.endsWith("\\") && index + 1 < rawLines.length) {
      pieces.push(pieces.pop()!.slice(0, -1), rawLines[++index]!);
    }
    const joined = pieces.join("").trim();
    if (joined === "" || joined.startsWith("#")) continue;
    yield { text: joined, at: { file, line, column: Math.max(0, pieces[0]!.search(/\S/)) + 1 } };
  }
}

/** A word in either kind of quotes may hold blanks, and its own quote after a backslash. */
export function* wordsOf(text: string): Generator<string, undefined> {
  for (let at = 0; at < text.length; at++) {
    if (BLANK.includes(text[at]!)) continue;
    const quote = /["']/.test(text[at]!) ? text[at++] : undefined;
    const start = at;
    for (; at < text.length && (quote ? text[at] !== quote : !BLANK.includes(text[at]!)); at++) {
      const next = text[at + 1];
      if (text[at] === "\\" && next !== undefined && (next === "\\" || next === quote)) at++;
    }
    yield text.slice(start, at).replace(ESCAPES[quote ?? ""]!, "$1");
  }
}

export interface Statement {
  kind: "directive" | "start" | "end";
  name: string;
  /** The arguments as they are written. */
  value: string;
  /** For the start of a section: whether its `>` is there. */
  isClosed: boolean;
}

export function statementOf(text: string): Statement {
  const [, opening = "", name = ""] = /^(<\/?)?\s*(\S*)/.exec(text)!;
  if (opening === "") {
    const value = text.slice(name.length).trim();
    return { kind: "directive", name: wordsOf(name).next().value ?? "", value, isClosed: true };
  }
  const end = text.lastIndexOf(">");
  const inside = text.slice(opening.length, end < 0 ? undefined : end).trim();
  const [sectionName = ""] = inside.split(/\s/, 1);
  const kind = opening === "<" ? "start" : "end";
  return {
    kind,
    name: sectionName,
    value: inside.slice(sectionName.length).trim(),
    isClosed: end >= 0,
  };
}

// Splits httpd's configuration syntax into tokens for syntax highlighting.
import type { SyntaxClass } from "../../model/document.js";

/** A token is the next `length` characters of a listing, with the class that colours them. */
export interface Token {
  length: number;
  syntax: SyntaxClass | undefined;
}

const COMMENT = /^\s*#/;
const SECTION = /^\s*<\/?[A-Za-z]\w*/;
const DIRECTIVE = /^\s*[A-Za-z]\w*(?=\s|$)/;
/**
 * Matches what is coloured in the arguments: a quoted string (captured), a variable such as
 * `%{HTTP_HOST}` or `${name}`, a back-reference such as `$1`, or final flags such as `[R=301,L]`.
 */
const ARGUMENT = /("(?:[^"\\]|\\.)*"?)|[%$]\{[^{}\s]*\}|\$\d|(?<= )\[[A-Za-z][^[\]\s]*\]$/g;

/** Tokenises a listing. A line is a comment, a section's tag, or a directive with arguments. */
export function configTokens(code: string): Token[] {
  const tokens: Token[] = [];
  const add = (length: number, syntax?: SyntaxClass): void => {
    if (length > 0) tokens.push({ length, syntax });
  };
  let isContinued = false;
  for (const line of code.split("\n")) {
    if (COMMENT.test(line)) add(line.length, "comment");
    else addLine(line, isContinued, add);
    add(1);
    isContinued = line.endsWith("\\");
  }
  return tokens;
}

/** Adds one line's tokens. A line that continues the previous line starts with no directive. */
function addLine(
  line: string,
  isContinued: boolean,
  add: (length: number, syntax?: SyntaxClass) => void,
): void {
  const section = SECTION.exec(line);
  const name = section ?? (isContinued ? null : DIRECTIVE.exec(line));
  const closes = section !== null && line.endsWith(">");
  const rest = line.slice(name?.[0].length ?? 0, closes ? -1 : undefined);

  add(name?.[0].length ?? 0, "keyword");
  let done = 0;
  for (let match = ARGUMENT.exec(rest); match; match = ARGUMENT.exec(rest)) {
    add(match.index - done);
    add(match[0].length, match[1] ? "string" : "literal");
    done = ARGUMENT.lastIndex;
  }
  add(rest.length - done);
  if (closes) add(1, "keyword");
}

// Splits httpd's configuration syntax into tokens for syntax highlighting.
import type { SyntaxClass } from "../../model/document.js";

/** A token is the next `length` characters of a listing, with the class that colours them. */
export interface Token {
  length: number;
  syntax: SyntaxClass | undefined;
}

type AddToken = (length: number, syntax?: SyntaxClass) => void;

const COMMENT = /^\s*#/;
const SECTION = /^\s*<\/?[A-Za-z]\w*/;
const DIRECTIVE = /^\s*[A-Za-z]\w*(?=\s|$)/;
/**
 * Matches what is coloured in the arguments: a quoted string (captured), a variable such as
 * `%{HTTP_HOST}` or `${name}`, a back-reference such as `$1`, or final flags such as `[R=301,L]`.
 */
const ARGUMENT = /("(?:[^"\\]|\\.)*"?)|[%$]\{[^{}\s]*\}|\$\d|(?<= )\[[A-Za-z][^[\]\s]*\]$/g;

/** Tokenises a listing. A line is a comment, a tag such as `<Directory />`, or a directive. */
export function configTokens(code: string): Token[] {
  const tokens: Token[] = [];
  const add: AddToken = (length, syntax) => {
    if (length > 0) tokens.push({ length, syntax });
  };
  let isContinued = false;
  for (const line of code.split("\n")) {
    if (COMMENT.test(line)) add(line.length, "comment");
    else addLine(line, isContinued, add);
    add(1); // The line end.
    isContinued = line.endsWith("\\");
  }
  return tokens;
}

/** Adds one line's tokens. A line that continues the previous line starts with no directive. */
function addLine(line: string, isContinued: boolean, add: AddToken): void {
  const section = SECTION.exec(line);
  const name = section ?? (isContinued ? null : DIRECTIVE.exec(line));
  const endsTag = section !== null && line.endsWith(">");
  const rest = line.slice(name?.[0].length ?? 0, endsTag ? -1 : undefined);

  add(name?.[0].length ?? 0, "keyword");
  let done = 0;
  for (let match = ARGUMENT.exec(rest); match; match = ARGUMENT.exec(rest)) {
    const [argument, quoted] = match;
    add(match.index - done);
    add(argument.length, quoted ? "string" : "literal");
    done = ARGUMENT.lastIndex;
  }
  add(rest.length - done);
  if (endsTag) add(1, "keyword");
}

// Prints diagnostics to standard error, in the style of a compiler.
import { SERVER_CODES } from "../base/codes.js";
import { groupBy } from "../base/collections.js";
import { SOURCE_LINE_CONTEXT, isError } from "../base/diagnostic.js";
import { columnsOf } from "../base/scripts.js";
import { countOf, printable } from "../base/strings.js";
import type { Diagnostic } from "../index.js";
import { paint, shownPath } from "./terminal.js";

/**
 * Prints every error, up to `maxWarningsPerCode` warnings of each code, and a count of the other
 * warnings. Warnings about a server, and those with one of the `fatalCodes`, are all printed.
 */
export async function printDiagnostics(
  diagnostics: readonly Diagnostic[],
  maxWarningsPerCode: number,
  fatalCodes: readonly string[] = [],
): Promise<void> {
  const warnings = diagnostics.filter(({ severity }) => severity === "warning");
  const byCode = [...groupBy(warnings, ({ code }) => code)];
  // The hint below sends the user to `manual-pdf check`, which cannot list a server's warnings.
  const limitOf = (code: string): number =>
    [...SERVER_CODES, ...fatalCodes].includes(code) ? Infinity : maxWarningsPerCode;
  const shown = new Set(byCode.flatMap(([code, members]) => members.slice(0, limitOf(code))));
  const lines = warnings.filter((warning) => shown.has(warning)).map(formatDiagnostic);

  const hidden = byCode.flatMap(([code, { length }]) =>
    length > limitOf(code) ? `${length - limitOf(code)} ${code}` : [],
  );
  if (hidden.length > 0) {
    const count = countOf(warnings.length - shown.size, "more warning");
    lines.push(`${count} (${hidden.join(", ")}); "manual-pdf check" or --json lists them all`);
  }
  // Errors come last, where they are seen.
  const errors = diagnostics.filter(isError).map(formatDiagnostic);
  const text = [...lines, ...errors].map((line) => `${line}\n`).join("");
  // Wait for the write. If both streams share a pipe, standard output could otherwise overtake it.
  await new Promise((resolve) => process.stderr.write(text, resolve));
}

/** Returns `file:line:column: severity: message`, then any stack, or source line with a caret. */
function formatDiagnostic(diagnostic: Diagnostic): string {
  const { file, line, column, severity, message, sourceLine, stack } = diagnostic;
  const position =
    file === undefined ? "manual-pdf" : [shownPath(file), line, column].filter(Boolean).join(":");
  const label = paint(`${severity}:`, severity === "error" ? "red" : "yellow", process.stderr);
  const heading = `${paint(`${position}:`, "bold", process.stderr)} ${label} ${printable(message)}`;
  if (stack) return [heading, ...stack.split("\n").map(printable)].join("\n  ");
  if (!sourceLine?.trim() || column === undefined) return heading;

  // A long line arrives already cut, to SOURCE_LINE_CONTEXT characters before the fault.
  const before = [...sourceLine.slice(0, Math.min(column - 1, SOURCE_LINE_CONTEXT))];
  // A character such as 日 takes two columns of the terminal.
  const indent = before.map((character) => " ".repeat(columnsOf(character))).join("");
  return `${heading}\n  ${printable(sourceLine)}\n  ${indent}^`;
}

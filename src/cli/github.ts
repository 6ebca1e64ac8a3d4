// Formats diagnostics as GitHub's workflow commands, which it shows on the lines of a pull request.
import { printable } from "../base/strings.js";
import type { Diagnostic } from "../index.js";
import { checkoutAbove } from "../read/files/root.js";
import { nameWithin } from "../read/source/sandbox.js";
import { isFatal, type Strictness } from "../run/log.js";

/** Returns a line for each diagnostic. A warning that fails the run is marked as an error. */
export function annotations(diagnostics: readonly Diagnostic[], strictness: Strictness): string {
  const lines = diagnostics.map((diagnostic) => {
    const { file, line, column, code, message } = diagnostic;
    // GitHub knows a file by its path from the top of the repository.
    const name = file && nameWithin(checkoutAbove(file) ?? ".", file);
    const properties = Object.entries({ file: name, line, col: column, title: code })
      .filter(([, value]) => value)
      .map(([key, value]) => `${key}=${percentEncode(String(value), /[%:,]/g)}`);
    const level = isFatal(diagnostic, strictness) ? "error" : "warning";
    return `::${level} ${properties.join(",")}::${percentEncode(message, /%/g)}\n`;
  });
  return lines.join("");
}

function percentEncode(text: string, special: RegExp): string {
  return printable(text).replace(special, encodeURIComponent);
}

// Runs one command for the command line, and prints its progress, diagnostics and summary.
import type { Diagnostic, Progress, Result } from "../index.js";
import { isFatal, type Strictness } from "../run/log.js";
import { printDiagnostics } from "./diagnostics.js";
import { annotations } from "./github.js";
import { paint, ProgressDisplay } from "./terminal.js";

export const EXIT_CODES = { ok: 0, failed: 1, usage: 2 };

/** The flags that decide how a result is reported. */
export interface ReportFlags extends Strictness {
  json?: boolean;
  quiet?: boolean;
  format?: "text" | "github";
  output?: string;
}

/** A library call, and how to report its result. */
export interface Execution<R extends Result> {
  flags: ReportFlags;
  run: (onProgress: ((progress: Progress) => void) | undefined) => Promise<R>;
  /** Returns the closing lines for a result. */
  summary: (result: R) => string;
  /** How many warnings of each code to print. */
  warningsShown: number;
}

/** Runs a library call, shows its progress, diagnostics and summary, and sets the exit code. */
export async function execute<R extends Result>(execution: Execution<R>): Promise<R> {
  const { flags, run } = execution;
  const display = flags.json || flags.quiet ? undefined : new ProgressDisplay();
  const result = await run(display && ((progress) => display.show(progress))).finally(() =>
    display?.clear(),
  );
  process.exitCode = result.ok ? EXIT_CODES.ok : EXIT_CODES.failed;
  if (flags.json) printJson(result);
  else await printResult(result, execution);
  return result;
}

async function printResult<R extends Result>(
  result: R,
  { flags, summary, warningsShown }: Execution<R>,
): Promise<void> {
  // Every warning that has made the run fail is shown, even under --quiet. With --strict that is
  // all of them, unless --config narrows --strict to the warnings about a server.
  const { diagnostics } = result;
  const showsAll = flags.strict && flags.config === undefined;
  const shown =
    flags.quiet && !showsAll
      ? diagnostics.filter((diagnostic) => isFatal(diagnostic, flags))
      : diagnostics;
  if (flags.format === "github") process.stdout.write(annotations(shown, flags));
  else {
    await printDiagnostics(
      withAdvisoryMarked(shown, flags),
      showsAll ? Infinity : warningsShown,
      flags.failOn,
    );
  }
  if (flags.quiet) return;
  const stream = flags.output === "-" ? process.stderr : process.stdout;
  stream.write(`${result.ok ? summary(result) : paint(summary(result), "red", stream)}\n`);
}

/** Marks the warnings that do not stop a change, so that its author sees which must be mended. */
function withAdvisoryMarked(diagnostics: Diagnostic[], flags: ReportFlags): Diagnostic[] {
  return diagnostics.map((diagnostic) =>
    flags.isGate && !isFatal(diagnostic, flags)
      ? { ...diagnostic, message: `${diagnostic.message} [advisory]` }
      : diagnostic,
  );
}

/** Prints a result as one line of JSON, so that the output of --watch can be read line by line. */
export function printJson(result: Result): void {
  // JSON escapes only the first block of control characters, and a terminal obeys the others too.
  const json = JSON.stringify(result).replace(
    /\p{Cc}/gu,
    (character) => `\\u00${character.charCodeAt(0).toString(16)}`,
  );
  process.stdout.write(`${json}\n`);
}

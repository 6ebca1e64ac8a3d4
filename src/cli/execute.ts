import type { Progress, Result } from "../index.js";
import { printDiagnostics } from "./diagnostics.js";
import { paint, ProgressDisplay } from "./terminal.js";

export const EXIT = { ok: 0, failed: 1, usage: 2 };

export interface ReportFlags {
  json?: boolean;
  quiet?: boolean;
  strict?: boolean;
  output?: string;
}

export interface Execution<R extends Result> {
  flags: ReportFlags;
  run: (onProgress: ((progress: Progress) => void) | undefined) => Promise<R>;
  summary: (result: R) => string;
  /** How many warnings of each kind to print. */
  warningsShown: number;
}

/** Runs one library call, tells the user how it went, and sets the exit code. */
export async function execute<R extends Result>({
  flags,
  run,
  summary,
  warningsShown,
}: Execution<R>): Promise<void> {
  const display = flags.json || flags.quiet ? undefined : new ProgressDisplay();
  const result = await run(display && ((progress) => display.show(progress))).finally(() =>
    display?.clear(),
  );
  process.exitCode = result.ok ? EXIT.ok : EXIT.failed;
  if (flags.json) return printJson(result);

  // Under --strict the warnings are what failed the run, so all of them are shown.
  const usual = flags.quiet ? 0 : warningsShown;
  await printDiagnostics(result.diagnostics, flags.strict ? Infinity : usual);
  if (flags.quiet) return;
  const stream = flags.output === "-" ? process.stderr : process.stdout;
  stream.write(`${result.ok ? summary(result) : paint(summary(result), "red", stream)}\n`);
}

/** One line, so that --watch gives a stream that can be read line by line. */
export function printJson(result: Result): void {
  process.stdout.write(`${JSON.stringify(result)}\n`);
}

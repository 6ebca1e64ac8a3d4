// cli/ is the command line: it turns flags into a library call, prints the progress, diagnostics
// and summary, and holds `--watch` and the exit codes. Importing this file runs the program.
import { constants } from "node:os";
import { CommanderError } from "commander";
import {
  causeOf,
  type Diagnostic,
  error,
  errorCode,
  toDiagnostic,
  UsageError,
} from "../base/diagnostic.js";
import { printDiagnostics } from "./diagnostics.js";
import { EXIT_CODES, printJson } from "./execute.js";
import { createProgram } from "./program.js";

const interruption = new AbortController();
for (const name of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
  // The reason for the abort is the exit code: 128 plus the signal's number, as in the shell.
  process.on(name, () => interruption.abort(128 + constants.signals[name]));
}
for (const stream of [process.stdout, process.stderr]) {
  // A closed pipe (EPIPE) means that a reader such as `head` has seen enough. The work goes on.
  stream.on("error", (thrown) => {
    if (errorCode(thrown) !== "EPIPE") process.exitCode = EXIT_CODES.failed;
  });
}

try {
  await createProgram(interruption.signal).parseAsync();
} catch (thrown) {
  process.exitCode = interruption.signal.aborted
    ? (interruption.signal.reason as number)
    : reportFailure(thrown);
}

/** Tells the user of whatever the program threw, and returns the exit code. */
function reportFailure(thrown: unknown): number {
  const isFromCommander = thrown instanceof CommanderError;
  // Commander also throws after it has printed the help or the version.
  if (isFromCommander && thrown.exitCode === 0) return EXIT_CODES.ok;
  const isUsage = isFromCommander || thrown instanceof UsageError;
  const diagnostic: Diagnostic = isUsage
    ? error("usage", causeOf(thrown).replace(/^error: /, ""))
    : toDiagnostic(thrown);

  if (process.argv.includes("--json")) {
    printJson({ ok: false, diagnostics: [diagnostic], seconds: 0 });
  } else if (!isFromCommander) {
    // Commander prints its errors itself.
    void printDiagnostics([diagnostic], 0);
  }
  return isUsage ? EXIT_CODES.usage : EXIT_CODES.failed;
}

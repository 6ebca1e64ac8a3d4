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
import { EXIT, printJson } from "./execute.js";
import { createProgram } from "./program.js";

const interruption = new AbortController();
for (const name of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
  // The shell's convention for a process that a signal ended.
  process.on(name, () => interruption.abort(128 + constants.signals[name]));
}
for (const stream of [process.stdout, process.stderr]) {
  // A closed pipe means that the reader has seen enough. The work goes on.
  stream.on("error", (thrown) => {
    if (errorCode(thrown) !== "EPIPE") process.exitCode = EXIT.failed;
  });
}

try {
  await createProgram(interruption.signal).parseAsync();
} catch (thrown) {
  process.exitCode = interruption.signal.aborted
    ? (interruption.signal.reason as number)
    : reportFailure(thrown);
}

function reportFailure(thrown: unknown): number {
  const isFromCommander = thrown instanceof CommanderError;
  if (isFromCommander && thrown.exitCode === 0) return EXIT.ok;
  const isUsage = isFromCommander || thrown instanceof UsageError;
  const diagnostic: Diagnostic = isUsage
    ? error("usage", causeOf(thrown).replace(/^error: /, ""))
    : toDiagnostic(thrown);

  if (process.argv.includes("--json")) {
    printJson({ ok: false, diagnostics: [diagnostic], seconds: 0 });
  } else if (!isFromCommander) void printDiagnostics([diagnostic], 0); // Commander has had its say.
  return isUsage ? EXIT.usage : EXIT.failed;
}

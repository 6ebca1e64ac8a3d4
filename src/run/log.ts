// Collects a command's diagnostics and progress, and decides whether the command has failed.
import path from "node:path";
import { SERVER_CODES } from "../base/codes.js";
import { compareText } from "../base/collections.js";
import {
  type Diagnostic,
  isError,
  type Report,
  toDiagnostic,
  UsageError,
} from "../base/diagnostic.js";
import type { CommonOptions, Progress, Result } from "./types.js";

/** Warnings that do not fail `strict`, since existing scripts may meet them with sound input. */
const EXEMPT_FROM_STRICT: Diagnostic["code"][] = [
  "conformance",
  "cover-size",
  "stale-volume",
  "unknown-option",
];

/** The options that decide which warnings make a run fail. */
export interface Strictness {
  strict?: boolean;
  failOn?: readonly string[];
  /** A server's configuration. With it, `strict` applies only to warnings about the server. */
  config?: string;
}

/** Whether a diagnostic makes the run fail. An error always does. */
export function isFatal(
  diagnostic: Diagnostic,
  { strict = false, failOn = [], config }: Strictness,
): boolean {
  const { code } = diagnostic;
  // An administrator cannot mend the manual, and its faults must not hold up a deployment.
  const isFault =
    config === undefined ? !EXEMPT_FROM_STRICT.includes(code) : SERVER_CODES.includes(code);
  return isError(diagnostic) || failOn.includes(code) || (strict && isFault);
}

/** Thrown to end an `attempt` whose errors are already in the log. */
class AlreadyReported extends Error {}

/**
 * Returns a step's result. If that is `undefined`, the step has failed and logged its errors, so
 * this throws to end the enclosing `Log.attempt` without another diagnostic.
 */
export function orAbort<T>(result: T | undefined): T {
  if (result === undefined) throw new AlreadyReported();
  return result;
}

/** What one command has to tell its caller: its progress, and its diagnostics without repeats. */
export class Log {
  /** How many chapter PDFs were typeset, and how many came from the cache. */
  readonly chapterCounts = { built: 0, cached: 0 };
  private readonly steps = { done: 0, started: 0, announced: 0 };
  private diagnostics = new Map<string, Diagnostic>();
  readonly startTime = Date.now();
  private readonly started = performance.now();

  /** What the caller's `onProgress` threw, if it has thrown. */
  private callbackError: { thrown: unknown } | undefined;

  constructor(
    private readonly options: CommonOptions,
    warnings: Diagnostic[],
  ) {
    warnings.forEach(this.reporterFor("."));
  }

  /** Whether any error has been logged. Warnings do not count, even under `strict`. */
  get failed(): boolean {
    return [...this.diagnostics.values()].some(isError);
  }

  /** Returns a function that logs diagnostics whose file names are relative to `root`. */
  reporterFor(root: string): Report {
    return (relative) => {
      const file = relative.file === undefined ? undefined : path.resolve(root, relative.file);
      const diagnostic = file === undefined ? relative : { ...relative, file };
      const { line, column, code, message } = diagnostic;
      this.diagnostics.set(JSON.stringify([file, line, column, code, message]), diagnostic);
    };
  }

  /** Says how many more steps will start, so that the progress bar does not run backwards. */
  announceSteps(count: number): void {
    this.steps.announced = this.steps.started + count;
  }

  /** Awaits some work as one step of the progress, and calls `onProgress` when it is done. */
  async countStep<T>(work: Promise<T>, phase: Progress["phase"], file: string): Promise<T> {
    const { steps } = this;
    steps.started++;
    const result = await work;
    this.throwIfStopped();
    const total = Math.max(steps.started, steps.announced);
    const done = ++steps.done;
    try {
      this.options.onProgress?.({ phase, file, done, total });
      return result;
    } catch (thrown) {
      this.callbackError = { thrown };
      throw thrown;
    }
  }

  /** Throws the signal's reason, or what `onProgress` threw, so the caller gets it unchanged. */
  throwIfStopped(): void {
    if (this.callbackError) throw this.callbackError.thrown;
    this.options.signal?.throwIfAborted();
  }

  /**
   * Runs a step and returns its result. If the step throws, this logs the error as a diagnostic and
   * returns `undefined`. Only a `UsageError`, or a stop by the caller, is rethrown.
   */
  async attempt<T>(root: string, step: () => T | Promise<T>): Promise<T | undefined> {
    try {
      return await step();
    } catch (thrown) {
      this.throwIfStopped();
      if (thrown instanceof UsageError) throw thrown;
      if (!(thrown instanceof AlreadyReported)) this.reporterFor(root)(toDiagnostic(thrown));
      return undefined;
    }
  }

  /** Runs a step as `attempt` does, but returns its diagnostics instead of logging them. */
  async captureDiagnostics<T>(
    root: string,
    step: () => Promise<T>,
  ): Promise<[T | undefined, Diagnostic[]]> {
    const outerDiagnostics = this.diagnostics;
    this.diagnostics = new Map();
    try {
      return [await this.attempt(root, step), this.result().diagnostics];
    } finally {
      this.diagnostics = outerDiagnostics;
    }
  }

  /** Returns the command's result so far, with the diagnostics sorted by position. */
  result(strictness: Strictness = this.options): Result {
    const diagnostics = [...this.diagnostics.values()].sort(byPosition);
    const ok = !diagnostics.some((diagnostic) => isFatal(diagnostic, strictness));
    return { ok, diagnostics, seconds: Math.round(performance.now() - this.started) / 1000 };
  }
}

function byPosition(a: Diagnostic, b: Diagnostic): number {
  const byFile = compareText(a.file ?? "", b.file ?? "");
  return (
    byFile ||
    (a.line ?? 0) - (b.line ?? 0) ||
    (a.column ?? 0) - (b.column ?? 0) ||
    compareText(a.message, b.message)
  );
}

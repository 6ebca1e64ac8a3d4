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

/** Warnings that do not fail `strict`, since users' existing scripts may get them on good input. */
const EXEMPT_FROM_STRICT: Diagnostic["code"][] = [
  "conformance",
  "cover-size",
  "stale-volume",
  "unknown-option",
];

/** The options that decide which warnings make a run fail. */
export interface Strictness {
  strict?: boolean;
  /** Whether a change is being judged. That is like `strict`, except for advisory warnings. */
  isGate?: boolean;
  failOn?: readonly string[];
  /** The codes of the warnings that fail neither `strict` nor a gate. */
  warnOnly?: readonly string[];
  /** A server's configuration. With it, `strict` applies only to warnings about the server. */
  config?: string;
}

/** Whether a diagnostic makes the run fail. An error always does. */
export function isFatal(
  diagnostic: Diagnostic,
  { strict = false, isGate = false, failOn = [], warnOnly = [], config }: Strictness,
): boolean {
  const { code } = diagnostic;
  // `config` is for a server's administrator, whose deployment the manual's faults must not stop.
  const failsStrict =
    config === undefined ? !EXEMPT_FROM_STRICT.includes(code) : SERVER_CODES.includes(code);
  const isStrict = (strict || (isGate && !diagnostic.advisory)) && !warnOnly.includes(code);
  return isError(diagnostic) || failOn.includes(code) || (isStrict && failsStrict);
}

/** Thrown to end an `attempt` whose errors are already in the log. */
class AlreadyReported extends Error {}

/**
 * Returns a result, unless it is `undefined`, which means that the work failed and logged its
 * errors. Then this throws, to end the enclosing `Log.attempt` without another diagnostic.
 */
export function orAbort<T>(result: T | undefined): T {
  if (result === undefined) throw new AlreadyReported();
  return result;
}

/** Collects a command's diagnostics, without repeats, and its progress, and gives its result. */
export class Log {
  /** How many chapters were typeset, and how many came from the cache. */
  readonly chapterCounts = { built: 0, cached: 0 };
  private readonly steps = { done: 0, started: 0, announced: 0 };
  private diagnostics = new Map<string, Diagnostic>();
  readonly startTime = Date.now();
  private readonly stopwatchStart = performance.now();

  /** What the caller's `onProgress` threw, in a wrapper since even `undefined` can be thrown. */
  private callbackError: { thrown: unknown } | undefined;

  constructor(
    private readonly options: CommonOptions,
    initialWarnings: Diagnostic[],
  ) {
    initialWarnings.forEach(this.reporterFor("."));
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
   * Returns the result of `work` or, if it throws, logs the error and returns `undefined`. File
   * names are relative to `root`. Only a `UsageError`, or a stop by the caller, is rethrown.
   */
  async attempt<T>(root: string, work: () => T | Promise<T>): Promise<T | undefined> {
    try {
      return await work();
    } catch (thrown) {
      this.throwIfStopped();
      if (thrown instanceof UsageError) throw thrown;
      if (!(thrown instanceof AlreadyReported)) this.reporterFor(root)(toDiagnostic(thrown));
      return undefined;
    }
  }

  /** Runs `work` as `attempt` does, but returns its diagnostics instead of logging them. */
  async captureDiagnostics<T>(
    root: string,
    work: () => Promise<T>,
  ): Promise<[T | undefined, Diagnostic[]]> {
    const outerDiagnostics = this.diagnostics;
    this.diagnostics = new Map();
    try {
      return [await this.attempt(root, work), this.result().diagnostics];
    } finally {
      this.diagnostics = outerDiagnostics;
    }
  }

  /** Returns the command's result so far, with the diagnostics sorted by position. */
  result(strictness: Strictness = this.options): Result {
    const diagnostics = [...this.diagnostics.values()].sort(byPosition);
    const ok = !diagnostics.some((diagnostic) => isFatal(diagnostic, strictness));
    return { ok, diagnostics, seconds: Math.round(performance.now() - this.stopwatchStart) / 1000 };
  }
}

function byPosition(a: Diagnostic, b: Diagnostic): number {
  return (
    compareText(a.file ?? "", b.file ?? "") ||
    (a.line ?? 0) - (b.line ?? 0) ||
    (a.column ?? 0) - (b.column ?? 0) ||
    compareText(a.message, b.message)
  );
}

// base/ holds what every other folder may use: diagnostics, limits on input, and small helpers for
// strings, collections and files. It imports no other folder. This file defines the diagnostics
// that are reported to the user, and turns thrown errors into them.
import { getSystemErrorMap } from "node:util";
import type { DiagnosticCode } from "./codes.js";

/** A position in a source file. Lines and columns count from 1. */
export interface Position {
  file: string;
  line: number;
  column: number;
}

/** A diagnostic reports something wrong with the input, or with where the output should go. */
export interface Diagnostic extends Partial<Position> {
  severity: "error" | "warning";
  /** A stable name for the kind of fault, such as `broken-reference`. Later releases add more. */
  code: DiagnosticCode | (string & {}); // Any string, but editors still suggest the known codes.
  message: string;
  /** The text of the line at fault. A long line is cut down to the text around the column. */
  sourceLine?: string;
  /** Whether a new warning does not stop a change, because the change's author cannot mend it. */
  advisory?: boolean;
  /** The stack trace of an `internal` error, for a bug report. */
  stack?: string;
}

/** How many characters of a long line `sourceLine` keeps on each side of the fault. */
export const SOURCE_LINE_CONTEXT = 100;

export type DiagnosticPosition = Partial<Position> & { sourceLine?: string };
/** A callback that receives each diagnostic as it is found. */
export type Report = (diagnostic: Diagnostic) => void;

export function warning(
  code: DiagnosticCode,
  message: string,
  position: DiagnosticPosition = {},
): Diagnostic {
  return { severity: "warning", code, message, ...position };
}

export function error(
  code: DiagnosticCode,
  message: string,
  position: DiagnosticPosition = {},
): Diagnostic {
  return { severity: "error", code, message, ...position };
}

export function isError({ severity }: Diagnostic): boolean {
  return severity === "error";
}

/** An error for a fault that the user can mend. It is reported with no stack trace. */
export class InputError extends Error {
  readonly diagnostic: Diagnostic;

  constructor(
    readonly kind: DiagnosticCode,
    message: string,
    position: DiagnosticPosition = {},
  ) {
    super(message);
    this.diagnostic = error(kind, message, position);
  }
}

/** An error for options that make no sense, alone or together. */
export class UsageError extends Error {
  override readonly name = "UsageError";
}

const SYSTEM_CAUSES: Record<string, string> = {
  EACCES: "permission denied",
  EPERM: "permission denied",
  ENOENT: "no such file or folder",
  EISDIR: "it is a folder, not a file",
  ENOTDIR: "a part of the path is not a folder",
  EEXIST: "a file is in the way",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file would be larger than the system allows",
  EROFS: "the file system is read-only",
  EBUSY: "another program is using it",
  ELOOP: "too many symbolic links",
};

/** Returns the code of one of Node's errors, such as "ENOENT", or else `undefined`. */
export function errorCode(thrown: unknown): string | undefined {
  return thrown instanceof Error ? (thrown as NodeJS.ErrnoException).code : undefined;
}

/** Says in plain words why a call failed, as in "the disk is full". */
export function causeOf(thrown: unknown): string {
  const cause = SYSTEM_CAUSES[errorCode(thrown) ?? ""];
  if (cause || !(thrown instanceof Error)) return cause ?? String(thrown);
  const { errno = 0 } = thrown as NodeJS.ErrnoException;
  const [, description] = getSystemErrorMap().get(errno) ?? [];
  return description ?? thrown.message;
}

/** Converts anything thrown into a diagnostic. An unexpected error gets the code `internal`. */
export function toDiagnostic(thrown: unknown, position: DiagnosticPosition = {}): Diagnostic {
  if (thrown instanceof InputError) return thrown.diagnostic;
  if (thrown instanceof Error && "syscall" in thrown) {
    const file = (thrown as NodeJS.ErrnoException).path;
    return error("file-system", causeOf(thrown), file ? { file } : position);
  }
  const stack = thrown instanceof Error ? thrown.stack : undefined;
  return { ...error("internal", `internal error: ${causeOf(thrown)}`, position), stack };
}

/**
 * Converts a failed system call into a "cannot write" error, and returns any other error as it is.
 * The message blames `file`, which the user named, rather than a temporary file.
 */
export function toWriteError(file: string | undefined, thrown: unknown): unknown {
  if (!(thrown instanceof Error && "syscall" in thrown)) return thrown;
  return new InputError("cannot-write", `cannot write: ${causeOf(thrown)}`, { file });
}

/** Runs `step`, and rethrows a failed system call as a "cannot write" error about `file`. */
export function writingTo<T>(file: string, step: () => T): T {
  try {
    return step();
  } catch (thrown) {
    throw toWriteError(file, thrown);
  }
}

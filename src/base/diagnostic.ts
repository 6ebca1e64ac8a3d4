import { getSystemErrorMap } from "node:util";
import type { DiagnosticCode } from "./codes.js";

/** A place in a file. Lines and columns count from 1. */
export interface Position {
  file: string;
  line: number;
  column: number;
}

/** Something wrong with the input, or with the place the output should go. */
export interface Diagnostic extends Partial<Position> {
  severity: "error" | "warning";
  /** A stable name for the kind of fault, such as `broken-reference`. Later releases add more. */
  code: DiagnosticCode | (string & {});
  message: string;
  /** The text of the line at fault, or the part of a long line around the column. */
  sourceLine?: string;
  /** For an `internal` error: where it was thrown, for a bug report. */
  stack?: string;
}

/** How much of a long line `sourceLine` has on each side of the fault. */
export const EXCERPT_REACH = 100;

export type DiagnosticPosition = Partial<Position> & { sourceLine?: string };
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

/** A fault that the user can mend. It is reported as a diagnostic, with no stack trace. */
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

/** Options that make no sense, alone or together. */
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
  ELOOP: "too many symbolic links",
};

export function errorCode(thrown: unknown): string | undefined {
  return thrown instanceof Error ? (thrown as NodeJS.ErrnoException).code : undefined;
}

/** Says in plain words why a call failed. */
export function causeOf(thrown: unknown): string {
  const cause = SYSTEM_CAUSES[errorCode(thrown) ?? ""];
  if (cause || !(thrown instanceof Error)) return cause ?? String(thrown);
  const { errno = 0 } = thrown as NodeJS.ErrnoException;
  return getSystemErrorMap().get(errno)?.[1] ?? thrown.message;
}

export function toDiagnostic(thrown: unknown, position: DiagnosticPosition = {}): Diagnostic {
  if (thrown instanceof InputError) return thrown.diagnostic;
  if (thrown instanceof Error && "syscall" in thrown) {
    const file = (thrown as NodeJS.ErrnoException).path;
    return error("file-system", causeOf(thrown), file ? { file } : position);
  }
  const stack = thrown instanceof Error ? thrown.stack : undefined;
  return { ...error("internal", `internal error: ${causeOf(thrown)}`, position), stack };
}

/** Blames the file that the user named, not a temporary one, if the system refused a write. */
export function toWriteError(file: string | undefined, thrown: unknown): unknown {
  if (!(thrown instanceof Error && "syscall" in thrown)) return thrown;
  return new InputError("cannot-write", `cannot write: ${causeOf(thrown)}`, { file });
}

export function writingTo<T>(file: string, step: () => T): T {
  try {
    return step();
  } catch (thrown) {
    throw toWriteError(file, thrown);
  }
}

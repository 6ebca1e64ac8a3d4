// The options and results that the commands share. They are part of the library's public types.
import type { Diagnostic } from "../base/diagnostic.js";
import type { Change } from "../changes/list.js";
import type { Conformance } from "../model/merge-plan.js";
import type { DirectiveInUse, Finding } from "../server/finding.js";
import type { DesignChoices } from "../template/choices.js";

/** A report of progress, as `onProgress` receives it. */
export interface Progress {
  /** The kind of step that has finished. "bind" is the merge into the final PDF. */
  phase: "layout" | "bind" | "check";
  /** The number of steps that have finished. */
  done: number;
  /** The number of steps that are known so far. It can grow. */
  total: number;
  /** The file that the finished step worked on. */
  file: string;
}

/** The options of every command. */
export interface CommonOptions {
  /** The manual's folder. By default it is found from the file or the working directory. */
  root?: string;
  /** Makes `ok` false if there are warnings. */
  strict?: boolean;
  /** Makes `ok` false if there is a warning with one of these codes. */
  failOn?: string[];
  /** Stops the work and rejects with the signal's reason. Earlier output stays whole. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

/** The options of the commands that make PDFs. */
export interface PrintOptions extends CommonOptions, DesignChoices {
  /** The address of the manual's website, for links that leave the PDF. */
  baseUrl?: string;
  /** How many worker threads to use. */
  jobs?: number;
  /** Whether to read and write the cache. By default true. */
  cache?: boolean;
  cacheDir?: string;
}

/** A PDF that a command wrote. */
export interface Output {
  /** An absolute path, or `-` for a stream. */
  file: string;
  title: string;
  lang: string;
  pages: number;
  bytes: number;
  /** The standards that the file claims to meet. */
  conformance: Conformance[];
}

/** The result of every command. */
export interface Result {
  /** Whether there were no errors, and no warnings that `strict` or `failOn` makes fatal. */
  ok: boolean;
  diagnostics: Diagnostic[];
  seconds: number;
}

/** The result of a command that makes PDFs. */
export interface PrintResult extends Result {
  /** The PDFs that were written. */
  outputs: Output[];
  /** How many chapters were typeset, and how many came from the cache. */
  parts: { built: number; cached: number };
  /** The documents and directives that differ. Present with `since`. */
  changes?: Change[];
  /** The directives that the server uses. Present with `config`. */
  directives?: DirectiveInUse[];
  /**
   * What an upgrade means for the server, most urgent first. Present with `since` and either
   * `config` or `modules`.
   */
  findings?: Finding[];
}

// The types that the library exports.
import type { Diagnostic } from "../base/diagnostic.js";
import type { Change } from "../changes/list.js";
import type { Conformance } from "../model/merge-plan.js";
import type { DirectiveInUse, Finding } from "../server/finding.js";
import type { DesignChoices } from "../template/choices.js";

export interface Progress {
  phase: "layout" | "bind" | "check";
  /** Steps finished, and steps known so far. The total can grow. */
  done: number;
  total: number;
  /** What was last worked on. */
  file: string;
}

export interface CommonOptions {
  /** The manual's folder. By default it is found from the file or the working directory. */
  root?: string;
  /** Makes `ok` false if there are warnings. */
  strict?: boolean;
  /** The same for the warnings that have these codes. */
  failOn?: string[];
  /** Stops the work and rejects with the signal's reason. Earlier output stays whole. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

export interface PrintOptions extends CommonOptions, DesignChoices {
  /** The address of the manual's website, for links that leave the PDF. */
  baseUrl?: string;
  /** How many worker threads to use. */
  jobs?: number;
  /** `false` neither reads nor writes the cache. */
  cache?: boolean;
  cacheDir?: string;
}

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

export interface Result {
  /** Whether there were no errors and, under `strict`, no warnings. */
  ok: boolean;
  diagnostics: Diagnostic[];
  seconds: number;
}

export interface PrintResult extends Result {
  /** The PDFs that were written. */
  outputs: Output[];
  /** How many parts were laid out, and how many came from the cache. */
  parts: { built: number; cached: number };
  /** With `since`: the documents and directives that differ. */
  changes?: Change[];
  /** With `config`: the directives that the server uses. */
  directives?: DirectiveInUse[];
  /** With `since`, and `config` or `modules`: what the upgrade means for the server, most urgent first. */
  findings?: Finding[];
}

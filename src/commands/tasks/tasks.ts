// The messages between the main thread and the workers.
import type { Diagnostic } from "../../base/diagnostic.js";
import type { IndexedChapter } from "../../book/general-index.js";
import type { Design } from "../../model/design.js";
import type { Document, Reference, Span } from "../../model/document.js";
import type { Conformance, GivenPdf, MergePlan } from "../../model/merge-plan.js";
import type { Comparison } from "../../read/manual/changes.js";
import type { ModuleFacts } from "../../read/manual/modules.js";

/** What every task of one run shares. */
export interface WorkerSettings {
  design: Design;
  baseUrl: string | undefined;
  /** The run's own folder for parts. */
  workspace: string;
  /** The cache's folder, and a digest of the tool, the design and the options. */
  cache: { folder: string; salt: string } | undefined;
  /** Whether each outcome is to list the files that its task asked for. */
  isWatched: boolean;
}

/** One source, and how it is to be printed. All of this is part of its key in the cache. */
export interface SourceOrder {
  file: string;
  /** Its id in the manual. A lone file has none. */
  id: string | undefined;
  lang: string;
  /** For a book: the whole manual, or the ids that a smaller book has. */
  book?: "whole" | string[];
  /** The documents of a whole book that exist only as HTML. */
  html?: string[];
  /** In a module's repository: its documents, by the names that links use. */
  own?: Record<string, string>;
  translations?: string[];
  notice?: Span[];
  /** The modules of a generated index. */
  catalog?: ModuleFacts[];
}

export interface SourceTask extends SourceOrder {
  /** The folder that `file` lies in, and that nothing is read outside of. */
  root: string;
  /** The manual whose labels and version hold for a file outside it. */
  home?: string;
  since?: EarlierSource;
}

/** The version that a source is compared with. One that is new has no file there. */
export interface EarlierSource {
  root: string;
  file: string | undefined;
  lang: string;
}

/** A part that lies ready in the workspace. */
export interface ReadyPart {
  file: string;
  id: string;
  title: string;
  lang: string;
  pageCount: number;
  /** The names of the font families that it uses. */
  fonts: string[];
  /** Whether it has anything for the general index. */
  hasTerms: boolean;
  mentionsDigest: string;
  digest: string;
  outdated: boolean;
  module?: ModuleFacts;
  comparison?: Comparison;
  cached: boolean;
}

/** What reading a source tells, without setting it. */
export interface Survey {
  id: string;
  anchors: string[];
  references: Reference[];
  module: ModuleFacts | undefined;
  title: string;
}

export interface ReferencesTask {
  parts: Pick<ReadyPart, "id" | "file">[];
  documents: string[] | undefined;
}

export interface IndexTask {
  root: string;
  lang: string;
  chapters: (IndexedChapter & { file: string; mentionsDigest: string })[];
}

export interface MergeTask {
  plan: MergePlan;
  output: string;
  /** The name to blame if the output cannot be written. */
  shownAs: string;
  /** For a merge that keeps its fragments, and that others may help with: a `WorkShare`'s memory. */
  share?: Int32Array;
}

export type HelpTask = Required<Pick<MergeTask, "plan" | "share">>;

export interface MergedFile {
  pages: number;
  bytes: number;
  sha256: string;
  conformance: Conformance[];
}

export interface Tasks {
  source: { input: SourceTask; output: ReadyPart };
  generated: { input: Document; output: ReadyPart };
  index: { input: IndexTask; output: ReadyPart[] };
  survey: { input: SourceTask; output: Survey };
  compare: { input: SourceTask; output: Comparison };
  validate: { input: { root: string; file: string }; output: true };
  references: { input: ReferencesTask; output: true };
  describe: { input: { file: string; role: "cover" | "appendix" }; output: GivenPdf };
  merge: { input: MergeTask; output: MergedFile };
  helpMerge: { input: HelpTask; output: true };
}

export interface Task<K extends keyof Tasks = keyof Tasks> {
  kind: K;
  input: Tasks[K]["input"];
}

/** A task that failed has no value, and an error among its diagnostics. */
export interface Outcome<T> {
  value: T | undefined;
  diagnostics: Diagnostic[];
  inputs?: string[];
}

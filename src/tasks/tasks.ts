// tasks/ holds everything that a worker thread can be asked to do, such as typesetting a document,
// checking it, or merging a book. Each task is a short call into other folders, often through the
// cache. Its input and output are plain data that can pass between threads. This file lists them.
import { type Diagnostic, toDiagnostic } from "../base/diagnostic.js";
import { checkSource, validateFile } from "./check.js";
import type { ChapterCounts, TaskContext, Thread } from "./context.js";
import { getOrTypesetGenerated } from "./generated-chapter.js";
import { typesetIndex } from "./general-index.js";
import { readEmblem, readTemplateLogo } from "./logo.js";
import { describeUserPdf, mergeFile } from "./merge.js";
import { compareSource, surveySource } from "./read.js";
import { checkReferences, typesetSource } from "./source-chapter.js";
import { readStatements } from "./statements.js";

/** The function that performs each kind of task. */
const HANDLERS = {
  source: typesetSource,
  generated: getOrTypesetGenerated,
  index: typesetIndex,
  emblem: readEmblem,
  templateLogo: readTemplateLogo,
  survey: surveySource,
  statements: readStatements,
  compare: compareSource,
  check: checkSource,
  validate: validateFile,
  references: checkReferences,
  describe: describeUserPdf,
  merge: mergeFile,
};

export type TaskKind = keyof typeof HANDLERS;
export type InputOf<K extends TaskKind> = Parameters<(typeof HANDLERS)[K]>[0];
export type OutputOf<K extends TaskKind> = Awaited<ReturnType<(typeof HANDLERS)[K]>>;

/** A request to a worker. */
export interface Task<K extends TaskKind = TaskKind> {
  kind: K;
  input: InputOf<K>;
  /** The file to blame for an error that has no position. */
  file?: string;
}

/** A worker's answer. A task that failed has no value, and an error among its diagnostics. */
export interface Outcome<K extends TaskKind = TaskKind> {
  value?: OutputOf<K>;
  diagnostics: Diagnostic[];
  /** The files that the task read or looked for. */
  inputs?: ReturnType<Thread["takeInputs"]>;
  chapterCounts?: ChapterCounts;
}

/** `HANDLERS`, with a type that lets the compiler pair each kind with its input. */
const handlers: {
  [K in TaskKind]: (input: InputOf<K>, context: TaskContext) => OutputOf<K> | Promise<OutputOf<K>>;
} = HANDLERS;

/** Performs a task on this thread. Whatever the task throws becomes a diagnostic. */
export async function perform<K extends TaskKind>(
  { kind, input, file }: Task<K>,
  thread: Thread,
): Promise<Outcome<K>> {
  const diagnostics: Diagnostic[] = [];
  const chapterCounts = { built: 0, cached: 0 };
  const context: TaskContext = {
    ...thread,
    chapterCounts,
    report: (diagnostic) => diagnostics.push(diagnostic),
  };
  let value: OutputOf<K> | undefined;
  try {
    value = await handlers[kind](input, context);
  } catch (thrown) {
    diagnostics.push(toDiagnostic(thrown, file === undefined ? {} : { file }));
  }
  return { value, diagnostics, inputs: thread.takeInputs(), chapterCounts };
}

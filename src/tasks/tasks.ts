// All that a worker can be asked to do.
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

export interface Task<K extends TaskKind = TaskKind> {
  kind: K;
  input: InputOf<K>;
  /** What to blame for a fault that has no place of its own. */
  file?: string;
}

/** A task that failed has no value, and an error among its diagnostics. */
export interface Outcome<K extends TaskKind = TaskKind> {
  value?: OutputOf<K>;
  diagnostics: Diagnostic[];
  /** The files that it asked for. */
  inputs?: ReturnType<Thread["takeInputs"]>;
  chapterCounts?: ChapterCounts;
}

/** In this form the compiler can pair a kind with its input. */
const handlers: {
  [K in TaskKind]: (input: InputOf<K>, context: TaskContext) => OutputOf<K> | Promise<OutputOf<K>>;
} = HANDLERS;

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

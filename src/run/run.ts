import { mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import path from "node:path";
import pLimit from "p-limit";
import { type Diagnostic, toDiagnostic, UsageError, writingTo } from "../base/diagnostic.js";
import { digestOf } from "../base/digest.js";
import { packageFile } from "../base/package.js";
import { defaultCacheFolder, pruneCache } from "../cache/cache.js";
import { toolDigest } from "../cache/tool-digest.js";
import { isInside, type OnInput } from "../read/source/sandbox.js";
import type { Thread, ThreadOptions } from "../tasks/context.js";
import type { InputOf, Outcome, OutputOf, Task, TaskKind } from "../tasks/tasks.js";
import type { Design } from "../template/design.js";
import { designDigest, loadDesign } from "../template/load-design.js";
import type { Log } from "./log.js";
import { Pool } from "./pool.js";
import type { PrintOptions, Progress } from "./types.js";

/** Each worker adds about 80 MiB, and beyond this the merge and the largest document set the time. */
const MAX_DEFAULT_JOBS = 4;
/**
 * How many more items `Run.map` starts than there are workers. An item also does some work on the
 * main thread, and the extra ones keep the workers busy meanwhile.
 */
const EXTRA_ITEMS = 2;

interface RunSetup {
  /** Where the workspace is made. */
  scratchFolder?: string;
  onInput?: OnInput;
}

export interface Step {
  /** The folder that the task's file names count from. */
  root?: string;
  /** What it works on. */
  file?: string;
  /** A step with a phase is counted in the progress. */
  phase?: Progress["phase"];
  /** Picks the diagnostics to keep. */
  keep?: (diagnostic: Diagnostic) => boolean;
}

/** One command's design, workers and scratch space. */
export class Run {
  readonly design: Design;
  readonly date = buildDate();
  readonly baseUrl: string | undefined;
  private readonly jobs: number;
  readonly cache: ThreadOptions["cache"];
  readonly workspace: string;
  readonly pool: Pool<Task, Outcome>;
  /** Removed at the end, once no worker can write to them. */
  readonly scratch = new Set<string>();
  readonly filesRead = new Set<string>();
  private readonly threadOptions: ThreadOptions;
  private localThread: Thread | undefined;
  private readonly onAbort = (): void => void this.pool.close();

  constructor(
    readonly options: PrintOptions,
    readonly log: Log,
    private readonly setup: RunSetup,
  ) {
    options.signal?.throwIfAborted();
    this.jobs = options.jobs ?? Math.min(availableParallelism(), MAX_DEFAULT_JOBS);
    this.baseUrl = options.baseUrl?.replace(/\/?$/, "/");
    this.design = loadDesign(options, this.noteInput);
    if (options.cache !== false) {
      const folder = path.resolve(options.cacheDir ?? defaultCacheFolder());
      this.cache = { folder, salt: this.digest() };
    }
    const { scratchFolder = tmpdir() } = setup;
    this.workspace = writingTo(scratchFolder, () =>
      mkdtempSync(path.join(scratchFolder, "manual-pdf-")),
    );
    this.scratch.add(this.workspace);

    const { design, baseUrl, workspace, cache } = this;
    this.threadOptions = { design, baseUrl, workspace, cache };
    const script = packageFile("dist", "code", "tasks", "worker.js");
    this.pool = new Pool(this.jobs, script, this.threadOptions);
    options.signal?.addEventListener("abort", this.onAbort);
  }

  /** Stands for what every output depends on, apart from its sources. */
  digest(): string {
    return digestOf([toolDigest(), designDigest(this.design), this.baseUrl]);
  }

  /** Does all later tasks on this thread. */
  async useCurrentThread(): Promise<void> {
    const { openThread } = await import("../tasks/context.js");
    this.localThread = openThread(this.threadOptions);
  }

  /**
   * Does some work for each item, a few items at a time, and returns the results in order. Starting
   * all at once would hold every item's task in memory, and put other work behind them in the pool.
   */
  map<Item, Result>(
    items: Iterable<Item>,
    work: (item: Item) => Promise<Result>,
  ): Promise<Result[]> {
    return pLimit(this.jobs + EXTRA_ITEMS).map(items, (item) => work(item));
  }

  /** Has a task done. One that fails gives nothing, and leaves its errors in the log. */
  async call<K extends TaskKind>(
    kind: K,
    input: InputOf<K>,
    step: Step = {},
  ): Promise<OutputOf<K> | undefined> {
    const { root = ".", file, phase, keep = () => true } = step;
    const work = this.ask({ kind, input, file });
    const { value, diagnostics } = await (phase ? this.log.counted(work, phase, file ?? "") : work);
    diagnostics.filter(keep).forEach(this.log.reporterFor(root));
    return value;
  }

  /** Has a task done, and leaves its diagnostics to the caller. */
  async ask<K extends TaskKind>(task: Task<K>): Promise<Outcome<K>> {
    const outcome = await this.perform(task).catch((thrown): Outcome<K> => {
      const position = task.file === undefined ? {} : { file: task.file };
      return { diagnostics: [{ ...position, ...toDiagnostic(thrown) }] };
    });
    this.log.throwIfStopped();
    for (const [file, isOnlySought] of outcome.inputs ?? []) {
      if (!isInside(this.workspace, file)) this.noteInput(file, isOnlySought);
    }
    this.log.chapterCounts.built += outcome.chapterCounts?.built ?? 0;
    this.log.chapterCounts.cached += outcome.chapterCounts?.cached ?? 0;
    return outcome;
  }

  readonly noteInput: OnInput = (file, isOnlySought) => {
    if (!isOnlySought) this.filesRead.add(path.resolve(file));
    this.setup.onInput?.(path.resolve(file));
  };

  async close(): Promise<void> {
    this.options.signal?.removeEventListener("abort", this.onAbort);
    await this.pool.close();
    for (const file of this.scratch) rmSync(file, { recursive: true, force: true });
    if (this.cache) pruneCache(this.cache.folder);
  }

  private async perform<K extends TaskKind>(task: Task<K>): Promise<Outcome<K>> {
    if (this.localThread)
      return (await import("../tasks/tasks.js")).perform(task, this.localThread);
    return ((await this.pool.ask(task)) as Outcome<K> | undefined) ?? { diagnostics: [] };
  }
}

/** Gives some work a run, and clears up after it however it ends. */
export async function withRun<T>(
  options: PrintOptions,
  log: Log,
  setup: RunSetup,
  work: (run: Run) => Promise<T>,
): Promise<T | undefined> {
  const run = await log.attempt(".", () => new Run(options, log, setup));
  try {
    return run && (await log.attempt(".", () => work(run)));
  } finally {
    await run?.close();
  }
}

function buildDate(): Date {
  const epoch = process.env.SOURCE_DATE_EPOCH;
  if (!epoch) return new Date();
  if (/^\d{1,11}$/.test(epoch)) return new Date(Number(epoch) * 1000);
  throw new UsageError(`SOURCE_DATE_EPOCH must be a number of seconds, not "${epoch}"`);
}

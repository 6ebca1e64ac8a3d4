// run/ holds what one command needs while it runs: the design (paper, fonts and styles), worker
// threads, a temporary folder, the log of diagnostics and progress, and the destination of each
// PDF. A command starts with `withRun`, and hands its heavy work to the workers with `Run.call`.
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

/**
 * The most workers that a run uses by default. Each adds about 80 MiB, and with more than this the
 * merge and the largest document decide the time anyway.
 */
const MAX_DEFAULT_JOBS = 4;
/**
 * `Run.map` starts this many items more than there are workers, to keep the workers busy while
 * other items do their share of work on the main thread.
 */
const EXTRA_ITEMS = 2;

interface RunSetup {
  /** Where to make the run's temporary folder. By default in the system's. */
  scratchFolder?: string;
  /** Called with the absolute path of each file that the run reads or looks for. */
  onInput?: OnInput;
}

/** How the diagnostics and the progress of one task are reported. */
export interface Step {
  /** The folder that file names in the task's diagnostics are relative to. */
  root?: string;
  /** The file that the task works on. It is shown in the progress, and blamed for errors. */
  file?: string;
  /** The phase to show in the progress. A step without a phase is not counted. */
  phase?: Progress["phase"];
  /** Picks the diagnostics to log. By default all. */
  keep?: (diagnostic: Diagnostic) => boolean;
}

/** A run is one execution of a command. It owns the design, the workers and temporary files. */
export class Run {
  readonly design: Design;
  /** The date that the PDFs carry. */
  readonly date = buildDate();
  /** The address of the manual's website. It ends in a slash. */
  readonly baseUrl: string | undefined;
  private readonly jobs: number;
  readonly cache: ThreadOptions["cache"];
  /** The run's temporary folder, which holds each chapter's PDF until all are merged into one. */
  readonly workspace: string;
  readonly pool: Pool<Task, Outcome>;
  /** The files and folders to remove at the end, once no worker can write to them. */
  readonly scratch = new Set<string>();
  /** The absolute paths of the files that the run has read, which no output may replace. */
  readonly filesRead = new Set<string>();
  private readonly threadOptions: ThreadOptions;
  /** The state for doing tasks on this thread, once `useCurrentThread` has been called. */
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
    this.design = loadDesign(options, this.recordInput);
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

  /** Returns a digest of what every output depends on, apart from its sources. */
  digest(): string {
    return digestOf([toolDigest(), designDigest(this.design), this.baseUrl]);
  }

  /** Makes all later tasks run on this thread instead of in a worker. */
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
    return pLimit(this.jobs + EXTRA_ITEMS).map(items, work);
  }

  /** Runs a task, logs its diagnostics, and returns its value, or `undefined` if it failed. */
  async call<K extends TaskKind>(
    kind: K,
    input: InputOf<K>,
    step: Step = {},
  ): Promise<OutputOf<K> | undefined> {
    const { root = ".", file, phase, keep = () => true } = step;
    const work = this.ask({ kind, input, file });
    const { value, diagnostics } = await (phase
      ? this.log.countStep(work, phase, file ?? "")
      : work);
    diagnostics.filter(keep).forEach(this.log.reporterFor(root));
    return value;
  }

  /** Runs a task, and returns its whole outcome. The diagnostics are not logged. */
  async ask<K extends TaskKind>(task: Task<K>): Promise<Outcome<K>> {
    const outcome = await this.perform(task).catch((thrown): Outcome<K> => {
      const position = task.file === undefined ? {} : { file: task.file };
      return { diagnostics: [{ ...position, ...toDiagnostic(thrown) }] };
    });
    this.log.throwIfStopped();
    for (const [file, isOnlySought] of outcome.inputs ?? []) {
      if (!isInside(this.workspace, file)) this.recordInput(file, isOnlySought);
    }
    this.log.chapterCounts.built += outcome.chapterCounts?.built ?? 0;
    this.log.chapterCounts.cached += outcome.chapterCounts?.cached ?? 0;
    return outcome;
  }

  /** Records that a file was read, or only looked for. */
  readonly recordInput: OnInput = (file, isOnlySought) => {
    if (!isOnlySought) this.filesRead.add(path.resolve(file));
    this.setup.onInput?.(path.resolve(file));
  };

  /** Stops the workers, removes the temporary files, and prunes the cache. */
  async close(): Promise<void> {
    this.options.signal?.removeEventListener("abort", this.onAbort);
    await this.pool.close();
    for (const file of this.scratch) rmSync(file, { recursive: true, force: true });
    if (this.cache) pruneCache(this.cache.folder);
  }

  private async perform<K extends TaskKind>(task: Task<K>): Promise<Outcome<K>> {
    if (this.localThread) {
      return (await import("../tasks/tasks.js")).perform(task, this.localThread);
    }
    // A closed pool gives no answer, as after an abort.
    return ((await this.pool.ask(task)) as Outcome<K> | undefined) ?? { diagnostics: [] };
  }
}

/** Opens a run for `work`, and always closes it. Returns `undefined` after logging a failure. */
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

/** Returns the current time, unless `SOURCE_DATE_EPOCH` fixes it for a reproducible build. */
function buildDate(): Date {
  const epoch = process.env.SOURCE_DATE_EPOCH;
  if (!epoch) return new Date();
  if (/^\d{1,11}$/.test(epoch)) return new Date(Number(epoch) * 1000);
  throw new UsageError(`SOURCE_DATE_EPOCH must be a number of seconds, not "${epoch}"`);
}

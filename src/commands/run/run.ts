import { mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import path from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { type Diagnostic, UsageError, writingTo } from "../../base/diagnostic.js";
import { digestOf } from "../../base/digest.js";
import { defaultCacheFolder, pruneCache } from "../../cache/cache.js";
import { toolDigest } from "../../cache/tool-digest.js";
import type { Design } from "../../model/design.js";
import { isInside, type OnInput } from "../../read/source/sandbox.js";
import { designDigest, loadDesign } from "../../template/design.js";
import { Pool } from "../../workers/pool.js";
import type { Tasks } from "../tasks/tasks.js";
import type { PrintOptions, Progress } from "../types.js";
import type { DiagnosticLog } from "./diagnostic-log.js";

/** Beyond this, the merge and the largest document set the time, and workers only cost memory. */
const MOST_DEFAULT_JOBS = 8;

/** Under `--watch`. */
const PRUNING_INTERVAL_MS = 60_000;

let lastPruned = 0;
let knownTool: string | undefined;

interface RunSettings {
  /** Where the workspace is made. */
  scratchFolder?: string;
  keepsInputs?: boolean;
  onInput?: OnInput;
}

export interface Step {
  /** The folder that the task's file names count from. */
  root: string;
  /** What to show as progress. A step without it is not counted. */
  progress?: Pick<Progress, "phase" | "file">;
  /** Picks the diagnostics to keep. */
  keep?: (diagnostic: Diagnostic) => boolean;
}

/** One command's workers, scratch space and counts. */
export class Run {
  readonly design: Design;
  readonly date = buildDate();
  readonly baseUrl: string | undefined;
  readonly workspace: string;
  readonly pool: Pool;
  readonly parts = { built: 0, cached: 0 };
  /** Removed at the end, once no worker can write to them. */
  readonly scratch = new Set<string>();
  /** For a release: every file that it has asked for. */
  readonly inputs: Set<string> | undefined;
  readonly cacheFolder: string | undefined;
  private readonly steps = { done: 0, started: 0, announced: 0 };
  private readonly onInput: OnInput | undefined;
  private knownSalt: string | undefined;
  private readonly stop = (): void => void this.pool.close();

  constructor(
    readonly options: PrintOptions,
    readonly log: DiagnosticLog,
    { scratchFolder = tmpdir(), keepsInputs = false, onInput }: RunSettings,
  ) {
    options.signal?.throwIfAborted();
    this.onInput = onInput;
    this.inputs = keepsInputs ? new Set() : undefined;
    const jobs = options.jobs ?? Math.min(availableParallelism(), MOST_DEFAULT_JOBS);
    this.baseUrl = options.baseUrl?.replace(/\/?$/, "/");
    this.design = loadDesign(options, (file) => this.noteInput(file));
    if (options.cache !== false) {
      this.cacheFolder = path.resolve(options.cacheDir ?? defaultCacheFolder());
    }
    const cache =
      this.cacheFolder === undefined ? undefined : { folder: this.cacheFolder, salt: this.salt };

    this.workspace = writingTo(scratchFolder, () =>
      mkdtempSync(path.join(scratchFolder, "manual-pdf-")),
    );
    this.scratch.add(this.workspace);
    this.pool = new Pool(jobs, {
      design: this.design,
      baseUrl: this.baseUrl,
      workspace: this.workspace,
      cache,
      isWatched: keepsInputs || onInput !== undefined,
    });
    options.signal?.addEventListener("abort", this.stop);
  }

  /** A digest of what every output depends on, apart from its sources. */
  get salt(): string {
    return (this.knownSalt ??= digestOf([
      (knownTool ??= toolDigest()),
      designDigest(this.design),
      this.baseUrl,
    ]));
  }

  /** Runs a task on a worker. One that fails gives nothing, and leaves its errors in `log`. */
  async call<K extends keyof Tasks>(
    kind: K,
    input: Tasks[K]["input"],
    step: Step,
  ): Promise<Tasks[K]["output"] | undefined> {
    const { value, diagnostics, inputs } = await this.counted(
      this.pool.run(kind, input),
      step.progress,
    );
    this.log.throwIfStopped();
    for (const file of inputs ?? []) if (!isInside(this.workspace, file)) this.noteInput(file);
    diagnostics.filter(step.keep ?? Boolean).forEach(this.log.under(step.root));
    for (const made of [value].flat() as unknown[]) {
      if (made instanceof Object && "cached" in made) {
        this.parts[made.cached ? "cached" : "built"]++;
      }
    }
    return value;
  }

  /** Tells whoever watches the run of a file that it reads, or would if it were there. */
  noteInput(file: string): void {
    this.inputs?.add(path.resolve(file));
    this.onInput?.(path.resolve(file));
  }

  /** Says how many more steps will start, so that the progress bar does not run backwards. */
  announce(count: number): void {
    this.steps.announced = this.steps.started + count;
  }

  async counted<T>(work: Promise<T>, progress: Step["progress"]): Promise<T> {
    if (!progress) return work;
    const { steps } = this;
    steps.started++;
    const result = await work;
    steps.done++;
    const total = Math.max(steps.started, steps.announced);
    this.log.showProgress({ ...progress, done: steps.done, total });
    return result;
  }

  async close(): Promise<void> {
    this.options.signal?.removeEventListener("abort", this.stop);
    // Workers take a moment to end, and the cache is pruned meanwhile.
    const closing = this.pool.close();
    await nextTurn();
    this.pruneIfDue();
    await closing;
    for (const file of this.scratch) rmSync(file, { recursive: true, force: true });
  }

  /** Pruning looks at every entry, which would be a seventh of the wait after each save. */
  private pruneIfDue(): void {
    const isDue = !this.onInput || Date.now() - lastPruned > PRUNING_INTERVAL_MS;
    if (this.cacheFolder === undefined || !isDue) return;
    lastPruned = Date.now();
    pruneCache(this.cacheFolder);
  }
}

/** Gives some work a run, and clears up after it however it ends. */
export async function withRun(
  options: PrintOptions,
  log: DiagnosticLog,
  work: (run: Run) => Promise<void>,
  settings: RunSettings = {},
): Promise<Run["parts"]> {
  const run = await log.attempt(".", () => new Run(options, log, settings));
  if (!run) return { built: 0, cached: 0 };
  try {
    await log.attempt(".", () => work(run));
  } finally {
    await run.close();
  }
  return run.parts;
}

function buildDate(): Date {
  const epoch = process.env.SOURCE_DATE_EPOCH;
  if (!epoch) return new Date();
  if (/^\d{1,11}$/.test(epoch)) return new Date(Number(epoch) * 1000);
  throw new UsageError(`SOURCE_DATE_EPOCH must be a number of seconds, not "${epoch}"`);
}

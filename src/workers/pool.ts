import { pathToFileURL } from "node:url";
import { Worker } from "node:worker_threads";
import pLimit, { type LimitFunction } from "p-limit";
import { causeOf, error, errorCode } from "../base/diagnostic.js";
import { packageFile } from "../base/package.js";
import type { Outcome, Task, Tasks, WorkerSettings } from "../commands/tasks/tasks.js";

/** A small nursery keeps the resident size down. The cap stops a hostile input, not a real one. */
const HEAP = { maxYoungGenerationSizeMb: 24, maxOldGenerationSizeMb: 1000, stackSizeMb: 8 };

/** What a worker's allocator holds on to creeps up, so it is replaced after so many documents. */
const DOCUMENTS_PER_WORKER = 260;

type LocalWorker = <K extends keyof Tasks>(task: Task<K>) => Promise<Outcome<Tasks[K]["output"]>>;

/** Worker threads that start on demand. A worker that dies fails its task, and is replaced. */
export class Pool {
  private readonly limit: LimitFunction;
  private readonly workers = new Set<Worker>();
  private readonly idle: Worker[] = [];
  private readonly documentCounts = new WeakMap<Worker, number>();
  private readonly loading = new WeakMap<Worker, Promise<unknown>>();
  private closed = false;
  private local: Promise<LocalWorker> | undefined;

  constructor(
    readonly jobs: number,
    private readonly settings: WorkerSettings,
  ) {
    this.limit = pLimit(jobs);
  }

  /** Starts workers ahead of their tasks, so that they load while the main thread plans. */
  warmUp(count: number): void {
    while (this.workers.size < Math.min(count, this.jobs)) this.idle.push(this.start());
  }

  /** Does all later tasks on this thread: one small document is done before a worker has paid off. */
  workHere(): void {
    this.local = import("../commands/tasks/perform.js").then(
      async ({ createTaskContext, perform }) => {
        const context = await createTaskContext(this.settings);
        return (task) => perform(task, context);
      },
    );
  }

  run<K extends keyof Tasks>(
    kind: K,
    input: Tasks[K]["input"],
  ): Promise<Outcome<Tasks[K]["output"]>> {
    return this.limit(async () => {
      if (this.closed) return { value: undefined, diagnostics: [] };
      if (this.local) return (await this.local)({ kind, input });
      const worker = this.idle.pop() ?? this.start();
      const failure = await this.loading.get(worker);
      return failure === undefined ? this.send(worker, kind, input) : deathOf(failure, input);
    });
  }

  /** Ends the idle workers, and so frees what they have loaded. New ones start on demand. */
  async renew(): Promise<void> {
    await Promise.all(this.idle.splice(0).map((worker) => this.end(worker)));
  }

  /** Ends the workers, even in the middle of a task. Tasks that are left come back empty. */
  async close(): Promise<void> {
    this.closed = true;
    await Promise.all([...this.workers].map((worker) => this.end(worker)));
  }

  /** Node 22 crashes if a worker is ended while its modules still wait for WebAssembly. */
  private async end(worker: Worker): Promise<void> {
    await this.loading.get(worker);
    await worker.terminate();
  }

  private start(): Worker {
    const worker = new Worker(
      `import(${JSON.stringify(pathToFileURL(packageFile("dist", "code", "worker.js")))})`,
      {
        eval: true,
        workerData: this.settings,
        resourceLimits: HEAP,
        // The host's own flags, such as --input-type, may make no sense for a worker.
        execArgv: [],
      },
    );
    const forget = (): void => {
      if (this.idle.includes(worker)) this.idle.splice(this.idle.indexOf(worker), 1);
    };
    worker.on("error", forget).on("exit", () => {
      forget();
      this.workers.delete(worker);
    });
    const loaded = new Promise((resolve) => {
      worker
        .once("message", () => resolve(undefined))
        .once("error", resolve)
        .once("exit", resolve);
    });
    this.loading.set(worker, loaded);
    this.workers.add(worker);
    return worker;
  }

  private send<T>(worker: Worker, kind: keyof Tasks, input: object): Promise<Outcome<T>> {
    return new Promise((resolve) => {
      const settle = (outcome: Outcome<T>): void => {
        worker.off("message", onAnswer).off("error", onDeath).off("exit", onDeath);
        resolve(outcome);
      };
      const onAnswer = (outcome: Outcome<T>): void => {
        const count = (this.documentCounts.get(worker) ?? 0) + Number(kind === "source");
        this.documentCounts.set(worker, count);
        worker.off("exit", onDeath);
        if (count < DOCUMENTS_PER_WORKER) {
          this.idle.push(worker);
          settle(outcome);
        } else void worker.terminate().then(() => settle(outcome));
      };
      const onDeath = (cause: unknown): void => settle(deathOf(cause, input));
      worker.on("message", onAnswer).on("error", onDeath).on("exit", onDeath);
      worker.postMessage({ kind, input });
    });
  }
}

function deathOf(cause: unknown, input: object): Outcome<never> {
  const place = "file" in input ? { file: String(input.file) } : {};
  return { value: undefined, diagnostics: [error("worker", describeDeath(cause), place)] };
}

function describeDeath(cause: unknown): string {
  if (errorCode(cause) === "ERR_WORKER_OUT_OF_MEMORY") {
    return `the work needs more than the limit of ${HEAP.maxOldGenerationSizeMb} MB of memory`;
  }
  return `a worker thread stopped: ${typeof cause === "number" ? `exit code ${cause}` : causeOf(cause)}`;
}

import { pathToFileURL } from "node:url";
import { Worker } from "node:worker_threads";
import pLimit, { type LimitFunction } from "p-limit";
import { causeOf, errorCode, InputError } from "../base/diagnostic.js";
import { LIMITS } from "../base/limits.js";

/** The size of V8's young generation in a worker. A small one keeps the resident size down. */
const YOUNG_HEAP_MB = 24;
/**
 * How many requests a worker answers before it is replaced, as only ending it frees its memory. A
 * new worker must warm up, so the change waits for an empty queue, as between two steps of a book.
 */
const REQUESTS_PER_WORKER = 1000;

/**
 * A pool of worker threads, which start on demand. A worker sends one message when it has loaded,
 * and then one answer to each request. A worker that dies fails its request, and is replaced.
 */
export class Pool<Request, Answer> {
  private readonly limit: LimitFunction;
  /** Each living worker, with a promise that resolves when it has loaded. */
  private readonly workers = new Map<Worker, Promise<unknown>>();
  private readonly answerCounts = new WeakMap<Worker, number>();
  private idle: Worker[] = [];
  private isClosed = false;

  constructor(
    size: number,
    private readonly script: string,
    private readonly workerData: unknown,
  ) {
    this.limit = pLimit(size);
  }

  /** Sends a request to a worker. Returns the answer, or `undefined` once the pool is closed. */
  ask(request: Request): Promise<Answer | undefined> {
    return this.limit(async () => {
      if (this.isClosed) return undefined;
      const worker = this.idle.pop() ?? this.start();
      try {
        await this.workers.get(worker); // Waits until the worker has loaded.
        const answering = nextMessage(worker);
        worker.postMessage(request);
        const answer = (await answering) as Answer;
        const count = (this.answerCounts.get(worker) ?? 0) + 1;
        this.answerCounts.set(worker, count);
        if (count >= REQUESTS_PER_WORKER && this.limit.pendingCount === 0) await this.end(worker);
        else this.idle.push(worker);
        return answer;
      } catch (thrown) {
        if (this.isClosed) return undefined;
        throw thrown;
      }
    });
  }

  /** Ends the workers, even in the middle of a request. */
  async close(): Promise<void> {
    this.isClosed = true;
    await Promise.all([...this.workers.keys()].map((worker) => this.end(worker)));
  }

  /**
   * Terminates a worker, but only once it has loaded. Node 22 crashes if a worker is ended while
   * its modules still wait for WebAssembly.
   */
  private async end(worker: Worker): Promise<void> {
    await this.workers.get(worker)?.catch(() => {});
    await worker.terminate();
  }

  private start(): Worker {
    // The parent process's flags may not suit a worker, so they are not passed on. NODE_OPTIONS can
    // still bring in --input-type, under which Node refuses to start a worker from a file. So the
    // worker evaluates an `import()` of the script.
    const worker = new Worker(`import(${JSON.stringify(pathToFileURL(this.script))})`, {
      eval: true,
      execArgv: process.sourceMapsEnabled ? ["--enable-source-maps"] : [],
      workerData: this.workerData,
      resourceLimits: {
        maxYoungGenerationSizeMb: YOUNG_HEAP_MB,
        maxOldGenerationSizeMb: LIMITS.heapMegabytes,
        stackSizeMb: 8,
      },
    });
    const retire = (): void => {
      this.idle = this.idle.filter((other) => other !== worker);
    };
    worker.on("error", retire).on("exit", retire);
    worker.on("exit", () => this.workers.delete(worker));
    const loading = nextMessage(worker);
    loading.catch(retire);
    this.workers.set(worker, loading);
    return worker;
  }
}

/** Resolves with a worker's next message, or rejects if the worker dies first. */
function nextMessage(worker: Worker): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const onMessage = (message: unknown): void => {
      worker.off("error", onDeath).off("exit", onDeath);
      resolve(message);
    };
    const onDeath = (cause: unknown): void =>
      reject(new InputError("worker", describeDeath(cause)));
    worker.once("message", onMessage).once("error", onDeath).once("exit", onDeath);
  });
}

function describeDeath(cause: unknown): string {
  if (errorCode(cause) === "ERR_WORKER_OUT_OF_MEMORY") {
    return `the work needs more than the limit of ${LIMITS.heapMegabytes} MB of memory`;
  }
  return `a worker thread stopped: ${typeof cause === "number" ? `exit code ${cause}` : causeOf(cause)}`;
}

import { pathToFileURL } from "node:url";
import { Worker } from "node:worker_threads";
import pLimit, { type LimitFunction } from "p-limit";
import { causeOf, errorCode, InputError } from "../base/diagnostic.js";
import { LIMITS } from "../base/limits.js";

/** A small nursery keeps a worker's resident size down. */
const YOUNG_HEAP_MB = 24;
/**
 * A heap does not shrink by itself, so a worker whose heap has grown past this is replaced. It must
 * first have done enough to pay for its start, or a large font would have each task start a new one.
 */
const RENEWAL = { heapMegabytes: 80, fewestRequests: 100 };

interface PoolWorker {
  worker: Worker;
  /** Its first message. */
  loaded: Promise<unknown>;
  requests: number;
}

interface Reply<Answer> {
  answer: Answer;
  heapMegabytes: number;
}

/**
 * Worker threads that start on demand. A worker sends one message when it has loaded, and then one
 * reply to each request. One that dies fails its request, and is replaced.
 */
export class Pool<Request, Answer> {
  private readonly limit: LimitFunction;
  private readonly living = new Set<PoolWorker>();
  private idle: PoolWorker[] = [];
  private isClosed = false;

  constructor(
    size: number,
    private readonly script: string,
    private readonly workerData: unknown,
  ) {
    this.limit = pLimit(size);
  }

  /** There is no answer once the pool is closed. */
  ask(request: Request): Promise<Answer | undefined> {
    return this.limit(async () => {
      if (this.isClosed) return undefined;
      const member = this.idle.pop() ?? this.start();
      try {
        await member.loaded;
        const replying = nextMessage(member.worker);
        member.worker.postMessage(request);
        const { answer, heapMegabytes } = (await replying) as Reply<Answer>;
        member.requests++;
        const isSpent =
          heapMegabytes > RENEWAL.heapMegabytes && member.requests >= RENEWAL.fewestRequests;
        if (isSpent) await end(member);
        else this.idle.push(member);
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
    await Promise.all([...this.living].map(end));
  }

  private start(): PoolWorker {
    // The host's flags may not suit a worker. Under --input-type, which NODE_OPTIONS can still
    // bring in, Node would refuse to start one from a file.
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
    const member = { worker, loaded: nextMessage(worker), requests: 0 };
    const retire = (): void => {
      this.idle = this.idle.filter((other) => other !== member);
    };
    worker.on("error", retire).on("exit", retire);
    worker.on("exit", () => this.living.delete(member));
    this.living.add(member);
    return member;
  }
}

/** Node 22 crashes if a worker is ended while its modules still wait for WebAssembly. */
async function end({ worker, loaded }: PoolWorker): Promise<void> {
  await loaded.catch(() => {});
  await worker.terminate();
}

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

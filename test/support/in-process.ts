// Does the workers' tasks on the test's own thread. A new worker takes longer to load and warm up
// than most tests take to run.
import { vi } from "vitest";

vi.mock("../../src/run/pool.js", async () => {
  const { openThread } = await import("../../src/tasks/context.js");
  const { perform } = await import("../../src/tasks/tasks.js");
  class Pool {
    thread;
    queue = Promise.resolve();
    isClosed = false;

    constructor(size, script, settings) {
      this.thread = openThread(structuredClone(settings));
    }

    ask(task) {
      const answer = async () =>
        this.isClosed
          ? undefined
          : structuredClone(await perform(structuredClone(task), this.thread));
      return (this.queue = this.queue.then(answer));
    }

    async close() {
      this.isClosed = true;
      await this.queue;
    }
  }
  return { Pool };
});

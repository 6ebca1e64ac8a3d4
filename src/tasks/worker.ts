// The entry point of a worker thread.
import { getHeapStatistics } from "node:v8";
import { parentPort, workerData } from "node:worker_threads";
import { openThread, type ThreadSettings } from "./context.js";
import { perform, type Task } from "./tasks.js";

const thread = openThread(workerData as ThreadSettings);

parentPort!.on("message", (task: Task) => {
  void perform(task, thread).then((answer) => {
    const { total_physical_size: heap, external_memory: external } = getHeapStatistics();
    parentPort!.postMessage({ answer, heapMegabytes: (heap + external) / 2 ** 20 });
  });
});

parentPort!.postMessage("loaded");

// The entry point of a worker thread.
import { parentPort, workerData } from "node:worker_threads";
import { createTaskContext } from "./context.js";
import { perform } from "./perform.js";
import type { Task, WorkerSettings } from "./tasks.js";

const context = await createTaskContext(workerData as WorkerSettings);

parentPort!.on("message", (task: Task) => {
  void perform(task, context).then((outcome) => parentPort!.postMessage(outcome));
});

parentPort!.postMessage("loaded");

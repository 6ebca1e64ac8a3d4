// The entry point of a worker thread.
import { parentPort, workerData } from "node:worker_threads";
import { openPress, perform } from "./perform.js";
import type { Task, WorkerSettings } from "./tasks.js";

const press = openPress(workerData as WorkerSettings);

parentPort!.on("message", (task: Task) => {
  void perform(task, press).then((outcome) => parentPort!.postMessage(outcome));
});

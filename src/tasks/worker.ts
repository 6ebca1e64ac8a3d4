// The entry point of a worker thread. It answers each task that it is sent with the outcome.
import { parentPort, workerData } from "node:worker_threads";
import { openThread, type ThreadOptions } from "./context.js";
import { perform, type Task } from "./tasks.js";

const thread = openThread(workerData as ThreadOptions);

parentPort!.on("message", (task: Task) => {
  void perform(task, thread).then((outcome) => parentPort!.postMessage(outcome));
});

parentPort!.postMessage("loaded");

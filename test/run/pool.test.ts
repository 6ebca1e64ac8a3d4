// The pool of workers, with a worker that only says which thread it is.
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { Pool } from "../../src/run/pool.js";
import { folderWith } from "../support/files.js";

const WORKER = `import { parentPort, threadId } from "node:worker_threads";
parentPort.on("message", (request) => (request === "die" ? process.exit(3) : parentPort.postMessage(threadId)));
parentPort.postMessage("loaded");`;

function poolOf(size) {
  const pool = new Pool(size, path.join(folderWith({ "worker.mjs": WORKER }), "worker.mjs"), {});
  onTestFinished(() => pool.close());
  return pool;
}

const askTogether = (pool, count) =>
  Promise.all(Array.from({ length: count }, () => pool.ask("who")));

/** How many requests each thread has answered, in the order in which the threads first did. */
const countsOf = (threads) =>
  [...new Set(threads)].map((thread) => threads.filter((other) => other === thread).length);

test("a worker is replaced after a thousand requests", async () => {
  const [pool, threads] = [poolOf(1), []];
  while (threads.length < 2100) threads.push(await pool.ask("who"));
  expect(countsOf(threads)).toEqual([1000, 1000, 100]);
});

test("it is not replaced while requests are waiting, but straight afterwards", async () => {
  const pool = poolOf(1);
  const threads = [...(await askTogether(pool, 1500)), await pool.ask("who")];
  expect(countsOf(threads)).toEqual([1500, 1]);
});

test("there are as many workers as the pool's size", async () => {
  expect(countsOf(await askTogether(poolOf(2), 50))).toHaveLength(2);
});

test("a worker that dies fails only its own request", async () => {
  const pool = poolOf(1);
  const [before, death, after] = await Promise.allSettled(
    ["who", "die", "who"].map((request) => pool.ask(request)),
  );
  expect(death.reason.message).toBe("a worker thread stopped: exit code 3");
  expect([before.status, after.status]).toEqual(["fulfilled", "fulfilled"]);
  expect(after.value).not.toBe(before.value);
});

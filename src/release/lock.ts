import { rmSync, statSync } from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type * as Lockfile from "proper-lockfile";
import { errorCode, InputError } from "../base/diagnostic.js";
import { loadLibrary } from "../base/package.js";

const LOCK_NAME = ".manual-pdf-lock";
/** The holder touches the lock this often, and one that is left untouched so long is free. */
const TOUCH_MS = 1000;
const STALE_MS = 15_000;
const POLL_MS = 100;

export type Unlock = () => Promise<void>;

/** Takes the folder's lock. If another has it, it waits only to see whether that one lives. */
export async function lockFolder(folder: string, signal?: AbortSignal): Promise<Unlock> {
  const lockPath = path.join(folder, LOCK_NAME);
  let unlock = await tryLock(folder, lockPath);
  if (!unlock && (await isAbandoned(lockPath, signal))) {
    rmSync(lockPath, { recursive: true, force: true });
    unlock = await tryLock(folder, lockPath);
  }
  if (unlock) return unlock;
  const message =
    "another run has the lock, and is releasing to this folder; nothing was published";
  throw new InputError("cannot-write", message, { file: folder });
}

/** Watches the lock until it is stale. A holder that touches it, or gives it up, was alive. */
async function isAbandoned(lockPath: string, signal?: AbortSignal): Promise<boolean> {
  const lastTouch = (): number | undefined =>
    statSync(lockPath, { throwIfNoEntry: false })?.mtimeMs;
  const firstTouch = lastTouch();
  if (firstTouch === undefined) return false;
  // The holder's clock may be ahead of ours.
  const age = Math.max(0, Date.now() - firstTouch);
  const deadline = performance.now() + STALE_MS - age;
  while (performance.now() < deadline) {
    await sleep(POLL_MS);
    signal?.throwIfAborted();
    if (lastTouch() !== firstTouch) return false;
  }
  return true;
}

async function tryLock(folder: string, lockfilePath: string): Promise<Unlock | undefined> {
  // Loading it hooks the signals of the process, so it waits for the first release.
  const { lock } = loadLibrary<typeof Lockfile>("proper-lockfile");
  // Node ignores this signal, so a write fails with its cause. The library would end the process.
  if (!process.listeners("SIGXFSZ").includes(ignore)) process.on("SIGXFSZ", ignore);
  try {
    // A run that has lost its lock learns of it from its staging folder, which is gone.
    const options = { lockfilePath, stale: STALE_MS, update: TOUCH_MS, onCompromised: ignore };
    const unlock = await lock(folder, options);
    return () => unlock().catch(ignore);
  } catch (thrown) {
    if (errorCode(thrown) === "ELOCKED") return undefined;
    throw thrown;
  }
}

function ignore(): void {}

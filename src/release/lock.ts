// The lock that lets only one run at a time use a release folder.
import { rmSync, statSync } from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type * as Lockfile from "proper-lockfile";
import { errorCode, InputError } from "../base/diagnostic.js";
import { loadLibrary } from "../base/package.js";

const LOCK_NAME = ".manual-pdf-lock";
/** How often the holder touches the lock, to show that it is alive. */
const TOUCH_MS = 1000;
/** How long a lock must go untouched before another run may take it. */
const STALE_MS = 15_000;
/** How often a waiting run looks at the lock. */
const POLL_MS = 100;

export type Unlock = () => Promise<void>;

/**
 * Takes the folder's lock, and returns the function that gives it up. If another run has the lock,
 * this waits only to see whether that run is alive, and throws if it is.
 */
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

/** Waits for the lock to go stale. Returns false once its holder touches it or gives it up. */
async function isAbandoned(lockPath: string, signal?: AbortSignal): Promise<boolean> {
  const lastTouch = (): number | undefined =>
    statSync(lockPath, { throwIfNoEntry: false })?.mtimeMs;
  const firstTouch = lastTouch();
  if (firstTouch === undefined) return false;
  // The age is negative if the holder's clock is ahead of ours.
  const age = Math.max(0, Date.now() - firstTouch);
  const deadline = performance.now() + STALE_MS - age;
  while (performance.now() < deadline) {
    await sleep(POLL_MS);
    signal?.throwIfAborted();
    if (lastTouch() !== firstTouch) return false;
  }
  return true;
}

/** Takes the lock, or returns `undefined` if another run has it. */
async function tryLock(folder: string, lockfilePath: string): Promise<Unlock | undefined> {
  // Loading the library hooks the process's signals, so it is not loaded until it is needed.
  const { lock } = loadLibrary<typeof Lockfile>("proper-lockfile");
  // SIGXFSZ means that a file has passed the size limit. Node ignores it, so the write fails with a
  // proper error. Without this listener, the library's hook would end the process.
  if (!process.listeners("SIGXFSZ").includes(ignore)) process.on("SIGXFSZ", ignore);
  try {
    // `onCompromised` can be ignored: ReleaseFolder itself checks that it still has the lock.
    const options = { lockfilePath, stale: STALE_MS, update: TOUCH_MS, onCompromised: ignore };
    const unlock = await lock(folder, options);
    return () => unlock().catch(ignore);
  } catch (thrown) {
    if (errorCode(thrown) === "ELOCKED") return undefined;
    throw thrown;
  }
}

function ignore(): void {}

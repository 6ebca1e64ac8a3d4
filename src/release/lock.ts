import { existsSync, rmSync, statSync, unlinkSync } from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type * as Lockfile from "proper-lockfile";
import { errorCode, InputError } from "../base/diagnostic.js";
import { loadLibrary } from "../base/package.js";
import { becomeHolder, type Holder, isAlive, readHolder } from "./lock-holder.js";

const LOCK_NAME = ".manual-pdf-lock";
/** The holder touches the lock this often, and one that is left untouched so long is free. */
const TOUCH_MS = 1000;
const STALE_MS = 30_000;
const POLL_MS = 100;

export interface Lock {
  /** False if this process was stopped for so long that another took over. */
  isHeld(): boolean;
  release(): Promise<void>;
}

/** Takes the folder's lock. It waits only while it cannot tell whether the holder lives. */
export async function lockFolder(folder: string, signal?: AbortSignal): Promise<Lock> {
  const lockPath = path.join(folder, LOCK_NAME);
  const lastTouch = (): number | undefined =>
    statSync(lockPath, { throwIfNoEntry: false })?.mtimeMs;
  const deadline = performance.now() + STALE_MS;
  const firstTouch = lastTouch();
  for (;;) {
    const holder = readHolder(folder);
    const lives = holder && isAlive(holder);
    const touched = lastTouch();
    if (touched !== undefined && (lives ?? touched !== firstTouch)) throw refusal(folder, holder);
    // The deadline frees a lock that was touched by a clock ahead of ours.
    const isAbandoned = lives === false || performance.now() > deadline;
    if (isAbandoned && (!holder || claim(holder))) {
      rmSync(lockPath, { recursive: true, force: true });
    }
    const lock = await tryLock(folder, lockPath);
    if (lock) return lock;
    await sleep(POLL_MS);
    signal?.throwIfAborted();
  }
}

/** Only one of several runs can remove a dead holder's file, so only that one breaks the lock. */
function claim({ file }: Holder): boolean {
  try {
    unlinkSync(file);
    return true;
  } catch (thrown) {
    if (errorCode(thrown) === "ENOENT") return false;
    throw thrown;
  }
}

async function tryLock(folder: string, lockfilePath: string): Promise<Lock | undefined> {
  const { lock } = loadLibrary<typeof Lockfile>("proper-lockfile");
  outliveSizeLimit();
  let isCompromised = false;
  let unlock: () => Promise<void>;
  try {
    unlock = await lock(folder, {
      lockfilePath,
      stale: STALE_MS,
      update: TOUCH_MS,
      onCompromised: () => (isCompromised = true),
    });
  } catch (thrown) {
    if (errorCode(thrown) === "ELOCKED") return undefined;
    throw thrown;
  }
  let signature: string;
  try {
    signature = becomeHolder(folder);
  } catch (thrown) {
    await unlock();
    throw thrown;
  }
  const isHeld = (): boolean => !isCompromised && existsSync(signature);
  const release = async (): Promise<void> => {
    if (isHeld()) await unlock();
    rmSync(signature, { force: true });
  };
  return { isHeld, release };
}

/** Node ignores this signal, so a write fails with its cause. The library would end the process. */
function outliveSizeLimit(): void {
  if (!process.listeners("SIGXFSZ").includes(ignore)) process.on("SIGXFSZ", ignore);
}

function ignore(): void {}

function refusal(folder: string, holder: Holder | undefined): InputError {
  const who = holder
    ? `process ${holder.processId} on ${holder.host} has held the lock since ${holder.since}`
    : "another process has just taken the lock";
  return new InputError(
    "cannot-write",
    `${who}, and is releasing to this folder; nothing was published`,
    { file: folder },
  );
}

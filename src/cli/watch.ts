import { EventEmitter, once } from "node:events";
import { type FSWatcher, lstatSync, readlinkSync, realpathSync, statSync, watch } from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { errorCode } from "../base/diagnostic.js";
import { kindAt } from "../read/files/root.js";

/** An editor's save is often several events, and a build should see the last. */
const SETTLE_MS = 15;
/** A file of such a name that comes or goes may change a book without having been asked for. */
const DOCUMENT_NAME = /^[^.#].*\.(xml|html)(\.[\w-]+){0,2}$/;

export type Build = (onInput: (file: string) => void) => Promise<void>;

/** Builds now and after every change to a file that a build asked for, until the signal comes. */
export async function buildOnSave(build: Build, signal: AbortSignal): Promise<never> {
  const inputs = new InputWatcher();
  try {
    for (;;) {
      inputs.startBuild();
      await build((file) => inputs.add(file));
      if (!inputs.isStale) await once(inputs, "change", { signal });
      await sleep(SETTLE_MS, undefined, { signal });
    }
  } finally {
    inputs.close();
  }
}

/** Watches folders, not files, since editors save by renaming and an input may not exist yet. */
class InputWatcher extends EventEmitter {
  isStale = false;
  private buildStart = 0;
  private readonly inputs = new Set<string>();
  private readonly watchers = new Map<string, FSWatcher>();
  /** Each input and the folders above it. */
  private readonly pathsToInputs = new Set<string>();

  /** Folders may have been replaced since the last build, so all are watched anew. */
  startBuild(): void {
    const earlier = [...this.inputs];
    this.close();
    this.inputs.clear();
    this.pathsToInputs.clear();
    this.buildStart = Infinity;
    for (const file of earlier) this.add(file);
    this.isStale = false;
    this.buildStart = Date.now();
  }

  add(file: string): void {
    if (this.inputs.has(file)) return;
    this.inputs.add(file);
    this.followPath(file);
    const kind = kindAt(file);
    if (kind === "folder") this.watchFolder(file);
    if (kind !== "file") return;
    // A worker tells of a file only after it has read it.
    if (statSync(file).ctimeMs > this.buildStart + 1) this.noteChange();
  }

  close(): void {
    for (const watcher of this.watchers.values()) watcher.close();
    this.watchers.clear();
  }

  /** Any folder or link on the way to an input may be replaced, so each is watched from above. */
  private followPath(file: string): void {
    for (
      let ancestor = file;
      !this.pathsToInputs.has(ancestor);
      ancestor = path.dirname(ancestor)
    ) {
      this.pathsToInputs.add(ancestor);
      const folder = path.dirname(ancestor);
      if (kindAt(folder) !== "folder") continue;
      try {
        this.watchFolder(folder);
        if (!lstatSync(ancestor, { throwIfNoEntry: false })?.isSymbolicLink()) continue;
        const target = path.resolve(realpathSync.native(folder), readlinkSync(ancestor));
        this.followPath(target);
      } catch (thrown) {
        // A folder on the way need not be readable, and may have gone since.
        if (!["EACCES", "EPERM", "ENOENT"].includes(errorCode(thrown) ?? "")) throw thrown;
      }
    }
  }

  private watchFolder(folder: string): void {
    if (this.watchers.has(folder)) return;
    const watcher = watch(folder, (_, name) => {
      const file = path.join(folder, name ?? "");
      const isInInputFolder = this.inputs.has(folder) && name && !name.startsWith(".");
      const mayBeNewInput =
        isInInputFolder && (DOCUMENT_NAME.test(name) || kindAt(file) === "folder");
      if (this.pathsToInputs.has(file) || mayBeNewInput) this.noteChange();
    });
    this.watchers.set(
      folder,
      watcher.on("error", () => this.noteChange()),
    );
  }

  private noteChange(): void {
    this.isStale = true;
    this.emit("change");
  }
}

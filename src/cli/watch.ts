// `--watch`: builds again whenever one of a build's input files changes.
import { EventEmitter, once } from "node:events";
import { type FSWatcher, lstatSync, readlinkSync, realpathSync, statSync, watch } from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { errorCode } from "../base/diagnostic.js";
import { isLocked } from "../base/locked-files.js";
import { pathKind } from "../read/files/root.js";

/** How long to wait between a change and the build, since one save is often several events. */
const SETTLE_MS = 15;
/** How often to look whether a locked output is free. */
const LOCK_POLL_MS = 200;
/**
 * Matches a source's name, such as `core.xml` or `core.html.ja.utf8`, but not a hidden file or an
 * editor's `#…` file. A new source may change a book, though no earlier build looked for it.
 */
const DOCUMENT_NAME = /^[^.#].*\.(xml|html)(\.[\w-]+){0,2}$/;

/**
 * One build. It calls `onInput` with each file or folder that it reads or looks for, and returns
 * the outputs that it could not replace because another program had them open.
 */
export type Build = (onInput: (file: string) => void) => Promise<string[]>;

/**
 * Builds now, and again after every change to an input, or when a locked output is free. Rejects
 * when the signal aborts.
 */
export async function buildOnSave(build: Build, signal: AbortSignal): Promise<never> {
  const inputs = new InputWatcher();
  try {
    for (;;) {
      inputs.startBuild();
      const locked = await build((file) => inputs.add(file));
      if (locked.length > 0) {
        // Nothing tells of a lock's end. Saves still count, since they may bring errors to show.
        while (!inputs.isStale && locked.every(isLocked)) {
          await sleep(LOCK_POLL_MS, undefined, { signal });
        }
      } else if (!inputs.isStale) await once(inputs, "change", { signal });
      await sleep(SETTLE_MS, undefined, { signal });
    }
  } finally {
    inputs.close();
  }
}

/**
 * Emits "change" when an input changes. It watches folders rather than files, since editors save by
 * renaming, and an input may not exist yet.
 */
class InputWatcher extends EventEmitter {
  /** Whether an input has changed since the current build started. */
  isStale = false;
  private buildStart = 0;
  private readonly inputs = new Set<string>();
  private readonly watchers = new Map<string, FSWatcher>();
  /** Each input, the folders above it, and the targets of any symbolic links among them. */
  private readonly pathsToInputs = new Set<string>();

  /** Watches all known inputs anew, since folders may have been replaced since the last build. */
  startBuild(): void {
    const earlier = [...this.inputs];
    this.close();
    this.inputs.clear();
    this.pathsToInputs.clear();
    // No file counts as changed while the known inputs are added again.
    this.buildStart = Infinity;
    for (const file of earlier) this.add(file);
    this.isStale = false;
    this.buildStart = Date.now();
  }

  add(file: string): void {
    if (this.inputs.has(file)) return;
    this.inputs.add(file);
    this.followPath(file);
    const kind = pathKind(file);
    if (kind === "folder") this.watchFolder(file);
    if (kind !== "file") return;
    // A worker reports a file only after reading it, so the file may have changed in between.
    if (statSync(file).ctimeMs > this.buildStart + 1) this.noteChange();
  }

  close(): void {
    for (const watcher of this.watchers.values()) watcher.close();
    this.watchers.clear();
  }

  /** Watches the parent of each folder or link on the way to an input, as any may be replaced. */
  private followPath(file: string): void {
    for (let entry = file; !this.pathsToInputs.has(entry); entry = path.dirname(entry)) {
      this.pathsToInputs.add(entry);
      const folder = path.dirname(entry);
      if (pathKind(folder) !== "folder") continue;
      try {
        this.watchFolder(folder);
        if (!lstatSync(entry, { throwIfNoEntry: false })?.isSymbolicLink()) continue;
        const target = path.resolve(realpathSync.native(folder), readlinkSync(entry));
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
        isInInputFolder && (DOCUMENT_NAME.test(name) || pathKind(file) === "folder");
      if (this.pathsToInputs.has(file) || mayBeNewInput) this.noteChange();
    });
    watcher.on("error", () => this.noteChange());
    this.watchers.set(folder, watcher);
  }

  private noteChange(): void {
    this.isStale = true;
    this.emit("change");
  }
}

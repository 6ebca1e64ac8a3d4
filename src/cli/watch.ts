import { EventEmitter, once } from "node:events";
import type { Stats } from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { watch } from "chokidar";
import { findRoot, kindAt, rootAbove } from "../read/manual/root.js";

/** An editor's save is often several events, and a build should see the last. */
const SETTLE_MS = 100;
const SOURCE = /\.(xml(\.[\w-]+)?|ent|dtd|png|gif|jpe?g)$/i;
/** A lone file may lie in a home folder, which is too much to watch to the bottom. */
const LONE_FILE_DEPTH = 1;

export interface Watched {
  root: string | undefined;
  /** The documents that were named. */
  files: string[];
  /** The template and the cover. */
  extras: (string | undefined)[];
}

/** Builds now and after every save, until the signal comes. */
export async function buildOnSave(
  watched: Watched,
  build: () => Promise<void>,
  signal: AbortSignal,
): Promise<void> {
  const named = new Set([...watched.files, ...watched.extras].flatMap(existingFile));
  const events = new EventEmitter();
  let isStale: boolean;
  let failure: Error | undefined;
  const noteChange = (): void => {
    isStale = true;
    events.emit("change");
  };

  const watchers = [...foldersToWatch(watched, named)].map(([folder, depth]) => {
    const ignored = (file: string, stats?: Stats): boolean =>
      file !== folder && !named.has(path.resolve(file)) && isIrrelevant(file, stats);
    const settings = {
      depth,
      ignored,
      ignoreInitial: true,
      followSymlinks: false,
      ignorePermissionErrors: true,
    };
    return watch(folder, settings)
      .on("all", (event) => event !== "addDir" && noteChange())
      .on("error", (thrown) => {
        failure = thrown as Error;
        noteChange();
      });
  });
  try {
    // With nothing to watch, one build says what is wrong.
    if (watchers.length === 0) return await build();
    await Promise.all(watchers.map((watcher) => once(watcher, "ready", { signal })));
    while (!failure) {
      isStale = false;
      await build();
      if (!isStale) await once(events, "change", { signal });
      await sleep(SETTLE_MS, undefined, { signal });
    }
    throw failure;
  } finally {
    await Promise.all(watchers.map((watcher) => watcher.close()));
  }
}

function existingFile(file: string | undefined): string[] {
  return file !== undefined && kindAt(file) === "file" ? [path.resolve(file)] : [];
}

/** Each folder with the depth to watch it to. A manual is watched to the bottom. */
function foldersToWatch(
  { root, files }: Watched,
  named: Set<string>,
): Map<string, number | undefined> {
  const depths = new Map<string, number | undefined>();
  for (const file of named) depths.set(path.dirname(file), 0);

  const documents = files.flatMap(existingFile);
  for (const folder of documents.map((file) => path.dirname(file))) {
    const manual = rootAbove(folder);
    depths.set(manual ?? folder, manual ? undefined : LONE_FILE_DEPTH);
  }
  const needsRoot = root !== undefined || files.length === 0 || documents.length < files.length;
  const manual = needsRoot ? findRoot(root) : undefined;
  if (manual) depths.set(manual, undefined);
  return depths;
}

function isIrrelevant(file: string, stats: Stats | undefined): boolean {
  const isHidden = /^(\.|node_modules$)/.test(path.basename(file));
  return isHidden || (stats?.isFile() === true && !SOURCE.test(file));
}

import { once } from "node:events";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { watch } from "chokidar";
import { findRoot, kindAt, rootAbove } from "../manual/root.js";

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
  { root, files, extras }: Watched,
  build: () => Promise<void>,
  signal: AbortSignal,
): Promise<void> {
  const named = new Set(
    [...files, ...extras].flatMap((file) =>
      file && kindAt(file) === "file" ? path.resolve(file) : [],
    ),
  );
  const depths = new Map<string, number | undefined>(
    [...named].map((file) => [path.dirname(file), 0]),
  );
  for (const file of files.length > 0 ? files : [undefined]) {
    const folder = file && kindAt(file) === "file" ? path.dirname(path.resolve(file)) : undefined;
    const manual = folder && root === undefined ? rootAbove(folder) : findRoot(root);
    if (manual) depths.set(manual, undefined);
    else if (folder) depths.set(folder, LONE_FILE_DEPTH);
  }

  let changes = 0;
  let wake = (): void => {};
  const watchers = [...depths].map(([folder, depth]) =>
    watch(folder, {
      depth,
      ignoreInitial: true,
      followSymlinks: false,
      ignorePermissionErrors: true,
      ignored: (file, stats) => {
        const isHidden = file !== folder && /^(\.|node_modules$)/.test(path.basename(file));
        return (
          !named.has(path.resolve(file)) &&
          (isHidden || (stats?.isFile() === true && !SOURCE.test(file)))
        );
      },
    }).on("all", (event) => {
      if (event === "addDir") return;
      changes++;
      wake();
    }),
  );
  signal.addEventListener("abort", () => wake());

  try {
    await Promise.all(watchers.map((watcher) => once(watcher, "ready", { signal })));
    for (;;) {
      const seen = changes;
      await build();
      if (changes === seen && !signal.aborted)
        await new Promise<void>((resolve) => (wake = resolve));
      await sleep(SETTLE_MS, undefined, { signal });
    }
  } finally {
    await Promise.all(watchers.map((watcher) => watcher.close()));
  }
}

// Loads what scripts/bundle.ts has made. With V8's code cache, a thread need not parse or compile it.
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { Script } from "node:vm";
import type * as Library from "../index.js";

interface Entries {
  library(): typeof Library;
  runCommandLine(): Promise<void>;
  runWorker(): Promise<void>;
}

type Bundle = (
  entries: object,
  require: NodeJS.Require,
  importModule: (name: string) => Promise<unknown>,
  url: string,
) => void;

const BUNDLE = new URL("bundle.js", import.meta.url);
/** V8 checks its own version, but not which build of Node made the cache. */
export const CODE_CACHE = new URL(
  `${process.version}-${process.platform}-${process.arch}.cache`,
  import.meta.url,
);

/** V8 passes over a cache that was made under other flags, as it does in a host of the library. */
export function loadBundle(): Entries & { script: Script } {
  const script = new Script(readFileSync(BUNDLE, "latin1"), {
    filename: BUNDLE.href,
    cachedData: existsSync(CODE_CACHE) ? readFileSync(CODE_CACHE) : undefined,
  });
  const entries = {} as Entries;
  (script.runInThisContext() as Bundle)(
    entries,
    createRequire(BUNDLE),
    (name) => import(name),
    BUNDLE.href,
  );
  return { ...entries, script };
}

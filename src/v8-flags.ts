import { setFlagsFromString } from "node:v8";

// Heuristics only. A flag that changes how the collector runs crashes V8 if it is set this late.
const FLAGS = [
  // With room to spare, V8 would let a heap grow to four times what is alive in it.
  "--heap-growing-percent=45",
  // A run is over in seconds and each thread compiles its own code, so the optimiser must be cheap.
  "--max-inlined-bytecode-size=30",
  "--max-inlined-bytecode-size-cumulative=100",
  // What outlives a page dies with its document, and is dearer to collect from the old space.
  "--no-allocation-site-pretenuring",
  // Optimising a function of HarfBuzz takes a core and up to 25 MiB, which only the busiest are worth.
  "--wasm-tiering-budget=400000000",
];
/** V8 complains of a flag that it no longer has. */
const NEWEST_TRIED_NODE = 26;

/** Flags hold for the whole process, so the library leaves them alone. */
export function tuneV8(): void {
  if (parseInt(process.versions.node) > NEWEST_TRIED_NODE) return;
  // Node's own code cache holds only while the flags are unchanged.
  for (const name of ["child_process", "crypto", "os", "worker_threads", "zlib"]) {
    process.getBuiltinModule(name);
  }
  for (const flag of FLAGS) setFlagsFromString(flag);
}

// An optimisation: tunes V8's garbage collector and compilers for a short run on several threads.
import { setFlagsFromString } from "node:v8";

/**
 * These flags change only heuristics. A flag that changes how the garbage collector runs would
 * crash V8 when it is set this late.
 */
const FLAGS = [
  // With room to spare, V8 would let a heap grow to four times what is alive in it.
  "--heap-growing-percent=45",
  // A run is over in seconds and each thread compiles its own code, so the optimiser must be cheap.
  "--max-inlined-bytecode-size=30",
  "--max-inlined-bytecode-size-cumulative=100",
  // Objects that outlive a page die with their document, and cost more to collect from old space.
  "--no-allocation-site-pretenuring",
  // Optimising a HarfBuzz function takes a core and up to 25 MiB, so do it only for the busiest.
  "--wasm-tiering-budget=400000000",
];
/** The newest Node that the flags were tried on. V8 complains of a flag that it no longer has. */
const NEWEST_TRIED_NODE = 26;

/** Sets the flags. They apply to the whole process, so only the command line calls this. */
export function tuneV8(): void {
  if (parseInt(process.versions.node) > NEWEST_TRIED_NODE) return;
  // Load these built-in modules first: Node's code cache for them is valid only with the old flags.
  for (const name of ["child_process", "crypto", "os", "worker_threads", "zlib"]) {
    process.getBuiltinModule(name);
  }
  for (const flag of FLAGS) setFlagsFromString(flag);
}

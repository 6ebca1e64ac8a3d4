// An optimisation: tunes V8's garbage collector and compilers for a short run on several threads.
import { setFlagsFromString } from "node:v8";

/** These only tune heuristics: changing how the collector runs would crash a running V8. */
const FLAGS = [
  // With room to spare, V8 would let a heap grow to four times what is alive in it.
  "--heap-growing-percent=45",
  // A run is over in seconds and each thread compiles its own code, so the optimiser must be cheap.
  "--max-inlined-bytecode-size=30",
  "--max-inlined-bytecode-size-cumulative=100",
  // Objects that outlive one page's layout still die with their document, so V8 must not learn to
  // allocate them in its old space, where they cost more to collect.
  "--no-allocation-site-pretenuring",
  // Optimising a function of HarfBuzz (the WebAssembly text shaper) takes a core and up to 25 MiB,
  // so do it only for the busiest functions.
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

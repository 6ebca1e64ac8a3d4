// The settings that trade time against memory. docs/performance.md gives the gain of each.
import { setFlagsFromString } from "node:v8";

const IS_NODE_20 = process.versions.v8.startsWith("11.");
const IS_NODE_24 = process.versions.v8.startsWith("13.");

// Heuristics only. A flag that changes how the collector runs crashes V8 if it is set this late.
const COMMON_FLAGS = [
  // A run is over in seconds and each thread compiles its own code, so the optimiser must be cheap.
  "--max-inlined-bytecode-size=30",
  "--max-inlined-bytecode-size-cumulative=100",
  "--no-turbo-loop-peeling",
  // What outlives a page dies with its document, and is dearer to collect from the old space.
  "--no-allocation-site-pretenuring",
  // Optimising a function of HarfBuzz takes up to 25 MiB, which only the busiest are worth.
  "--wasm-tiering-budget=400000000",
];
const NODE_20_FLAGS = [
  "--interrupt-budget=300000",
  "--no-turbo-splitting",
  // A worker's heap soon has this size anyway, and would be collected many times on the way.
  "--initial-old-space-size=28",
  // With room to spare, V8 would let a heap grow to four times what is alive in it.
  "--heap-growing-percent=30",
];
const NODE_24_FLAGS = ["--invocation-count-for-maglev=1000", "--heap-growing-percent=55"];

/** Flags hold for the whole process, so only the command line sets them, and only where measured. */
export function tuneRuntime(): void {
  if (!IS_NODE_20 && !IS_NODE_24) return;
  // Node's own code cache holds only while the flags are unchanged.
  for (const name of ["child_process", "crypto", "os", "worker_threads", "zlib"]) {
    process.getBuiltinModule(name);
  }
  for (const flag of [...COMMON_FLAGS, ...(IS_NODE_20 ? NODE_20_FLAGS : NODE_24_FLAGS)]) {
    setFlagsFromString(flag);
  }
}

/** For one book, which is over sooner than a release and may use less memory. */
export function tuneForOneBook(): void {
  if (!IS_NODE_24) return;
  // The book is done before the second of the two optimisers has paid off.
  setFlagsFromString("--no-turbofan");
  setFlagsFromString("--heap-growing-percent=45");
}

/** For a book of more than LONG_BOOK documents: collect garbage sooner. */
export function tuneForLongBook(): void {
  if (IS_NODE_24) setFlagsFromString("--heap-growing-percent=20");
}

/** For one document, which is printed on the main thread while the other cores are free. */
export function tuneForOnePage(): void {
  if (!IS_NODE_20) return;
  // The nursery would otherwise double many times, and be copied at each size.
  setFlagsFromString("--semi-space-growth-factor=32");
  setFlagsFromString("--interrupt-budget=150000");
}

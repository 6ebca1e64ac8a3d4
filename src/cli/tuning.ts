import { setFlagsFromString } from "node:v8";

const NODE_20_FLAGS = [
  // A run is over in seconds and each thread compiles its own code, so the optimiser must be cheap.
  "--no-turbo-inlining",
  "--interrupt-budget=300000",
  // What outlives a page dies with its document, and is dearer to collect from the old space.
  "--no-allocation-site-pretenuring",
];

/** Flags hold for the whole process, so only the command line sets them, and only where measured. */
export function tuneRuntime(): void {
  if (process.versions.v8.startsWith("11.")) {
    NODE_20_FLAGS.forEach((flag) => setFlagsFromString(flag));
  }
}

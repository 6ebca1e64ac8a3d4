import { setFlagsFromString } from "node:v8";

/**
 * A run is over in seconds, and each thread compiles its own code. Node 20's optimiser then spends
 * more on inlining than the inlining wins back. Flags hold for the whole process, so only the
 * command line sets them, and only where they have been measured.
 */
export function tuneRuntime(): void {
  if (!process.versions.v8.startsWith("11.")) return;
  for (const f of (process.env.VF ?? "--no-turbo-inlining").split(" ")) if (f) setFlagsFromString(f);
}

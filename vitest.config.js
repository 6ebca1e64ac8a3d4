import { defineConfig } from "vitest/config";

/** These are about threads, processes or the command line, so they run on real workers. */
const ON_THREADS = ["test/{cli,commands,run}/*.test.ts", "test/compatibility.test.ts"];
const SYSTEM = ["test/system/*.test.ts"];
const OWN_MODULES = "test/support/own-modules.ts";

const common = { testTimeout: 120_000, hookTimeout: 120_000 };

export default defineConfig(({ mode }) => ({
  test: {
    globalSetup: "test/support/global-setup.ts",
    maxWorkers: "100%",
    // No test imports what only a worker or the command line loads.
    forceRerunTriggers: ["**/src/**"],
    projects: [
      {
        test: {
          ...common,
          name: "threads",
          include: ON_THREADS,
          setupFiles: OWN_MODULES,
          isolate: false,
        },
      },
      {
        test: {
          ...common,
          name: "in-process",
          include: ["test/**/*.test.ts"],
          exclude: [...ON_THREADS, ...SYSTEM],
          setupFiles: [OWN_MODULES, "test/support/in-process.ts"],
          env: { ACCEPT_IMAGES: String(mode === "accept") },
          // Fonts and compiled code stay warm from file to file.
          isolate: false,
        },
      },
      { test: { ...common, name: "system", include: SYSTEM, setupFiles: OWN_MODULES } },
    ],
  },
}));

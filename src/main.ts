#!/usr/bin/env node
// The `manual-pdf` executable. It checks and tunes Node, and then loads the command line.
import module from "node:module";
import { tuneV8 } from "./v8-flags.js";

// This tool loads libraries on first use with `require`, which must therefore load ES modules.
if (!process.features.require_module) {
  console.error(`manual-pdf needs Node 20.19, 22.13, 24 or later, and this is ${process.version}`);
  process.exit(1);
}
tuneV8();
// Node has a compile cache from version 22.8. Workers find it through the environment variable.
const cache = module.enableCompileCache?.();
if (cache?.directory) process.env.NODE_COMPILE_CACHE ??= cache.directory;

await import("./cli/run-program.js");

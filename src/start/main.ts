#!/usr/bin/env node
import { loadBundle } from "./bundle.js";
import { tuneRuntime } from "./tuning.js";

tuneRuntime();
await loadBundle().runCommandLine();

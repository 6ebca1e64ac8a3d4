#!/usr/bin/env node
import { tuneRuntime } from "../cli/tuning.js";
import { loadBundle } from "./bundle.js";

tuneRuntime();
await loadBundle().runCommandLine();

// Runs whole processes, and takes their time and peak memory.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, statSync } from "node:fs";
import path from "node:path";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";

export interface Sample {
  seconds: number;
  cpuSeconds?: number;
  mebibytes?: number;
  megabytes?: number;
}

export const PROJECT = fileURLToPath(new URL("..", import.meta.url));

/** Loaded into the measured process, to leave its use of memory and CPU on descriptor 3. */
const REPORT_USAGE = `data:text/javascript,${encodeURIComponent(`
  import { writeSync } from "node:fs";
  import { isMainThread } from "node:worker_threads";
  if (isMainThread) process.on("exit", () => writeSync(3, JSON.stringify(process.resourceUsage())));`)}`;

export function mainOf(checkout: string): string {
  return path.join(checkout, "dist", "code", "main.js");
}

export async function timed(program: string, args: string[], output?: string): Promise<Sample> {
  const started = performance.now();
  const child = spawn(program, args, { stdio: ["ignore", "ignore", "pipe", "pipe"] });
  const [[status], errors, report] = await Promise.all([
    once(child, "close"),
    text(child.stderr!),
    text(child.stdio[3] as Readable),
  ]);
  const seconds = (performance.now() - started) / 1000;
  if (status !== 0) throw new Error(`${program} ${args.join(" ")} failed:\n${errors}`);
  const megabytes = output === undefined ? undefined : statSync(output).size / 1e6;
  if (!report) return { seconds, megabytes };
  const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(report) as NodeJS.ResourceUsage;
  return {
    seconds,
    megabytes,
    mebibytes: maxRSS / 1024,
    cpuSeconds: (userCPUTime + systemCPUTime) / 1e6,
  };
}

export function runTool(checkout: string, args: string[], output?: string): Promise<Sample> {
  const jobs = args[0] === "check" ? [] : ["--jobs", "2"];
  const tool = ["--import", REPORT_USAGE, mainOf(checkout)];
  return timed(process.execPath, [...tool, ...args, ...jobs, "--quiet"], output);
}

/** The time from a save to the new PDF, on the third save of one `--watch`. */
export async function timeWatch(
  checkout: string,
  args: string[],
  save: () => void,
): Promise<Sample> {
  const child = spawn(process.execPath, [mainOf(checkout), ...args, "--watch", "--json"], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  const builds = createInterface(child.stdout)[Symbol.asyncIterator]();
  let seconds = 0;
  await builds.next();
  for (let count = 0; count < 3; count++) {
    await sleep(500);
    const started = performance.now();
    save();
    if ((await builds.next()).done) throw new Error("--watch stopped");
    seconds = (performance.now() - started) / 1000;
  }
  child.kill();
  await once(child, "close");
  return { seconds };
}

/** Builds a revision of this project in a folder of its own. */
export function buildRevision(revision: string, folder: string): string {
  mkdirSync(folder);
  const input = execFileSync("git", ["archive", "--end-of-options", revision], {
    cwd: PROJECT,
    maxBuffer: Infinity,
  });
  execFileSync("tar", ["-x", "-C", folder], { input });
  execFileSync("npm", ["ci", "--no-audit", "--no-fund"], { cwd: folder, stdio: "ignore" });
  return folder;
}

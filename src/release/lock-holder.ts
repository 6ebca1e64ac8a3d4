import { randomUUID } from "node:crypto";
import { readdirSync, readFileSync, readlinkSync, rmSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import path from "node:path";
import * as v from "valibot";
import { errorCode } from "../base/diagnostic.js";
// Who holds a lock. The lock does not rest on this: it only names the holder, and saves the wait
// for one that is known to be dead.

const PREFIX = ".manual-pdf-holder-";

const holderSchema = v.object({
  host: v.string(),
  processId: v.number(),
  since: v.string(),
  /** On Linux: the boot and the namespace in which the id counts, and when the process began. */
  namespace: v.optional(v.string()),
  started: v.optional(v.string()),
});

export type Holder = v.InferOutput<typeof holderSchema> & { file: string };

/** Signs the folder as held by this process alone, and returns the file that says so. */
export function becomeHolder(folder: string): string {
  for (const earlier of holderFiles(folder)) rmSync(earlier, { force: true });
  const file = path.join(folder, PREFIX + randomUUID());
  const holder = {
    host: hostname(),
    processId: process.pid,
    since: new Date().toISOString(),
    namespace: ownNamespace(),
    started: startOf(process.pid),
  };
  writeFileSync(file, JSON.stringify(holder));
  return file;
}

export function readHolder(folder: string): Holder | undefined {
  const [file] = holderFiles(folder);
  try {
    return { ...v.parse(holderSchema, JSON.parse(readFileSync(file!, "utf8"))), file: file! };
  } catch {
    return undefined;
  }
}

/** Nothing if it cannot be told from here, as for a process in another container. */
export function isAlive({ namespace, processId, started }: Holder): boolean | undefined {
  if (namespace === undefined || namespace !== ownNamespace()) return undefined;
  try {
    process.kill(processId, 0);
  } catch (thrown) {
    if (errorCode(thrown) === "ESRCH") return false;
  }
  const now = startOf(processId);
  return now === undefined ? undefined : now === started;
}

function holderFiles(folder: string): string[] {
  const names = readdirSync(folder).filter((name) => name.startsWith(PREFIX));
  return names.map((name) => path.join(folder, name));
}

function ownNamespace(): string | undefined {
  try {
    // A container that shows the host's /proc counts its processes differently from it.
    if (readlinkSync("/proc/self") !== String(process.pid)) return undefined;
    const boot = readFileSync("/proc/sys/kernel/random/boot_id", "utf8").trim();
    return `${boot} ${readlinkSync("/proc/self/ns/pid")} ${hostname()}`;
  } catch {
    return undefined;
  }
}

/** Fields 3 and 22 of proc_pid_stat(5) are the state and the start. A zombie holds nothing. */
function startOf(processId: number): string | undefined {
  try {
    const status = readFileSync(`/proc/${processId}/stat`, "utf8");
    const fields = status.slice(status.lastIndexOf(")") + 2).split(" ");
    return fields[0] === "Z" ? "ended" : fields[19];
  } catch {
    return undefined;
  }
}

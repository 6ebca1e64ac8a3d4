// Parts by the digest of what they were made from. Any failure here only costs a rebuild.
import { randomUUID } from "node:crypto";
import {
  copyFileSync,
  linkSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { homedir } from "node:os";
import path from "node:path";
import { sha256 } from "../base/digest.js";

const DEFAULT_LIMIT_MB = 256;
/** A key, the kind of file and, while it is being written, a random ending. */
const ENTRY_NAME = /^[\da-f]{64}\.(pdf|jsonl|json|part|bound)(\.[\da-f-]{36})?$/;
const SEAL_BYTES = 64;
const ABANDONED_AFTER_MS = 60 * 60 * 1000;

export function defaultCacheFolder(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const home =
    process.platform === "darwin"
      ? path.join(homedir(), "Library", "Caches")
      : path.join(homedir(), ".cache");
  return path.join(
    XDG_CACHE_HOME || (process.platform === "win32" && LOCALAPPDATA) || home,
    "manual-pdf",
  );
}

function readEntry(folder: string, name: string): Buffer | undefined {
  const file = path.join(folder, name);
  const bytes = attempt(() => readFileSync(file));
  if (bytes) markUsed(file);
  return bytes;
}

/** Gives an entry a second name, which pruning leaves alone. Across file systems it is a copy. */
export function borrowEntry(folder: string, name: string, file: string): Buffer | undefined {
  const entry = path.join(folder, name);
  return attempt(() => {
    markUsed(entry);
    try {
      linkSync(entry, file);
    } catch {
      copyFileSync(entry, file);
    }
    return readFileSync(file);
  });
}

/** The least recently used go first. */
function markUsed(file: string): void {
  const now = new Date();
  attempt(() => utimesSync(file, now, now));
}

/** Renames the entry into place, so that another run sees all of it or none. */
export function writeEntry(folder: string, name: string, bytes: Uint8Array): void {
  const file = path.join(folder, name);
  const temporary = `${file}.${randomUUID()}`;
  try {
    mkdirSync(folder, { recursive: true });
    writeFileSync(temporary, bytes);
    renameSync(temporary, file);
  } catch {
    attempt(() => rmSync(temporary, { force: true }));
  }
}

/** An entry that `writeSealed` wrote under this name, if it is still whole. */
export function readSealed(folder: string, name: string): Buffer | undefined {
  const bytes = readEntry(folder, name);
  const content = bytes?.subarray(SEAL_BYTES);
  return content && bytes!.toString("latin1", 0, SEAL_BYTES) === sealOf(name, content)
    ? content
    : undefined;
}

export function writeSealed(folder: string, name: string, content: Uint8Array): void {
  writeEntry(folder, name, Buffer.concat([Buffer.from(sealOf(name, content)), content]));
}

function sealOf(name: string, content: Uint8Array): string {
  return sha256(name + sha256(content));
}

/** Keeps the newest entries that fit the limit. Runs work from copies, so none is disturbed. */
export function pruneCache(folder: string): void {
  const configured = parseFloat(process.env.MANUAL_PDF_CACHE_MB ?? "");
  let room = (configured >= 0 ? configured : DEFAULT_LIMIT_MB) * 1e6;
  const names = (attempt(() => readdirSync(folder)) ?? []).filter((name) => ENTRY_NAME.test(name));
  const entries = names.flatMap((name) => {
    const file = path.join(folder, name);
    const stats = attempt(() => statSync(file));
    return stats ? [{ file, size: stats.size, used: stats.mtimeMs }] : [];
  });
  for (const { file, size, used } of entries.sort((a, b) => b.used - a.used)) {
    const isEntry = ENTRY_NAME.exec(path.basename(file))![2] === undefined;
    if (isEntry) room -= size;
    if (isEntry ? room < 0 : Date.now() - used > ABANDONED_AFTER_MS) attempt(() => rmSync(file));
  }
}

function attempt<T>(step: () => T): T | undefined {
  try {
    return step();
  } catch {
    return undefined;
  }
}

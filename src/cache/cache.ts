// Results by the digest of what they were made from. Any failure here only costs a rebuild.
import { randomUUID } from "node:crypto";
import {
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
import { digestOf, sha256 } from "../base/digest.js";

const DEFAULT_LIMIT_MB = 256;
/** A digest, an ending of this or an earlier release and, while it is being written, a random one. */
const ENTRY_NAME = /^[\da-f]{64}\.(entry|pdf|jsonl|json|part|bound)(\.[\da-f-]{36})?$/;
const CHECKSUM_BYTES = 64;
const ABANDONED_AFTER_MS = 60 * 60 * 1000;

export interface Cache {
  folder: string;
  /** A digest of what every entry depends on: the tool, the design and the options. */
  salt: string;
}

export interface Recipe<T> {
  /** All that the value is made from, or as much as is known beforehand. */
  key: () => unknown;
  /** Checks what the key cannot cover. */
  isCurrent?: (value: T) => boolean;
  /** Keeps a failure out of the cache. */
  isWorthKeeping?: (value: T) => boolean;
  make: () => Promise<T>;
}

interface Packing<T> {
  pack: (value: T) => Buffer;
  unpack: (bytes: Buffer) => T;
}

export function defaultCacheFolder(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const defaultRoot =
    process.platform === "darwin"
      ? path.join(homedir(), "Library", "Caches")
      : path.join(homedir(), ".cache");
  return path.join(
    XDG_CACHE_HOME || (process.platform === "win32" && LOCALAPPDATA) || defaultRoot,
    "manual-pdf",
  );
}

/** A value from the cache, or else a new one, which is left there. */
export function getOrMake(cache: Cache | undefined, recipe: Recipe<Buffer>): Promise<Buffer> {
  return getOrMakePacked(cache, recipe, { pack: (bytes) => bytes, unpack: (bytes) => bytes });
}

export function getOrMakeJson<T>(cache: Cache | undefined, recipe: Recipe<T>): Promise<T> {
  return getOrMakePacked(cache, recipe, {
    pack: (value) => Buffer.from(JSON.stringify(value)),
    unpack: (bytes) => JSON.parse(bytes.toString()) as T,
  });
}

async function getOrMakePacked<T>(
  cache: Cache | undefined,
  recipe: Recipe<T>,
  { pack, unpack }: Packing<T>,
): Promise<T> {
  if (!cache) return recipe.make();
  const key = recipe.key();
  const bytes = readEntry(cache, key);
  const cached = bytes && unpack(bytes);
  if (cached && (recipe.isCurrent?.(cached) ?? true)) return cached;
  const fresh = await recipe.make();
  if (recipe.isWorthKeeping?.(fresh) ?? true) writeEntry(cache, key, pack(fresh));
  return fresh;
}

/** What was written under a key, if it is still whole. */
export function readEntry(cache: Cache, key: unknown): Buffer | undefined {
  const file = fileOf(cache, key);
  return ignoringErrors(() => {
    const bytes = readFileSync(file);
    // The least recently used go first.
    ignoringErrors(() => utimesSync(file, new Date(), new Date()));
    const content = bytes.subarray(CHECKSUM_BYTES);
    return bytes.toString("latin1", 0, CHECKSUM_BYTES) === checksumOf(file, content)
      ? content
      : undefined;
  });
}

/** Renames the entry into place, so that another run sees all of it or none. */
export function writeEntry(cache: Cache, key: unknown, content: Uint8Array): void {
  const file = fileOf(cache, key);
  const temporary = `${file}.${randomUUID()}`;
  try {
    mkdirSync(cache.folder, { recursive: true });
    writeFileSync(temporary, Buffer.concat([Buffer.from(checksumOf(file, content)), content]));
    renameSync(temporary, file);
  } catch {
    ignoringErrors(() => rmSync(temporary, { force: true }));
  }
}

function fileOf({ folder, salt }: Cache, key: unknown): string {
  return path.join(folder, `${digestOf([salt, key])}.entry`);
}

function checksumOf(file: string, content: Uint8Array): string {
  return sha256(path.basename(file) + sha256(content));
}

/** Keeps the newest entries that fit the limit. Runs work from copies, so none is disturbed. */
export function pruneCache(folder: string): void {
  const configured = parseFloat(process.env.MANUAL_PDF_CACHE_MB ?? "");
  let bytesLeft = (configured >= 0 ? configured : DEFAULT_LIMIT_MB) * 1e6;
  const names = (ignoringErrors(() => readdirSync(folder)) ?? []).filter((name) =>
    ENTRY_NAME.test(name),
  );
  const entries = names.flatMap((name) => {
    const file = path.join(folder, name);
    const stats = ignoringErrors(() => statSync(file));
    return stats ? [{ file, size: stats.size, lastUsed: stats.mtimeMs }] : [];
  });
  for (const { file, size, lastUsed } of entries.sort((a, b) => b.lastUsed - a.lastUsed)) {
    const isFinished = ENTRY_NAME.exec(path.basename(file))![2] === undefined;
    if (isFinished) bytesLeft -= size;
    if (isFinished ? bytesLeft < 0 : Date.now() - lastUsed > ABANDONED_AFTER_MS)
      ignoringErrors(() => rmSync(file));
  }
}

function ignoringErrors<T>(step: () => T): T | undefined {
  try {
    return step();
  } catch {
    return undefined;
  }
}

// cache/ keeps results on disk between runs, each in a file named by the digest of its inputs. It
// knows nothing of what it stores. A failure to read or write is ignored, as it only means that the
// result is made again.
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

/** The size that the cache is pruned to, unless MANUAL_PDF_CACHE_MB gives another. */
const DEFAULT_LIMIT_MB = 256;
/** Matches `<digest>.entry` or an earlier version's name. An unfinished file adds a UUID. */
const ENTRY_NAME = /^[\da-f]{64}\.(entry|pdf|jsonl|json|part|bound)(?<uuid>\.[\da-f-]{36})?$/;
/** The length of the hexadecimal checksum with which every entry starts. */
const CHECKSUM_BYTES = 64;
/** The age at which a temporary file is taken to be left over from a run that died. */
const ABANDONED_AFTER_MS = 60 * 60 * 1000;

export interface Cache {
  folder: string;
  /** A digest of what every entry depends on: the tool, the page design and the options. */
  salt: string;
}

/** A recipe says how to make a value, and how to find and check a cached copy of it. */
export interface Recipe<T> {
  /** Returns all the inputs of the value that are known beforehand, as data for JSON. */
  key: () => unknown;
  /** Whether a cached value is still valid. This checks inputs that only `make` discovers. */
  isCurrent?: (value: T) => boolean;
  /** Whether a new value should be stored. This keeps a failure out of the cache. */
  isWorthKeeping?: (value: T) => boolean;
  make: () => Promise<T>;
}

interface Packing<T> {
  pack: (value: T) => Buffer;
  unpack: (bytes: Buffer) => T;
}

/** Returns the tool's folder within the platform's usual folder for the user's caches. */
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

/** Returns the cached bytes for a recipe, or else makes and stores them. */
export function getOrMake(cache: Cache | undefined, recipe: Recipe<Buffer>): Promise<Buffer> {
  return getOrMakePacked(cache, recipe, { pack: (bytes) => bytes, unpack: (bytes) => bytes });
}

/** Returns the cached value for a recipe, or else makes it and stores it as JSON. */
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

/** Returns the bytes stored under a key, or `undefined` if they are missing or damaged. */
export function readEntry(cache: Cache, key: unknown): Buffer | undefined {
  const file = fileOf(cache, key);
  return ignoringErrors(() => {
    const bytes = readFileSync(file);
    // Record the use, since pruning deletes the least recently used entries first.
    ignoringErrors(() => utimesSync(file, new Date(), new Date()));
    const content = bytes.subarray(CHECKSUM_BYTES);
    const checksum = bytes.toString("latin1", 0, CHECKSUM_BYTES);
    return checksum === checksumOf(file, content) ? content : undefined;
  });
}

/** Stores bytes under a key. The file is renamed into place, so no run sees half an entry. */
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

/** Returns a checksum that covers an entry's key, through its file name, and its content. */
function checksumOf(file: string, content: Uint8Array): string {
  return sha256(path.basename(file) + sha256(content));
}

/**
 * Deletes the least recently used entries until the rest fit the size limit, and any abandoned
 * temporary files. A run reads an entry whole, so deleting the file later cannot disturb that run.
 */
export function pruneCache(folder: string): void {
  const configured = parseFloat(process.env.MANUAL_PDF_CACHE_MB ?? "");
  let bytesLeft = (configured >= 0 ? configured : DEFAULT_LIMIT_MB) * 1e6;
  const entries = (ignoringErrors(() => readdirSync(folder)) ?? []).flatMap((name) => {
    if (!ENTRY_NAME.test(name)) return [];
    const file = path.join(folder, name);
    const stats = ignoringErrors(() => statSync(file));
    return stats ? [{ file, size: stats.size, lastUsed: stats.mtimeMs }] : [];
  });
  for (const { file, size, lastUsed } of entries.sort((a, b) => b.lastUsed - a.lastUsed)) {
    const isFinished = ENTRY_NAME.exec(path.basename(file))!.groups!.uuid === undefined;
    if (isFinished) bytesLeft -= size;
    if (isFinished ? bytesLeft < 0 : Date.now() - lastUsed > ABANDONED_AFTER_MS) {
      ignoringErrors(() => rmSync(file));
    }
  }
}

function ignoringErrors<T>(step: () => T): T | undefined {
  try {
    return step();
  } catch {
    return undefined;
  }
}

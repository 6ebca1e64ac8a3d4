// read/source/ holds what the readers of all formats share: access to a manual's files (this file),
// decoding, positions in the decoded text, and the tree of elements. A file's "name" is its path
// relative to the manual's root, with `/` on every system.
import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import path from "node:path";
import { unescape } from "node:querystring";
import { getOrInsert } from "../../base/collections.js";
import { causeOf, errorCode, InputError } from "../../base/diagnostic.js";
import { sha256 } from "../../base/digest.js";
import { LIMITS } from "../../base/limits.js";

/**
 * The inputs of some work: what it learnt about each file, as in `{ "a.xml": SHA-256, "a.xml.fr":
 * "absent" }`. A key with a suffix (see below) records a file's first bytes, or a listing.
 */
export type Inputs = Record<string, string>;

/** A listener that gets the absolute path of each file that is read, or only looked for. */
export type OnInput = (file: string, isOnlySought?: boolean) => void;

const PRESENT = "present";
const ABSENT = "absent";
const UNREADABLE = "unreadable";
/** Suffixes of keys in `Inputs`: for a file's first bytes, and for a listing by prefix. */
const [START_SUFFIX, NAMES_SUFFIX] = ["\0start", "\0names"];
/** How many bytes `firstBytes` returns. Callers tell a file's kind by them, without parsing. */
const START_BYTES = 4096;

/** Returns whether a path is the folder or lies below it. Symbolic links are not resolved. */
export function isInside(folder: string, file: string): boolean {
  const relative = path.relative(folder, file);
  return relative.split(path.sep)[0] !== ".." && !path.isAbsolute(relative);
}

/** Returns a file's path relative to a folder, with `/` on every system. */
export function nameWithin(folder: string, file: string): string {
  return path.relative(folder, file).split(path.sep).join("/");
}

/** Returns the name of the file that `reference` points to from the file `from`. */
export function resolveName(from: string, reference: string): string {
  if (reference.startsWith("/")) return reference;
  return path.posix.join(path.posix.dirname(from), reference);
}

/** Returns whether a reference starts with a URL scheme, such as `https:` or `data:`. */
export function hasScheme(reference: string): boolean {
  return /^[a-z][a-z\d+.-]*:/i.test(reference);
}

/**
 * A sandbox is the only access to a manual's files. It reads nothing outside its root. It also
 * records what was asked for, so a cached result can be checked against the files that made it.
 */
export class Sandbox {
  readonly root: string;
  /** The files and folders that `list` has left out because their names are not UTF-8. */
  readonly undecodableNames = new Set<string>();
  /** The inputs collected so far by each `trace` call in progress, outermost first. */
  private readonly traces: Inputs[] = [];
  private readonly memos = new Map<string, { value: unknown; inputs: Inputs }>();
  private readonly digests = new Map<string, string>();
  private readonly existence = new Map<string, boolean>();
  private readonly starts = new Map<string, string>();
  private readonly listings = new Map<string, string[]>();

  constructor(
    root: string,
    readonly onInput?: OnInput,
  ) {
    this.root = realpathSync.native(root);
  }

  /** Reads a file. Throws an `InputError` if it is unreadable, too large or outside the root. */
  read(name: string, maxBytes: number): Buffer {
    try {
      const bytes = this.readInside(name, maxBytes);
      if (this.traces.length > 0) this.record({ [name]: sha256(bytes) });
      return bytes;
    } catch (thrown) {
      this.record({ [name]: UNREADABLE });
      if (thrown instanceof InputError) throw thrown;
      throw new InputError("cannot-read", causeOf(thrown), { file: name });
    }
  }

  /** Returns whether a regular file of this name exists inside the root. */
  exists(name: string): boolean {
    const isPresent = getOrInsert(this.existence, name, () => this.isFileInside(name));
    this.record({ [name]: isPresent ? PRESENT : ABSENT });
    return isPresent;
  }

  /**
   * Returns the name of the file that a relative address in the file `from` points to. The address
   * is taken literally if that file exists, and else as a URL: unescaped, without `?…` or `#…`.
   */
  resolveAddress(from: string, address: string): string {
    const literalName = resolveName(from, address);
    if (!/[%?#]|^\s|\s$/.test(address) || this.exists(literalName)) return literalName;
    return resolveName(from, unescape(address.trim().replace(/[?#].*/, "")));
  }

  /** Returns the first bytes of a file as Latin-1, or "" if the file cannot be read. */
  firstBytes(name: string): string {
    const text = getOrInsert(this.starts, name, () => this.readStart(name));
    this.record({ [name + START_SUFFIX]: text && `start ${sha256(text)}` });
    return text;
  }

  /** Lists the files whose names begin with a prefix, such as `mod/core.`, in that one folder. */
  namesWithPrefix(prefix: string): string[] {
    const folder = path.posix.dirname(prefix);
    const listing = getOrInsert(this.listings, folder, () => {
      try {
        return readdirSync(this.realPathOf(folder))
          .map((name) => path.posix.join(folder, name))
          .sort();
      } catch {
        return [];
      }
    });
    const names = listing.filter((name) => name.startsWith(prefix));
    this.record({ [prefix + NAMES_SUFFIX]: `names ${names.join("/")}` });
    return names.filter((name) => this.exists(name));
  }

  /**
   * Lists the files in a folder and below it, sorted. It leaves out hidden entries, `node_modules`,
   * linked folders, and the folders that `skipsFolder` picks.
   */
  list(skipsFolder: (name: string) => boolean, folder = ""): string[] {
    this.onInput?.(path.join(this.root, folder));
    const entries = readdirSync(path.join(this.root, folder), { withFileTypes: true });
    const names = entries.flatMap((entry) => {
      const name = path.posix.join(folder, entry.name);
      if (entry.name.startsWith(".") || entry.name === "node_modules") return [];
      // Node replaces the bytes of a name that are not UTF-8, and the result names nothing.
      if (entry.name.includes("\uFFFD") && !existsSync(path.join(this.root, name))) {
        this.undecodableNames.add(name);
        return [];
      }
      if (entry.isDirectory()) return skipsFolder(name) ? [] : this.list(skipsFolder, name);
      return entry.isFile() || this.isFileInside(name) ? [name] : [];
    });
    return names.sort();
  }

  /** Runs `work`, and returns its result together with the inputs that it used. */
  trace<T>(work: () => T): { value: T; inputs: Inputs } {
    const inputs: Inputs = {};
    this.traces.push(inputs);
    try {
      return { value: work(), inputs };
    } finally {
      this.traces.pop();
    }
  }

  /** Works like `trace` for asynchronous work. No other work may use this sandbox meanwhile. */
  async traceAsync<T>(work: () => Promise<T>): Promise<{ value: T; inputs: Inputs }> {
    const inputs: Inputs = {};
    this.traces.push(inputs);
    try {
      return { value: await work(), inputs };
    } finally {
      this.traces.pop();
    }
  }

  /** Memoises `work` by `key`. Every call records the work's inputs, as if it had run again. */
  once<T>(key: string, work: () => T): T {
    const memo = getOrInsert(this.memos, key, () => this.trace(work));
    this.record(memo.inputs);
    return memo.value as T;
  }

  /** Returns whether the files are still as `inputs` recorded them. */
  isUnchanged(inputs: Inputs): boolean {
    return Object.entries(inputs).every(([name, recorded]) => {
      if (recorded === PRESENT || recorded === ABSENT) {
        return this.exists(name) === (recorded === PRESENT);
      }
      if (isDigest(recorded) || recorded === UNREADABLE) return this.digestOf(name) === recorded;
      // The entry is a file's first bytes or a listing: ask again, and compare the new record.
      const [subject = ""] = name.split("\0");
      const ask = (): unknown =>
        name.endsWith(START_SUFFIX) ? this.firstBytes(subject) : this.namesWithPrefix(subject);
      return this.trace(ask).inputs[name] === recorded;
    });
  }

  /** Returns a file's SHA-256, or `UNREADABLE`. It is memoised, and not recorded as an input. */
  digestOf(name: string): string {
    return getOrInsert(this.digests, name, () => {
      try {
        return sha256(this.readInside(name, LIMITS.imageBytes));
      } catch {
        return UNREADABLE;
      }
    });
  }

  /** Adds inputs to the traces in progress. It is public for work that another thread has done. */
  record(inputs: Inputs): void {
    for (const trace of this.traces) {
      for (const [name, recorded] of Object.entries(inputs)) {
        // `PRESENT` must not overwrite a digest, which says more.
        if (recorded !== PRESENT || trace[name] === undefined) trace[name] = recorded;
      }
    }
  }

  /** Returns a file's absolute path with links resolved. Throws if it is missing or off limits. */
  private realPathOf(name: string, { isOnlySought = true } = {}): string {
    const absolute = path.resolve(this.root, name);
    const isLexicallyInside = isInside(this.root, absolute);
    if (isLexicallyInside) this.onInput?.(absolute, isOnlySought);
    const real = isLexicallyInside ? realpathSync.native(absolute) : absolute;
    // `.git` is refused too, because a checkout may keep credentials there.
    if (!isInside(this.root, real) || nameWithin(this.root, real).split("/").includes(".git")) {
      throw new InputError("outside-root", "it lies outside the manual's folder", { file: name });
    }
    return real;
  }

  private isFileInside(name: string): boolean {
    try {
      return statSync(this.realPathOf(name)).isFile();
    } catch (thrown) {
      // These errors do not mean that the file is missing. Reading it will report the real cause.
      return ["EACCES", "EIO", "ESTALE"].includes(errorCode(thrown) ?? "");
    }
  }

  private readStart(name: string): string {
    try {
      return this.readInside(name, LIMITS.imageBytes).toString("latin1", 0, START_BYTES);
    } catch {
      return "";
    }
  }

  private readInside(name: string, maxBytes: number): Buffer {
    const file = this.realPathOf(name, { isOnlySought: false });
    const stats = statSync(file);
    if (!stats.isFile()) {
      throw new InputError("cannot-read", "it is not a regular file", { file: name });
    }
    if (stats.size > maxBytes) {
      const message = `the file is larger than the limit of ${maxBytes / 1024 / 1024} MiB`;
      throw new InputError("limit", message, { file: name });
    }
    return readFileSync(file);
  }
}

/** Returns whether a value of `Inputs` is a digest, which means that the whole file was read. */
export function isDigest(recorded: string): boolean {
  return /^[\da-f]{64}$/.test(recorded);
}

import { readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import path from "node:path";
import { unescape } from "node:querystring";
import { getOrInsert } from "../../base/collections.js";
import { causeOf, errorCode, InputError } from "../../base/diagnostic.js";
import { sha256 } from "../../base/digest.js";
import { LIMITS } from "../../base/limits.js";

/** What a piece of work learnt about files: a digest of each one read, or whether it exists. */
export type Inputs = Record<string, string>;

/** Is told of each file that is read, or only looked for. */
export type OnInput = (file: string, isOnlySought?: boolean) => void;

const PRESENT = "present";
const ABSENT = "absent";
const UNREADABLE = "unreadable";
/** They end the name of an input that is only the start of a file, or the names that begin alike. */
const [START_SUFFIX, NAMES_SUFFIX] = ["\0start", "\0names"];
const START_BYTES = 4096;

export function isInside(folder: string, file: string): boolean {
  const relative = path.relative(folder, file);
  return relative.split(path.sep)[0] !== ".." && !path.isAbsolute(relative);
}

/** The name that a file has within a folder: relative, with `/` on every system. */
export function nameWithin(folder: string, file: string): string {
  return path.relative(folder, file).split(path.sep).join("/");
}

/** The name that `reference` means when it is written in the file `from`. */
export function resolveName(from: string, reference: string): string {
  if (reference.startsWith("/")) return reference;
  return path.posix.join(path.posix.dirname(from), reference);
}

export function hasScheme(reference: string): boolean {
  return /^[a-z][a-z\d+.-]*:/i.test(reference);
}

/**
 * The only way to a manual's files. It reads nothing outside its root, and it records what was
 * asked for, so the cache needs no list of dependencies that could fall out of date.
 */
export class Sandbox {
  readonly root: string;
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

  exists(name: string): boolean {
    const isPresent = getOrInsert(this.existence, name, () => this.isFileInside(name));
    this.record({ [name]: isPresent ? PRESENT : ABSENT });
    return isPresent;
  }

  /** The file that a relative address in `from` means: as it is written, or else as a URL is read. */
  addressed(from: string, address: string): string {
    const literalName = resolveName(from, address);
    if (!/[%?#]|^\s|\s$/.test(address) || this.exists(literalName)) return literalName;
    return resolveName(from, unescape(address.trim().replace(/[?#].*/, "")));
  }

  /** The first bytes of a file, as Latin-1. Empty if it cannot be read. */
  start(name: string): string {
    const text = getOrInsert(this.starts, name, () => this.readStart(name));
    this.record({ [name + START_SUFFIX]: text && `start ${sha256(text)}` });
    return text;
  }

  /** The files whose names begin with a prefix, such as `mod/core.`, in its folder. */
  namesFrom(prefix: string): string[] {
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
   * Lists the files in a folder and below it, sorted. It leaves out hidden entries, linked folders,
   * and the folders that `skipsFolder` picks.
   */
  list(skipsFolder: (name: string) => boolean, folder = ""): string[] {
    this.onInput?.(path.join(this.root, folder));
    const entries = readdirSync(path.join(this.root, folder), { withFileTypes: true });
    const names = entries.flatMap((entry) => {
      const name = path.posix.join(folder, entry.name);
      if (entry.name.startsWith(".") || entry.name === "node_modules") return [];
      if (entry.isDirectory()) return skipsFolder(name) ? [] : this.list(skipsFolder, name);
      return entry.isFile() || this.isFileInside(name) ? [name] : [];
    });
    return names.sort();
  }

  /** Does some work and returns, with its result, the inputs it used. */
  trace<T>(work: () => T): { value: T; inputs: Inputs } {
    const inputs: Inputs = {};
    this.traces.push(inputs);
    try {
      return { value: work(), inputs };
    } finally {
      this.traces.pop();
    }
  }

  /** Does some work once. Later callers share its result and are charged with its inputs. */
  once<T>(key: string, work: () => T): T {
    const memo = getOrInsert(this.memos, key, () => this.trace(work));
    this.record(memo.inputs);
    return memo.value as T;
  }

  isUnchanged(inputs: Inputs): boolean {
    return Object.entries(inputs).every(([name, recorded]) => {
      if (recorded === PRESENT || recorded === ABSENT)
        return this.exists(name) === (recorded === PRESENT);
      if (isDigest(recorded) || recorded === UNREADABLE) return this.digestOf(name) === recorded;
      const [subject = ""] = name.split("\0");
      const ask = (): unknown =>
        name.endsWith(START_SUFFIX) ? this.start(subject) : this.namesFrom(subject);
      return this.trace(ask).inputs[name] === recorded;
    });
  }

  /** Each file is read only once for this. */
  digestOf(name: string): string {
    return getOrInsert(this.digests, name, () => {
      try {
        return sha256(this.readInside(name, LIMITS.imageBytes));
      } catch {
        return UNREADABLE;
      }
    });
  }

  private record(inputs: Inputs): void {
    for (const trace of this.traces) {
      for (const [name, recorded] of Object.entries(inputs)) {
        // A digest says more than mere presence does.
        if (recorded !== PRESENT || trace[name] === undefined) trace[name] = recorded;
      }
    }
  }

  private realPathOf(name: string, isOnlySought = true): string {
    const absolute = path.resolve(this.root, name);
    const isLexicallyInside = isInside(this.root, absolute);
    if (isLexicallyInside) this.onInput?.(absolute, isOnlySought);
    const real = isLexicallyInside ? realpathSync.native(absolute) : absolute;
    // A checkout's own records may hold credentials.
    if (!isInside(this.root, real) || nameWithin(this.root, real).split("/").includes(".git")) {
      throw new InputError("outside-root", "it lies outside the manual's folder", { file: name });
    }
    return real;
  }

  private isFileInside(name: string): boolean {
    try {
      return statSync(this.realPathOf(name)).isFile();
    } catch (thrown) {
      // A file that the system will not show is not missing. Reading it says what is wrong.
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
    const file = this.realPathOf(name, false);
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

/** Whether an entry of `Inputs` is that of a file that was read. */
export function isDigest(recorded: string): boolean {
  return /^[\da-f]{64}$/.test(recorded);
}

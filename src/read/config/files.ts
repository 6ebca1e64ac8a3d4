// Reads the files of a configuration, and enforces the limits on their size, number and nesting. No
// message here may name an included path, since a directive's argument may be a secret.
import { readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import path from "node:path";
import { compareText } from "../../base/collections.js";
import { causeOf, errorCode, InputError, type DiagnosticPosition } from "../../base/diagnostic.js";
import { LIMITS } from "../../base/limits.js";
import { decodePlainText } from "../source/encoding.js";
import type { OnInput } from "../source/sandbox.js";
import { Locations } from "./locations.js";
import { type ConfigLine, linesOf } from "./syntax.js";
import { matchesOf } from "./wildcards.js";

type ReadLines = (lines: Iterable<ConfigLine>) => void;

export class ConfigFiles {
  readonly locations: Locations;
  /** The real paths of the files and folders that are being read, outermost first. */
  private readonly reading: string[] = [];
  private readonly totals = { files: 0, bytes: 0 };

  constructor(
    private readonly mainFile: string,
    private readonly onInput: OnInput,
  ) {
    this.locations = new Locations(mainFile);
  }

  readMain(read: ReadLines): void {
    const at = { file: this.mainFile };
    this.onInput(this.mainFile);
    withPathlessErrors("the configuration", at, () => {
      if (statSync(this.mainFile).isDirectory()) {
        const message = "this is a folder; name the server's main file, such as httpd.conf";
        throw new InputError("config", message, at);
      }
      this.readPath(this.mainFile, at, read);
    });
  }

  /**
   * Passes the lines of each file that an `Include` pattern matches to `read`. Returns false if the
   * path, or any wildcard in it, matched no file.
   */
  include(pattern: string, at: DiagnosticPosition, read: ReadLines): boolean {
    return withPathlessErrors("what this line includes", at, () => {
      const matches = [...matchesOf(this.locations.resolve(pattern), this.locations)];
      for (const file of matches) if (file !== undefined) this.readPath(file, at, read);
      return !matches.includes(undefined);
    });
  }

  /** Adds to the configuration's total size, and throws if that passes the limit. */
  countBytes(bytes: number, at: DiagnosticPosition): void {
    this.totals.bytes += bytes;
    if (this.totals.bytes <= LIMITS.configBytes) return;
    const message = `the configuration is larger than the limit of ${LIMITS.configBytes / 2 ** 20} MiB`;
    throw new InputError("limit", message, at);
  }

  /** Reads a file, or everything in a folder. `at` is the line that includes it. */
  private readPath(file: string, at: DiagnosticPosition, read: ReadLines): void {
    const { reading } = this;
    const real = realpathSync.native(this.locations.followSymlinks(file));
    if (reading.includes(real)) {
      const message = "this makes a cycle: it includes what is already being read";
      throw new InputError("config", message, at);
    }
    if (reading.length > LIMITS.includeDepth) {
      throw new InputError("limit", `files are included more than ${LIMITS.includeDepth} deep`, at);
    }
    if (++this.totals.files > LIMITS.configFiles) {
      throw new InputError("limit", `more than ${LIMITS.configFiles} files are included`, at);
    }
    this.onInput(file);
    const stats = statSync(real);
    reading.push(real);
    if (stats.isDirectory()) {
      for (const name of readdirSync(real).sort(compareText)) {
        this.readPath(path.join(file, name), at, read);
      }
    } else if (stats.isFile()) {
      this.countBytes(stats.size, at);
      read(linesOf(decodePlainText(readFileSync(real)), file));
    } else if (real !== "/dev/null") {
      throw new InputError("config", "only regular files can be read", at);
    }
    reading.pop();
  }
}

/** Runs `work`, and replaces Node's file errors, whose messages would name the path. */
function withPathlessErrors<T>(what: string, at: DiagnosticPosition, work: () => T): T {
  try {
    return work();
  } catch (thrown) {
    if (errorCode(thrown) === undefined) throw thrown;
    // An error with no system call is Node refusing the path itself, as for a zero byte in it.
    const cause = "syscall" in (thrown as Error) ? causeOf(thrown) : "it is no path";
    throw new InputError("config", `cannot read ${what}: ${cause}`, at);
  }
}

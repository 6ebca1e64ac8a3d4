// Reads the files of a configuration, and enforces the limits on their size, number and nesting. No
// message here may name an included path, since a directive's argument may be a secret.
import { readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import path from "node:path";
import { compareText } from "../../base/collections.js";
import {
  causeOf,
  errorCode,
  InputError,
  type DiagnosticPosition,
  type Report,
  warning,
} from "../../base/diagnostic.js";
import { LIMITS } from "../../base/limits.js";
import { decodePlainText } from "../source/encoding.js";
import type { OnInput } from "../source/sandbox.js";
import { Locations } from "./locations.js";
import { type ConfigLine, LINE_END, linesOf } from "./syntax.js";
import { matchesOf, statsOf } from "./wildcards.js";

type ReadLines = (lines: IterableIterator<ConfigLine>) => void;

export class ConfigFiles {
  readonly locations: Locations;
  /** The real paths, and the macros, that are being read, outermost first. */
  private readonly reading: (string | object)[] = [];
  private readonly totals = { files: 0, bytes: 0 };

  constructor(
    private readonly mainFile: string,
    private readonly onInput: OnInput,
    private readonly report: Report,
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
      if (!this.readPath(this.mainFile, at, read)) {
        throw new InputError("config", "this link leads to no file of the copy", at);
      }
    });
  }

  /**
   * Passes the lines of each file that an `Include` pattern matches to `read`. Returns "some" if it
   * finds something, but a wildcard has no match in one folder, or a link leads nowhere.
   */
  include(pattern: string, at: DiagnosticPosition, read: ReadLines): "all" | "some" | "none" {
    return withPathlessErrors("what this line includes", at, () => {
      const { locations } = this;
      const [first, ...others] = locations
        .candidatesFor(pattern)
        .map(({ file, isInCopy }) => ({ isInCopy, matches: [...matchesOf(file, locations)] }))
        .filter(({ matches }) => matches.some(Boolean));
      if (!first) return "none";
      if (!first.isInCopy && others.length > 0) {
        const message =
          "this path exists on this machine and is read there, but a copy of it lies near the main file";
        this.report(warning("config", message, at));
      }
      const found = first.matches.map(
        (file) => file !== undefined && this.readPath(file, at, read),
      );
      return found.every(Boolean) ? "all" : "some";
    });
  }

  /** Runs `work`, which reads a file or a macro, unless that makes a cycle or goes too deep. */
  nest<T>(source: string | object, at: DiagnosticPosition, work: () => T): T {
    const { reading } = this;
    if (reading.includes(source)) {
      const message = "this makes a cycle: it includes what is already being read";
      throw new InputError("config", message, at);
    }
    if (reading.length > LIMITS.includeDepth) {
      const message = `files and macros are nested more than ${LIMITS.includeDepth} deep`;
      throw new InputError("limit", message, at);
    }
    reading.push(source);
    const result = work();
    reading.pop();
    return result;
  }

  /** Adds to the configuration's total size, and throws if that passes the limit. */
  countBytes(bytes: number, at: DiagnosticPosition): void {
    this.totals.bytes += bytes;
    if (this.totals.bytes <= LIMITS.configBytes) return;
    const message = `the configuration is larger than the limit of ${LIMITS.configBytes / 2 ** 20} MiB`;
    throw new InputError("limit", message, at);
  }

  /**
   * Reads a file, or everything in a folder. `at` is the line that includes it. Returns false if it
   * met a link that leads nowhere.
   */
  private readPath(file: string, at: DiagnosticPosition, read: ReadLines): boolean {
    const stats = statsOf(file, this.locations);
    if (!stats) return false;
    if (++this.totals.files > LIMITS.configFiles) {
      throw new InputError("limit", `more than ${LIMITS.configFiles} files are included`, at);
    }
    this.onInput(file);
    const real = realpathSync.native(this.locations.followSymlinks(file));
    return this.nest(real, at, () => {
      if (stats.isDirectory()) {
        const names = readdirSync(real).sort(compareText);
        return names.map((name) => this.readPath(path.join(file, name), at, read)).every(Boolean);
      }
      if (stats.isFile()) {
        this.countBytes(stats.size, at);
        const text = decodePlainText(readFileSync(real));
        this.checkLineEnds(text, file);
        read(linesOf(text, file));
      } else if (real !== "/dev/null") {
        throw new InputError("config", "only regular files can be read", at);
      }
      return true;
    });
  }

  /** Warns of a line that ends in a carriage return alone, as httpd joins the next line to it. */
  private checkLineEnds(text: string, file: string): void {
    const index = text.search(/\r[^\r\n]/);
    if (index < 0) return;
    const lines = text.slice(0, index).split(LINE_END);
    const at = { file, line: lines.length, column: lines.at(-1)!.length + 1 };
    const message =
      "this line ends in CR alone; it is read as a line here, but httpd joins the next one to it";
    this.report(warning("config", message, at));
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

// Where `page` and `book` write a PDF: a file, a file in a folder, or a stream.
import { randomBytes } from "node:crypto";
import {
  createReadStream,
  createWriteStream,
  realpathSync,
  renameSync,
  type Stats,
  statSync,
  writeFileSync,
} from "node:fs";
import path from "node:path";
import type { Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { causeOf, errorCode, InputError, writingTo } from "../base/diagnostic.js";
import { makeFolder } from "../base/folders.js";
import { waitUntilFree } from "../base/locked-files.js";
import { keepMode } from "../base/permissions.js";
import type { MergePlan } from "../model/merge-plan.js";
import { pathKind } from "../read/files/root.js";
import type { Run } from "./run.js";
import { sendFile } from "./send-file.js";
import type { Output } from "./types.js";

/** Matches the name of an XML source, such as `core.xml` or `core.xml.de`, but not `a.xml.pdf`. */
const XML_NAME = /\.xml(\.(?!pdf$)[\w-]+)?$/i;

/**
 * The file or stream that a PDF goes to. `write` makes the PDF in a temporary file and `publish`
 * delivers it, so an existing file stays whole until the end.
 */
export class Destination {
  /** An absolute path, or `-` for a stream. */
  readonly name: string;
  private readonly temporary: string;
  /** Whether the reader of a pipe may stop early, as `head` does, without causing an error. */
  private readonly ignoresClosedPipe: boolean;
  /** Moves or copies the temporary file to the target. */
  private readonly deliver: () => void | Promise<void>;

  /** Throws at once if the target cannot be written, before any time is spent on layout. */
  constructor(
    target: string | Writable,
    private readonly run: Run,
  ) {
    this.name = typeof target === "string" ? path.resolve(target) : "-";
    const { name } = this;
    const existing = typeof target === "string" ? inspectTarget(name) : undefined;

    if (typeof target === "string" && (existing?.isFile() ?? true)) {
      // A regular file is replaced atomically, by renaming a temporary file from the same folder.
      const realPath = existing ? realpathSync.native(name) : name;
      writingTo(name, () => makeFolder(path.dirname(realPath)));
      this.temporary = temporaryIn(path.dirname(realPath));
      this.deliver = () => {
        if (existing) keepMode(this.temporary, existing);
        renameSync(this.temporary, realPath);
      };
    } else {
      // A stream, a device or a pipe is written to, never replaced.
      this.temporary = temporaryIn(run.workspace);
      const { signal } = run.options;
      this.deliver = () =>
        typeof target === "string"
          ? pipeline(createReadStream(this.temporary), createWriteStream(name), { signal })
          : sendFile(this.temporary, target, signal);
    }
    this.refuseToReplaceInput();
    this.ignoresClosedPipe = typeof target === "string" || target === process.stdout;
    writingTo(name, () => writeFileSync(this.temporary, "", { flag: "wx" }));
    run.scratch.add(this.temporary);
  }

  /** Merges a plan's typeset chapters into the temporary file. Returns `undefined` on failure. */
  async write(plan: MergePlan): Promise<Output | undefined> {
    const { run, name } = this;
    this.refuseToReplaceInput();
    const shownAs = name === "-" ? run.workspace : name;
    const task = { plan, output: this.temporary, shownAs, keepsFragments: true };
    const merged = await run.call("merge", task, { phase: "bind", file: path.basename(name) });
    if (!merged) return undefined;
    const { pages, bytes, conformance } = merged;
    return { file: name, title: plan.title, lang: plan.lang, pages, bytes, conformance };
  }

  /** Throws if another program keeps the target open, so that it could not be replaced. */
  waitUntilFree(): void {
    if (this.name !== "-") waitUntilFree(this.name);
  }

  /** Delivers the PDF that `write` made to the target. */
  async publish(): Promise<void> {
    const { name } = this;
    this.waitUntilFree();
    try {
      await this.deliver();
    } catch (thrown) {
      if (!(this.ignoresClosedPipe && errorCode(thrown) === "EPIPE")) {
        const position = name === "-" ? {} : { file: name };
        throw new InputError("cannot-write", `cannot write: ${causeOf(thrown)}`, position);
      }
    }
  }

  /** Throws if the target is a file that the run has read, under whatever name. */
  private refuseToReplaceInput(): void {
    const outputIdentity = this.name === "-" ? undefined : identityOf(this.name);
    const inputs = [...this.run.filesRead, "/dev/stdin"];
    const input = outputIdentity && inputs.find((file) => identityOf(file) === outputIdentity);
    if (!input) return;
    const inputName = input === this.name ? "this file" : `this file, as ${input}`;
    const message = `the run reads ${inputName}, so does not replace it; name another output`;
    throw new InputError("cannot-write", message, { file: this.name });
  }
}

/** Returns a regular file's device and inode, which are the same by any name or link. */
function identityOf(file: string): string | undefined {
  const stats = pathKind(file) && statSync(file, { bigint: true });
  return stats?.isFile() ? `${stats.dev} ${stats.ino}` : undefined;
}

/** Whether an output path is an existing folder, or ends in a separator as `pdf/` does. */
export function namesFolder(output: string): boolean {
  return pathKind(output) === "folder" || output.endsWith("/") || output.endsWith(path.sep);
}

/** Returns the absolute path of `name` in a folder, and creates the folder if it is missing. */
export function fileInFolder(folder: string, name: string): string {
  writingTo(folder, () => makeFolder(folder));
  return path.resolve(folder, name);
}

/** Returns the stats of an existing target. Throws if it is a folder or an XML file. */
function inspectTarget(file: string): Stats | undefined {
  const existing = writingTo(file, () => statSync(file, { throwIfNoEntry: false }));
  const refuse = (message: string): InputError => new InputError("cannot-write", message, { file });
  if (existing?.isDirectory()) throw refuse("cannot write: it is a folder");
  if (existing && XML_NAME.test(file)) throw refuse("this is XML, and is not replaced by a PDF");
  return existing;
}

function temporaryIn(folder: string): string {
  return path.join(folder, `.manual-pdf-${randomBytes(6).toString("hex")}.tmp`);
}

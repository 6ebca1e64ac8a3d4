import { randomBytes } from "node:crypto";
import {
  createReadStream,
  createWriteStream,
  realpathSync,
  renameSync,
  statSync,
  writeFileSync,
} from "node:fs";
import path from "node:path";
import type { Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { errorCode, InputError, writeFault, writingTo } from "../base/diagnostic.js";
import type { Binding } from "../model/binding.js";
import type { Run } from "./run.js";
import type { Output } from "./types.js";

/** Where a PDF goes. It is written elsewhere first, so what was there stays whole until the end. */
export class Destination {
  /** An absolute path, or `-` for a stream. */
  readonly name: string;
  private readonly temporary: string;
  private readonly deliver: () => void | Promise<void>;

  /** Fails at once if the place cannot be written, before any time is spent on layout. */
  constructor(
    target: string | Writable,
    private readonly run: Run,
  ) {
    this.name = typeof target === "string" ? path.resolve(target) : "-";
    const { name } = this;
    const existing =
      typeof target === "string"
        ? writingTo(name, () => statSync(name, { throwIfNoEntry: false }))
        : undefined;
    if (existing?.isDirectory())
      throw new InputError("cannot-write", "cannot write: it is a folder", { file: name });

    if (existing && /\.xml(\.(?!pdf$)[\w-]+)?$/i.test(name)) {
      throw new InputError("cannot-write", "this is XML, and is not replaced by a PDF", {
        file: name,
      });
    }

    const temporaryIn = (folder: string): string =>
      path.join(folder, `.manual-pdf-${randomBytes(6).toString("hex")}.tmp`);
    if (typeof target !== "string") {
      this.temporary = temporaryIn(run.workspace);
      this.deliver = () =>
        pipeline(createReadStream(this.temporary), target, {
          end: false,
          signal: run.options.signal,
        });
    } else if (existing && !existing.isFile()) {
      // A device or a pipe must be written to, never replaced.
      this.temporary = temporaryIn(run.workspace);
      this.deliver = () =>
        pipeline(createReadStream(this.temporary), createWriteStream(name), {
          signal: run.options.signal,
        });
    } else {
      const real = existing ? realpathSync(name) : name;
      this.temporary = temporaryIn(path.dirname(real));
      this.deliver = () => renameSync(this.temporary, real);
    }
    writingTo(name, () => writeFileSync(this.temporary, "", { flag: "wx" }));
    run.scratch.add(this.temporary);
  }

  async print(binding: Binding): Promise<Output | undefined> {
    const step = {
      root: ".",
      progress: { phase: "bind", file: path.basename(this.name) },
    } as const;
    const shownAs = this.name === "-" ? this.run.workspace : this.name;
    const bound = await this.run.call("bind", { binding, output: this.temporary, shownAs }, step);
    if (!bound) return undefined;
    try {
      await this.deliver();
    } catch (thrown) {
      // A reader that has seen enough, as `head` has, is no fault.
      if (errorCode(thrown) !== "EPIPE")
        throw writeFault(this.name === "-" ? undefined : this.name, thrown);
    }
    return {
      file: this.name,
      title: binding.title,
      lang: binding.lang,
      pages: bound.pages,
      bytes: bound.bytes,
    };
  }
}

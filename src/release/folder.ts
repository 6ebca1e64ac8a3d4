import {
  existsSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmdirSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import path from "node:path";
import * as v from "valibot";
import { errorCode, InputError, type Report, warning, writingTo } from "../base/diagnostic.js";
import { sha256 } from "../base/digest.js";
import { isInside } from "../read/source/sandbox.js";
import { checksumOf } from "./checksum.js";
import {
  CHECKSUMS_FILE,
  type FileFacts,
  type Manifest,
  MANIFEST_FILE,
  readManifest,
  releaseName,
  variantsIn,
} from "./manifest.js";

const STAGING = /^\.manual-pdf-staging-(\d+)-/;
/** Lists the files that a run is about to move in or remove, in case it is killed midway. */
const JOURNAL_FILE = ".manual-pdf-journal";
const journalSchema = v.array(releaseName);

export interface Changes {
  written: string[];
  removed: string[];
}

/**
 * The folder of a release. New files are made in a staging folder inside it, and all are renamed
 * into place at the end. Only files that the last manifest names are ever replaced or removed.
 */
export class ReleaseFolder {
  readonly previous: Manifest | undefined;
  readonly staging: string;
  private readonly path: string;
  /** Our own files, each with the checksum that it was written with, where that is known. */
  private readonly owned = new Map<string, string | undefined>();
  private readonly staged = new Map<string, string>();
  private temporaries = 0;

  constructor(folder: string) {
    this.path = writingTo(folder, () => {
      mkdirSync(folder, { recursive: true });
      return realpathSync(folder);
    });
    this.previous = readManifest(this.path);
    if (this.previous) {
      for (const { file, sha256: checksum } of [
        ...variantsIn(this.previous),
        ...this.previous.otherFiles,
      ]) {
        this.owned.set(file, checksum);
      }
      this.owned.set(MANIFEST_FILE, undefined).set(CHECKSUMS_FILE, undefined);
    }
    for (const name of this.readJournal()) this.owned.set(name, undefined);
    this.clearAbandonedStaging();
    this.staging = writingTo(folder, () =>
      mkdtempSync(path.join(this.path, `.manual-pdf-staging-${process.pid}-`)),
    );
  }

  pathOf(name: string): string {
    return path.join(this.path, ...name.split("/"));
  }

  /** Whether the folder has a file with exactly this content. */
  holds({ file, sha256: checksum }: Omit<FileFacts, "size">): boolean {
    return checksumOf(this.pathOf(file)) === checksum;
  }

  newTemporary(): string {
    return path.join(this.staging, String(++this.temporaries));
  }

  /** Marks a finished temporary file for moving in, unless the same bytes are already there. */
  stage(facts: FileFacts, temporary: string): void {
    if (this.staged.has(facts.file)) {
      throw this.refusal(facts.file, "two files of the release would have this name");
    }
    if (!this.holds(facts)) this.staged.set(facts.file, temporary);
  }

  stageText(file: string, text: string): FileFacts {
    const facts = { file, size: Buffer.byteLength(text), sha256: sha256(text) };
    const temporary = this.newTemporary();
    writingTo(this.pathOf(file), () => writeFileSync(temporary, text));
    this.stage(facts, temporary);
    return facts;
  }

  /**
   * Moves the staged files in, in the order of their staging, then removes ours that are not
   * wanted. It never yields, so no signal handler can come between its steps.
   */
  commit(wanted: ReadonlySet<string>, report: Report): Changes {
    const written = [...this.staged.keys()];
    for (const name of written) this.checkWritable(name);
    const removed = [...this.owned.keys()].filter(
      (name) => !wanted.has(name) && this.isRemovable(name, report),
    );
    const journal = this.pathOf(JOURNAL_FILE);

    writingTo(this.path, () => {
      if (written.length + removed.length > 0) {
        const temporary = this.newTemporary();
        writeFileSync(temporary, JSON.stringify([...this.readJournal(), ...written, ...removed]));
        renameSync(temporary, journal);
      }
      for (const name of written) mkdirSync(path.dirname(this.pathOf(name)), { recursive: true });
      for (const [name, temporary] of this.staged) renameSync(temporary, this.pathOf(name));
      for (const name of removed) this.remove(name);
      rmSync(journal, { force: true });
    });
    return { written, removed };
  }

  private refusal(name: string, message: string): InputError {
    return new InputError("cannot-write", `${message}; nothing was published`, {
      file: this.pathOf(name),
    });
  }

  private staysInside(name: string): boolean {
    let folder = path.dirname(this.pathOf(name));
    while (!existsSync(folder)) folder = path.dirname(folder);
    return isInside(this.path, realpathSync(folder));
  }

  private checkWritable(name: string): void {
    if (!this.staysInside(name)) {
      throw this.refusal(name, "a symbolic link leads out of the release's folder");
    }
    const existing = writingTo(this.pathOf(name), () =>
      lstatSync(this.pathOf(name), { throwIfNoEntry: false }),
    );
    if (existing && !(this.owned.has(name) && existing.isFile())) {
      throw this.refusal(name, "this is in the way, and no earlier release wrote it");
    }
  }

  private isRemovable(name: string, report: Report): boolean {
    const actual = this.staysInside(name) ? checksumOf(this.pathOf(name)) : undefined;
    if (actual === undefined) return false;
    if (actual === (this.owned.get(name) ?? actual)) return true;
    report(
      warning(
        "changed-file",
        "no longer part of the release, but changed since, so left in place",
        { file: this.pathOf(name) },
      ),
    );
    return false;
  }

  private remove(name: string): void {
    rmSync(this.pathOf(name));
    for (
      let folder = path.dirname(this.pathOf(name));
      folder !== this.path && readdirSync(folder).length === 0;
      folder = path.dirname(folder)
    ) {
      rmdirSync(folder);
    }
  }

  private readJournal(): string[] {
    try {
      return v.parse(journalSchema, JSON.parse(readFileSync(this.pathOf(JOURNAL_FILE), "utf8")));
    } catch {
      return [];
    }
  }

  private clearAbandonedStaging(): void {
    for (const name of readdirSync(this.path)) {
      const owner = STAGING.exec(name)?.[1];
      if (owner === undefined) continue;
      if (isRunning(Number(owner))) {
        throw this.refusal(
          name,
          `process ${owner} is releasing to this folder; if it is not, remove this`,
        );
      }
      rmSync(this.pathOf(name), { recursive: true, force: true });
    }
  }
}

function isRunning(processId: number): boolean {
  try {
    // In a container every run has the same id, so a folder with ours is from an earlier one.
    return processId !== process.pid && process.kill(processId, 0);
  } catch (thrown) {
    return errorCode(thrown) === "EPERM";
  }
}

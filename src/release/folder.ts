// The folder that a release is published in, and the safe replacement of its files.
import { randomUUID } from "node:crypto";
import {
  existsSync,
  lstatSync,
  readdirSync,
  realpathSync,
  rmdirSync,
  type Stats,
  statSync,
} from "node:fs";
import path from "node:path";
import {
  causeOf,
  InputError,
  type Report,
  warning,
  toWriteError,
  writingTo,
} from "../base/diagnostic.js";
import { sha256 } from "../base/digest.js";
import { makeFolder } from "../base/folders.js";
import { waitUntilFree } from "../base/locked-files.js";
import { keepMode, makeReadableLike } from "../base/permissions.js";
import { MANIFEST_FILE } from "../read/files/names.js";
import { nameWithin } from "../read/source/sandbox.js";
import { checksumOf } from "./checksum.js";
import { disk } from "./disk.js";
import {
  canApplyJournal,
  applyJournal,
  type Journal,
  readJournal,
  staysInside,
  writeJournal,
} from "./journal.js";
import { lockFolder, type Unlock } from "./lock.js";
import {
  CHECKSUMS_FILE,
  type FileFacts,
  type Manifest,
  readManifest,
  variantsIn,
} from "./manifest.js";

const STAGING_PREFIX = ".manual-pdf-staging-";
/** Matches a dead run's staging folder, or the lock holder file of this tool's older versions. */
const LEFTOVER_NAME = /^\.manual-pdf-(staging|holder)-/;

/** The files that a release wrote and removed, named relative to its folder. */
export interface FolderChanges {
  written: string[];
  removed: string[];
}

/**
 * The folder that a release is published to, while its lock is held. New files are made in a
 * staging folder inside it, and moved in through a journal (a list of the moves, which is saved
 * first). Only "our" files, which a release wrote, are ever replaced or removed.
 */
export class ReleaseFolder {
  /** The manifest that is now in the folder, if there is one. */
  previousManifest: Manifest | undefined;
  /** Our files that an interrupted run may have replaced, with no record of their content. */
  unverifiedFiles: string[] = [];
  readonly staging: string;
  /** The moves that `commit` will make, by the name that each file will have. */
  private readonly staged = new Map<string, Journal["moves"][number]>();
  private temporaryCount = 0;

  private constructor(
    readonly path: string,
    private readonly unlock: Unlock,
    private readonly isNew: boolean,
  ) {
    this.staging = this.pathOf(STAGING_PREFIX + randomUUID());
  }

  /** Creates and locks the folder, finishes any interrupted run, and deletes its leftovers. */
  static async open(folderPath: string, signal?: AbortSignal): Promise<ReleaseFolder> {
    let folder: ReleaseFolder | undefined;
    try {
      const isNew = !existsSync(folderPath);
      makeFolder(folderPath);
      const realPath = realpathSync.native(folderPath);
      folder = new ReleaseFolder(realPath, await lockFolder(realPath, signal), isNew);
      folder.recover();
      return folder;
    } catch (thrown) {
      await folder?.unlock();
      throw toWriteError(folderPath, thrown);
    }
  }

  /**
   * Deletes the staging folder, unless the next run needs it to finish a journal, and gives up the
   * lock. A release folder that this run created and left empty is deleted too.
   */
  async close(): Promise<void> {
    if (!this.hasLock()) return;
    try {
      const hasPendingMoves = readJournal(this.path)?.moves.length;
      if (!hasPendingMoves) writingTo(this.path, () => disk.remove(this.staging));
    } finally {
      await this.unlock();
    }
    if (this.isNew && readdirSync(this.path).length === 0) rmdirSync(this.path);
  }

  /** Returns the absolute path for a name within the folder, such as `mod/core.pdf`. */
  pathOf(name: string): string {
    return path.join(this.path, ...name.split("/"));
  }

  hasFileWithChecksum({ file, sha256: checksum }: Omit<FileFacts, "size">): boolean {
    return checksumOf(this.pathOf(file)) === checksum;
  }

  newTemporaryPath(): string {
    return path.join(this.staging, String(++this.temporaryCount));
  }

  /**
   * Marks a temporary file to be moved in by `commit`, unless the folder already has that content.
   * The file is written from `text` or, without that, must already be written and synced.
   */
  stage(facts: FileFacts, temporary: string, text?: string): void {
    if (this.staged.has(facts.file)) {
      throw this.refusal(facts.file, "two files of the release would have this name");
    }
    if (this.hasFileWithChecksum(facts)) return;
    if (text !== undefined) writingTo(this.pathOf(facts.file), () => disk.write(temporary, text));
    const from = nameWithin(this.path, temporary);
    this.staged.set(facts.file, { from, to: facts.file, sha256: facts.sha256 });
  }

  /** Stages a text file, and returns its entry for the manifest. */
  stageText(file: string, text: string): FileFacts {
    const facts = { file, size: Buffer.byteLength(text), sha256: sha256(text) };
    this.stage(facts, this.newTemporaryPath(), text);
    return facts;
  }

  /**
   * Moves the staged files in, in the order in which they were staged, and then removes our files
   * that are not in `wanted`. It is synchronous, so no signal handler can run between its steps.
   */
  commit(wanted: ReadonlySet<string>, report: Report): FolderChanges {
    const owned = this.ownedFiles();
    const written = [...this.staged.keys()];
    for (const name of written) this.checkWritable(name, owned.has(name));
    const unwanted = [...owned.keys()].filter((name) => !wanted.has(name));
    for (const name of [...written, ...unwanted]) waitUntilFree(this.pathOf(name));
    const removed = unwanted.filter((name) => this.isRemovable(name, owned.get(name), report));
    if (!this.hasLock()) throw this.refusal("", "another run has taken over the folder's lock");
    if (written.length + removed.length + this.unverifiedFiles.length === 0) {
      return { written, removed };
    }

    const journal = {
      moves: [...this.staged.values()],
      removals: removed,
      unknown: this.unverifiedFiles,
    };
    writingTo(this.path, () => this.setModes());
    // Once the journal is written, the release will be finished: by this run or by the next.
    writingTo(this.path, () => writeJournal(this.path, this.staging, journal));
    try {
      applyJournal(this.path, journal);
    } catch (thrown) {
      const message = `cannot write: ${causeOf(thrown)}; no file is lost, and the next run finishes this release`;
      throw new InputError("cannot-write", message, { file: this.path });
    }
    this.staged.clear();
    this.unverifiedFiles = [];
    this.previousManifest = readManifest(this.path);
    return { written, removed };
  }

  /** Whether this run still has the lock. A run that takes the lock deletes our staging folder. */
  private hasLock(): boolean {
    return existsSync(this.staging);
  }

  /**
   * Sets the permissions of the staged files. A replacement keeps the old file's mode, and a new
   * file is as readable as the last release, so that one run's umask cannot hide the site.
   */
  private setModes(): void {
    const statsOf = (name: string): Stats | undefined =>
      statSync(this.pathOf(name), { throwIfNoEntry: false });
    const referenceStats = statsOf(MANIFEST_FILE) ?? statSync(this.path);
    for (const { from, to } of this.staged.values()) {
      const replaced = statsOf(to);
      if (replaced) keepMode(this.pathOf(from), replaced);
      else makeReadableLike(this.pathOf(from), referenceStats);
    }
  }

  /**
   * Finishes an interrupted run's journal or, if that is impossible, notes the files that the run
   * may have changed. Then deletes leftovers, reads the manifest and makes the staging folder.
   */
  private recover(): void {
    const journal = readJournal(this.path);
    if (journal?.moves.length && canApplyJournal(this.path, journal)) {
      applyJournal(this.path, journal);
    } else if (journal) {
      const names = [...journal.unknown, ...journal.moves.map(({ to }) => to), ...journal.removals];
      this.unverifiedFiles = [...new Set([...names, MANIFEST_FILE, CHECKSUMS_FILE])];
    }
    for (const name of readdirSync(this.path)) {
      if (LEFTOVER_NAME.test(name)) disk.remove(this.pathOf(name));
    }
    this.previousManifest = readManifest(this.path);
    disk.makeFolder(this.staging);
  }

  /** Returns the names of our files, each with the checksum that it was written with, if known. */
  private ownedFiles(): Map<string, string | undefined> {
    const { previousManifest: manifest, unverifiedFiles } = this;
    const listed = [...variantsIn(manifest), ...(manifest?.otherFiles ?? [])];
    const unlisted = [...unverifiedFiles, ...(manifest ? [MANIFEST_FILE, CHECKSUMS_FILE] : [])];
    return new Map([
      ...listed.map(({ file, sha256: checksum }) => [file, checksum] as const),
      ...unlisted.map((name) => [name, undefined] as const),
    ]);
  }

  /** Returns the error that stops a release. `name` is a file, or "" for the whole folder. */
  private refusal(name: string, message: string): InputError {
    return new InputError("cannot-write", `${message}; nothing was published`, {
      file: this.pathOf(name),
    });
  }

  /** Throws if writing `name` would leave the folder, or replace anything but one of our files. */
  private checkWritable(name: string, isOurs: boolean): void {
    if (!staysInside(this.path, name)) {
      throw this.refusal(name, "a symbolic link leads out of the release's folder");
    }
    const existing = writingTo(this.pathOf(name), () =>
      lstatSync(this.pathOf(name), { throwIfNoEntry: false }),
    );
    if (existing && !(isOurs && existing.isFile())) {
      const message =
        "this is in the way, and no earlier release wrote it, so it must be moved or deleted first";
      throw this.refusal(name, message);
    }
  }

  /** Whether one of our files exists and may be removed. An edited file stays, with a warning. */
  private isRemovable(name: string, checksum: string | undefined, report: Report): boolean {
    const actual = staysInside(this.path, name) ? checksumOf(this.pathOf(name)) : undefined;
    if (actual === undefined) return false;
    if (checksum === undefined || actual === checksum) return true;
    const message = "no longer part of the release, but changed since, so left in place";
    report(warning("changed-file", message, { file: this.pathOf(name) }));
    return false;
  }
}

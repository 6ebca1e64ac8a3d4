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
import { keepMode, shareLike } from "../base/modes.js";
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
/** Earlier releases also left a file that named the holder of the lock. */
const LEFTOVER_NAME = /^\.manual-pdf-(staging|holder)-/;

export interface FolderChanges {
  written: string[];
  removed: string[];
}

/**
 * The folder of a release, while its lock is held. New files are made in a staging folder inside
 * it, and moved in through the journal. Only files that a release wrote are replaced or removed.
 */
export class ReleaseFolder {
  previous: Manifest | undefined;
  /** Files of ours that an interrupted run may have replaced, with no record of their content. */
  unverifiedFiles: string[] = [];
  readonly staging: string;
  private readonly staged = new Map<string, Journal["moves"][number]>();
  private temporaryCount = 0;

  private constructor(
    readonly path: string,
    private readonly unlock: Unlock,
    private readonly isNew: boolean,
  ) {
    this.staging = this.pathOf(STAGING_PREFIX + randomUUID());
  }

  /** Locks the folder, finishes an interrupted run, and clears away what that left. */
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

  /** What a journal still needs is left for the next run. */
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

  pathOf(name: string): string {
    return path.join(this.path, ...name.split("/"));
  }

  /** Whether the folder has a file with exactly this content. */
  holds({ file, sha256: checksum }: Omit<FileFacts, "size">): boolean {
    return checksumOf(this.pathOf(file)) === checksum;
  }

  newTemporaryPath(): string {
    return path.join(this.staging, String(++this.temporaryCount));
  }

  /** Marks a file for moving in, unless its bytes are there. It is written and synced, or has a `text`. */
  stage(facts: FileFacts, temporary: string, text?: string): void {
    if (this.staged.has(facts.file)) {
      throw this.refusal(facts.file, "two files of the release would have this name");
    }
    if (this.holds(facts)) return;
    if (text !== undefined) writingTo(this.pathOf(facts.file), () => disk.write(temporary, text));
    const from = nameWithin(this.path, temporary);
    this.staged.set(facts.file, { from, to: facts.file, sha256: facts.sha256 });
  }

  stageText(file: string, text: string): FileFacts {
    const facts = { file, size: Buffer.byteLength(text), sha256: sha256(text) };
    this.stage(facts, this.newTemporaryPath(), text);
    return facts;
  }

  /**
   * Moves the staged files in, in the order of their staging, then removes ours that are not
   * wanted. It never yields, so no signal handler can come between its steps.
   */
  commit(wanted: ReadonlySet<string>, report: Report): FolderChanges {
    const owned = this.ownedFiles();
    const written = [...this.staged.keys()];
    for (const name of written) this.checkWritable(name, owned.has(name));
    const removed = [...owned]
      .filter(([name, checksum]) => !wanted.has(name) && this.isRemovable(name, checksum, report))
      .map(([name]) => name);
    if (!this.hasLock()) throw this.refusal("", "another run has taken over the folder's lock");
    if (written.length + removed.length + this.unverifiedFiles.length === 0)
      return { written, removed };

    const journal = {
      moves: [...this.staged.values()],
      removals: removed,
      unknown: this.unverifiedFiles,
    };
    writingTo(this.path, () => this.setModes());
    writingTo(this.path, () => writeJournal(this.path, this.staging, journal));
    try {
      applyJournal(this.path, journal);
    } catch (thrown) {
      const message = `cannot write: ${causeOf(thrown)}; no file is lost, and the next run finishes this release`;
      throw new InputError("cannot-write", message, { file: this.path });
    }
    this.staged.clear();
    this.unverifiedFiles = [];
    this.previous = readManifest(this.path);
    return { written, removed };
  }

  /** A run that takes the lock over clears the staging folders away. */
  private hasLock(): boolean {
    return existsSync(this.staging);
  }

  /** A new file is as readable as the last release, so that one run's umask cannot hide the site. */
  private setModes(): void {
    const statsOf = (name: string): Stats | undefined =>
      statSync(this.pathOf(name), { throwIfNoEntry: false });
    const referenceStats = statsOf(MANIFEST_FILE) ?? statSync(this.path);
    for (const { from, to } of this.staged.values()) {
      const replaced = statsOf(to);
      if (replaced) keepMode(this.pathOf(from), replaced);
      else shareLike(this.pathOf(from), referenceStats);
    }
  }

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
    this.previous = readManifest(this.path);
    disk.makeFolder(this.staging);
  }

  /** Our own files, each with the checksum that it was written with, where that is known. */
  private ownedFiles(): Map<string, string | undefined> {
    const { previous, unverifiedFiles } = this;
    const listed = [...variantsIn(previous), ...(previous?.otherFiles ?? [])];
    const unlisted = previous
      ? [...unverifiedFiles, MANIFEST_FILE, CHECKSUMS_FILE]
      : unverifiedFiles;
    return new Map([
      ...listed.map(({ file, sha256: checksum }) => [file, checksum] as const),
      ...unlisted.map((name) => [name, undefined] as const),
    ]);
  }

  private refusal(name: string, message: string): InputError {
    return new InputError("cannot-write", `${message}; nothing was published`, {
      file: this.pathOf(name),
    });
  }

  private checkWritable(name: string, isOurs: boolean): void {
    if (!staysInside(this.path, name)) {
      throw this.refusal(name, "a symbolic link leads out of the release's folder");
    }
    const existing = writingTo(this.pathOf(name), () =>
      lstatSync(this.pathOf(name), { throwIfNoEntry: false }),
    );
    if (existing && !(isOurs && existing.isFile())) {
      throw this.refusal(
        name,
        "this is in the way, and no earlier release wrote it, so it must be moved or deleted first",
      );
    }
  }

  private isRemovable(name: string, checksum: string | undefined, report: Report): boolean {
    const actual = staysInside(this.path, name) ? checksumOf(this.pathOf(name)) : undefined;
    if (actual === undefined) return false;
    if (actual === (checksum ?? actual)) return true;
    const message = "no longer part of the release, but changed since, so left in place";
    report(warning("changed-file", message, { file: this.pathOf(name) }));
    return false;
  }
}

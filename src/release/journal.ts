// The journal is a file that lists the moves and removals of a release before any is made. Once it
// is on disk the release is decided: if the run dies, the next run applies the journal.
import { randomUUID } from "node:crypto";
import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import path from "node:path";
import * as v from "valibot";
import { makeReadableLike } from "../base/permissions.js";
import { isInside } from "../read/source/sandbox.js";
import { checksumOf } from "./checksum.js";
import { disk } from "./disk.js";
import { readManifest, releaseFileName, variantsIn } from "./manifest.js";

const JOURNAL_FILE = ".manual-pdf-journal";

const journalSchema = v.object({
  /** Each finished file in the staging folder, with the name that it will have. */
  moves: v.array(v.object({ from: releaseFileName, to: releaseFileName, sha256: v.string() })),
  removals: v.array(releaseFileName),
  /** Files that a release wrote, but whose content may differ from what the manifest says. */
  unknown: v.array(releaseFileName),
});

/** Older versions of this tool wrote only the names that a run was about to replace or remove. */
const oldJournalSchema = v.pipe(
  v.array(releaseFileName),
  v.transform((unknown) => ({ moves: [], removals: [], unknown })),
);

export type Journal = v.InferOutput<typeof journalSchema>;

/** Reads the journal that an unfinished run left in a release folder, if there is one. */
export function readJournal(folder: string): Journal | undefined {
  const file = path.join(folder, JOURNAL_FILE);
  if (!existsSync(file)) return undefined;
  const text = readFileSync(file, "utf8");
  try {
    return v.parse(v.union([oldJournalSchema, journalSchema]), JSON.parse(text));
  } catch {
    // A journal that was never synced is empty after a power cut. Any listed file may have changed.
    const manifest = readManifest(folder);
    const files = [...variantsIn(manifest), ...(manifest?.otherFiles ?? [])];
    return { moves: [], removals: [], unknown: files.map(({ file: name }) => name) };
  }
}

/** Puts a journal in place atomically, and syncs it and the staging folder to the disk. */
export function writeJournal(folder: string, staging: string, journal: Journal): void {
  const temporary = path.join(staging, randomUUID());
  disk.write(temporary, JSON.stringify(journal));
  disk.syncFolder(staging);
  disk.syncFolder(folder);
  disk.rename(temporary, path.join(folder, JOURNAL_FILE));
  disk.syncFolder(folder);
}

/** Whether each file that a journal moves is intact, in the staging folder or already in place. */
export function canApplyJournal(folder: string, { moves }: Journal): boolean {
  return moves.every(({ from, to, sha256: checksum }) =>
    [from, to].some((name) => checksumOf(path.join(folder, name)) === checksum),
  );
}

/** Makes a journal's moves and removals, then deletes it. It is safe to interrupt and run again. */
export function applyJournal(folder: string, { moves, removals }: Journal): void {
  const foldersToSync = new Set([folder]);
  // For `a/b/c.pdf`, returns the absolute paths of `a/b` and then `a`.
  const parentFolders = (name: string): string[] => {
    const segments = name.split("/").slice(0, -1);
    return segments.map((_, index) => path.join(folder, ...segments.slice(0, index + 1))).reverse();
  };
  for (const { from, to } of moves) {
    for (const parent of parentFolders(to)) foldersToSync.add(parent);
    const [source, target] = [path.join(folder, from), path.join(folder, to)];
    if (!existsSync(source) || !staysInside(folder, from) || !staysInside(folder, to)) continue;
    // Empty folders count too: a killed run may have made one and not yet set its permissions.
    for (const parent of parentFolders(to).reverse().filter(isEmptyOrMissing)) {
      disk.makeFolder(parent);
      makeReadableLike(parent, statSync(source));
    }
    disk.rename(source, target);
  }
  for (const name of removals.filter((removal) => staysInside(folder, removal))) {
    if (checksumOf(path.join(folder, name)) !== undefined) disk.remove(path.join(folder, name));
    for (const parent of parentFolders(name)) {
      foldersToSync.add(parent);
      if (existsSync(parent) && isEmptyOrMissing(parent)) disk.removeEmptyFolder(parent);
    }
  }
  for (const changed of foldersToSync) if (existsSync(changed)) disk.syncFolder(changed);
  disk.remove(path.join(folder, JOURNAL_FILE));
  disk.syncFolder(folder);
}

function isEmptyOrMissing(folder: string): boolean {
  return !existsSync(folder) || readdirSync(folder).length === 0;
}

/** Whether a name really lies in the folder, with no symbolic link on its path that leads out. */
export function staysInside(folder: string, name: string): boolean {
  let parent = path.dirname(path.join(folder, name));
  while (!existsSync(parent)) parent = path.dirname(parent);
  return isInside(folder, realpathSync.native(parent));
}

// A release is decided at the moment its journal is in place. Whoever finds one carries it out.
import { randomUUID } from "node:crypto";
import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import path from "node:path";
import * as v from "valibot";
import { shareLike } from "../base/modes.js";
import { isInside } from "../read/source/sandbox.js";
import { checksumOf } from "./checksum.js";
import { disk } from "./disk.js";
import { readManifest, releaseName, variantsIn } from "./manifest.js";

const JOURNAL_FILE = ".manual-pdf-journal";

const journalSchema = v.object({
  /** Each finished file in the staging folder, with the name that it is to have. */
  moves: v.array(v.object({ from: releaseName, to: releaseName, sha256: v.string() })),
  removals: v.array(releaseName),
  /** Files of ours whose content no manifest vouches for. */
  unknown: v.array(releaseName),
});

/** An older journal has only the names that its run was about to replace or remove. */
const namesOnly = v.pipe(
  v.array(releaseName),
  v.transform((unknown) => ({ moves: [], removals: [], unknown })),
);

export type Journal = v.InferOutput<typeof journalSchema>;

export function readJournal(folder: string): Journal | undefined {
  const file = path.join(folder, JOURNAL_FILE);
  if (!existsSync(file)) return undefined;
  const text = readFileSync(file, "utf8");
  try {
    return v.parse(v.union([namesOnly, journalSchema]), JSON.parse(text));
  } catch {
    // A journal that was never synced is empty after a power cut. Any of our files may be new.
    const manifest = readManifest(folder);
    const files = [...variantsIn(manifest), ...(manifest?.otherFiles ?? [])];
    return { moves: [], removals: [], unknown: files.map(({ file: name }) => name) };
  }
}

export function writeJournal(folder: string, staging: string, journal: Journal): void {
  const temporary = path.join(staging, randomUUID());
  disk.write(temporary, JSON.stringify(journal));
  disk.syncFolder(staging);
  disk.syncFolder(folder);
  disk.rename(temporary, path.join(folder, JOURNAL_FILE));
  disk.syncFolder(folder);
}

/** Whether all that a journal moves is still in the staging folder, or else already in place. */
export function canCarryOut(folder: string, { moves }: Journal): boolean {
  return moves.every(({ from, to, sha256: checksum }) =>
    [from, to].some((name) => checksumOf(path.join(folder, name)) === checksum),
  );
}

/** Does what is left of a journal, so it can be stopped and begun again at any step. */
export function carryOut(folder: string, { moves, removals }: Journal): void {
  const touched = new Set([folder]);
  const foldersAbove = (name: string): string[] => {
    const steps = name.split("/").slice(0, -1);
    return steps.map((_, index) => path.join(folder, ...steps.slice(0, index + 1))).reverse();
  };
  for (const { from, to } of moves) {
    for (const above of foldersAbove(to)) touched.add(above);
    const [source, target] = [path.join(folder, from), path.join(folder, to)];
    if (!existsSync(source) || !staysInside(folder, from) || !staysInside(folder, to)) continue;
    // An empty one may have been made just before a kill, and still lack its mode.
    for (const above of foldersAbove(to).reverse().filter(holdsNothing)) {
      disk.makeFolder(above);
      shareLike(above, statSync(source));
    }
    disk.rename(source, target);
  }
  for (const name of removals.filter((removal) => staysInside(folder, removal))) {
    if (checksumOf(path.join(folder, name)) !== undefined) disk.remove(path.join(folder, name));
    for (const above of foldersAbove(name)) {
      touched.add(above);
      if (existsSync(above) && holdsNothing(above)) disk.removeEmptyFolder(above);
    }
  }
  for (const changed of touched) if (existsSync(changed)) disk.syncFolder(changed);
  disk.remove(path.join(folder, JOURNAL_FILE));
  disk.syncFolder(folder);
}

function holdsNothing(folder: string): boolean {
  return !existsSync(folder) || readdirSync(folder).length === 0;
}

/** Whether no symbolic link leads a name out of the folder. */
export function staysInside(folder: string, name: string): boolean {
  let above = path.dirname(path.join(folder, name));
  while (!existsSync(above)) above = path.dirname(above);
  return isInside(folder, realpathSync.native(above));
}

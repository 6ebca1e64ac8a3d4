// A part from the cache, or else newly made, left in the workspace.
import { randomUUID } from "node:crypto";
import { writeFileSync } from "node:fs";
import path from "node:path";
import { writingTo } from "../../base/diagnostic.js";
import { digestOf } from "../../base/digest.js";
import { borrowEntry, writeEntry } from "../../cache/cache.js";
import type { Document } from "../../model/document.js";
import type { Part, PartSummary } from "../../model/part.js";
import { SummaryFile, summaryName } from "../../typeset/draw/summary-file.js";
import type { WrittenPart } from "../../typeset/draw/write-part.js";
import type { TaskContext } from "./context.js";

export interface PartRecipe<Notes> {
  /** All that the part is made from. Without it, the part is not cached. */
  key: (() => unknown) | undefined;
  isCurrent(notes: Notes): boolean;
  make(): Promise<{ part: Part; notes: Notes }>;
}

export interface StoredPart<Notes> {
  notes: Notes;
  summary: PartSummary;
  file: string;
  /** A digest of all that is printed. */
  digest: string;
  mentionsDigest: string;
  cached: boolean;
}

export async function storedPart<Notes>(
  recipe: PartRecipe<Notes>,
  { cache, workspace }: TaskContext,
): Promise<StoredPart<Notes>> {
  if (!cache || !recipe.key) return (await make(recipe, "", workspace)).stored;
  const key = digestOf([cache.salt, recipe.key()]);
  const found = fromCache(recipe, key, cache.folder, workspace);
  if (found) return found;

  const { stored, pdf, beside } = await make(recipe, key, workspace);
  writeEntry(cache.folder, `${key}.pdf`, pdf);
  writeEntry(cache.folder, summaryName(`${key}.pdf`), beside.bytes);
  return stored;
}

function digestsOf(beside: SummaryFile): { digest: string; mentionsDigest: string } {
  return { digest: beside.printDigest(), mentionsDigest: beside.mentionsDigest() };
}

function newFileIn(workspace: string): string {
  return path.join(workspace, `${randomUUID()}.pdf`);
}

function fromCache<Notes>(
  recipe: PartRecipe<Notes>,
  key: string,
  folder: string,
  workspace: string,
): StoredPart<Notes> | undefined {
  const file = newFileIn(workspace);
  const pdf = borrowEntry(folder, `${key}.pdf`, file);
  const bytes = pdf && borrowEntry(folder, summaryName(`${key}.pdf`), summaryName(file));
  if (!bytes) return undefined;
  const beside = new SummaryFile<Notes>(bytes);
  if (!beside.belongsTo(key, pdf)) return undefined;
  const notes = beside.notes();
  if (!recipe.isCurrent(notes)) return undefined;
  return { notes, summary: beside.summary(), file, ...digestsOf(beside), cached: true };
}

async function make<Notes>(
  recipe: PartRecipe<Notes>,
  key: string,
  workspace: string,
): Promise<{ stored: StoredPart<Notes>; pdf: Uint8Array; beside: SummaryFile<Notes> }> {
  const { part, notes } = await recipe.make();
  const beside = SummaryFile.of(part, notes, key);
  const file = newFileIn(workspace);
  writingTo(path.dirname(workspace), () => {
    writeFileSync(file, part.pdf);
    writeFileSync(summaryName(file), beside.bytes);
  });
  const stored = { notes, summary: part.summary, file, ...digestsOf(beside), cached: false };
  return { stored, pdf: part.pdf, beside };
}

/** Loads the typesetter only now, which a run with a warm cache never gets to. */
export async function typeset(
  document: Document,
  { design, fonts }: TaskContext,
): Promise<WrittenPart> {
  const [{ layOut }, { PartWriter }] = await Promise.all([
    import("../../typeset/layout/layout.js"),
    import("../../typeset/draw/write-part.js"),
  ]);
  const writer = new PartWriter(document, design.paper, fonts);
  layOut(document, design, fonts, (page) => writer.addPage(page));
  return writer.finish();
}

// A part from the cache, or else newly made, left in the workspace.
import { randomUUID } from "node:crypto";
import { writeFileSync } from "node:fs";
import path from "node:path";
import { writingTo } from "../../base/diagnostic.js";
import { digestOf } from "../../base/digest.js";
import { readEntry, writeEntry } from "../../cache/cache.js";
import type { Document } from "../../model/document.js";
import type { Part, PartSummary } from "../../model/part.js";
import { encodePart, PartFile } from "../../typeset/draw/part-file.js";
import type { TaskContext } from "./context.js";

export interface PartRecipe<Notes> {
  /** All that the part is made from. Without it, the part is not cached. */
  key: unknown;
  isCurrent(notes: Notes): boolean;
  make(): Promise<{ part: Part; notes: Notes }>;
}

export interface PartHead<Notes> {
  notes: Notes;
  summary: PartSummary;
}

export interface StoredPart<Notes> extends PartHead<Notes> {
  file: string;
  /** A digest of all that is printed. */
  digest: string;
  cached: boolean;
}

export async function storedPart<Notes>(
  recipe: PartRecipe<Notes>,
  context: TaskContext,
): Promise<StoredPart<Notes>> {
  const cache = recipe.key === undefined ? undefined : context.cache;
  const key = cache ? digestOf([cache.salt, recipe.key]) : "";
  const stored = cache && readEntry(cache.folder, key);
  const candidate = stored && new PartFile<Notes>(stored);
  const cached =
    candidate !== undefined && candidate.isIntact() && recipe.isCurrent(candidate.notes());
  const made = cached ? undefined : await recipe.make();
  const part = made ? new PartFile<Notes>(encodePart(made.part, made.notes)) : candidate!;
  if (cache && !cached) writeEntry(cache.folder, key, part.bytes);
  const file = path.join(context.workspace, `${randomUUID()}.part`);
  writingTo(path.dirname(context.workspace), () => writeFileSync(file, part.bytes));
  return { file, notes: part.notes(), summary: part.summary(), digest: part.printDigest(), cached };
}

export function readPartHead<Notes>(file: string): PartHead<Notes> {
  const head = PartFile.head<Notes>(file);
  return { notes: head.notes(), summary: head.summary() };
}

/** Loads the typesetter only now, which a run with a warm cache never gets to. */
export async function typeset(
  document: Document,
  { design, fonts }: TaskContext,
): Promise<{ part: Part; missing: number[] }> {
  const [{ layOut }, { writePart }] = await Promise.all([
    import("../../typeset/layout/layout.js"),
    import("../../typeset/draw/write-part.js"),
  ]);
  return writePart(document, layOut(document, design, fonts), design.paper);
}

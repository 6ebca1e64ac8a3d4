// A part from the cache, or else newly made, left in the workspace.
import { randomUUID } from "node:crypto";
import { writeFileSync } from "node:fs";
import path from "node:path";
import { writingTo } from "../../base/diagnostic.js";
import { digestOf } from "../../base/digest.js";
import { readEntry, writeEntry } from "../../cache/cache.js";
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

interface PartHead<Notes> {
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
  const cache = recipe.key && context.cache;
  const key = cache ? digestOf([cache.salt, recipe.key!()]) : "";
  const found = cache && fromCache(cache.folder, key, recipe);
  const { pdf, beside, head } = found ?? (await make(key, recipe));
  if (cache && !found) {
    writeEntry(cache.folder, `${key}.pdf`, pdf);
    writeEntry(cache.folder, summaryName(`${key}.pdf`), beside.bytes);
  }

  const file = path.join(context.workspace, `${randomUUID()}.pdf`);
  writingTo(path.dirname(context.workspace), () => {
    writeFileSync(file, pdf);
    writeFileSync(summaryName(file), beside.bytes);
  });

  return { ...head, file, digest: beside.printDigest(), cached: found !== undefined };
}

interface PartFiles<Notes> {
  pdf: Uint8Array;
  beside: SummaryFile<Notes>;
  head: PartHead<Notes>;
}

function fromCache<Notes>(
  folder: string,
  key: string,
  recipe: PartRecipe<Notes>,
): PartFiles<Notes> | undefined {
  const pdf = readEntry(folder, `${key}.pdf`);
  const bytes = pdf && readEntry(folder, summaryName(`${key}.pdf`));
  if (!bytes) return undefined;
  const beside = new SummaryFile<Notes>(bytes);
  if (!beside.belongsTo(key, pdf)) return undefined;
  const head = { notes: beside.notes(), summary: beside.summary() };
  return recipe.isCurrent(head.notes) ? { pdf, beside, head } : undefined;
}

async function make<Notes>(key: string, recipe: PartRecipe<Notes>): Promise<PartFiles<Notes>> {
  const { part, notes } = await recipe.make();
  return {
    pdf: part.pdf,
    beside: SummaryFile.of(part, notes, key),
    head: { notes, summary: part.summary },
  };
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

// A part from the cache, or else newly made, left in the workspace.
import { randomUUID } from "node:crypto";
import { writeFileSync } from "node:fs";
import path from "node:path";
import { type Diagnostic, writingTo } from "../base/diagnostic.js";
import { getOrMake } from "../cache/cache.js";
import type { Part, PartSummary } from "../model/part.js";
import { PartFile } from "../typeset/draw/part-file.js";
import type { TaskContext } from "./context.js";

/** What is kept with a part, so that one from the cache tells all that a fresh one would. */
export interface PartNotes<Findings> {
  diagnostics: Diagnostic[];
  /** What the task's caller is told. */
  findings: Findings;
}

/** A part that lies ready in the workspace. */
export interface ReadyPart extends Pick<PartSummary, "title" | "lang" | "pageCount" | "fonts"> {
  file: string;
  /** Of all that is printed. */
  digest: string;
}

export interface MadePart<Notes> {
  part: Part;
  notes: Notes;
}

interface PartRecipe<Notes> {
  key: () => unknown;
  isCurrent?: (notes: Notes) => boolean;
  make: () => Promise<MadePart<Notes>>;
}

export async function storedPart<Notes extends PartNotes<object>>(
  { cache, workspace, parts, report }: TaskContext,
  { key, isCurrent, make }: PartRecipe<Notes>,
): Promise<ReadyPart & Notes["findings"]> {
  let origin: keyof typeof parts = "cached";
  const bytes = await getOrMake(cache, {
    key,
    isCurrent: isCurrent && ((found) => isCurrent(new PartFile<Notes>(found).notes())),
    async make() {
      const { part, notes } = await make();
      origin = "built";
      return PartFile.pack(part, notes);
    },
  });
  // The run works from a copy, which another run's pruning cannot take away.
  const file = path.join(workspace, randomUUID());
  writingTo(path.dirname(workspace), () => writeFileSync(file, bytes));
  parts[origin]++;

  const stored = new PartFile<Notes>(bytes);
  const { diagnostics, findings } = stored.notes();
  const { title, lang, pageCount, fonts } = stored.summary();
  diagnostics.forEach(report);
  return { ...findings, file, title, lang, pageCount, fonts, digest: stored.digest() };
}

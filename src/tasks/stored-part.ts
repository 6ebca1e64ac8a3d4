// A part from the cache, or else newly made, left in the workspace.
import { randomUUID } from "node:crypto";
import { writeFileSync } from "node:fs";
import path from "node:path";
import { type Diagnostic, type Place, warning, writingTo } from "../base/diagnostic.js";
import { digestOf } from "../base/digest.js";
import { codePointName } from "../base/strings.js";
import { borrowEntry, writeEntry } from "../cache/cache.js";
import type { Comparison } from "../changes/list.js";
import type { Document, Reference } from "../model/document.js";
import type { Part, PartSummary } from "../model/part.js";
import type { ModuleFacts } from "../read/manual/modules.js";
import type { Inputs } from "../read/source/sandbox.js";
import { SummaryFile, summaryName } from "../typeset/draw/summary-file.js";
import type { WrittenPart } from "../typeset/draw/write-part.js";
import type { TaskContext } from "./context.js";

/** What reading a document told, beside its text. */
interface Findings {
  id: string;
  outdated?: boolean;
  module?: ModuleFacts;
  comparison?: Comparison;
  /** For the general index: whether another part carries it on. */
  hasSequel?: boolean;
}

/** What is kept with a part, so that one from the cache tells all that a fresh one would. */
export interface PartNotes extends Findings {
  diagnostics: Diagnostic[];
  references?: Reference[];
  /** Those of an excerpt's whole document. */
  anchors?: string[];
  inputs?: Inputs;
  earlierInputs?: Inputs;
}

export interface MadePart {
  part: Part;
  notes: PartNotes;
}

/** A part that lies ready in the workspace. */
export interface ReadyPart
  extends Findings, Pick<PartSummary, "title" | "lang" | "pageCount" | "fonts" | "hasTerms"> {
  file: string;
  /** Of all that is printed. */
  digest: string;
  mentionsDigest: string;
}

interface Recipe {
  /** All that the part is made from, or as much as is known beforehand. Without it, it is not cached. */
  key: (() => unknown) | undefined;
  isCurrent?: (notes: PartNotes) => boolean;
  make: () => Promise<MadePart>;
}

export async function storedPart(context: TaskContext, recipe: Recipe): Promise<ReadyPart> {
  const { cache, workspace, parts } = context;
  const key = cache && recipe.key ? digestOf([cache.salt, recipe.key()]) : "";
  if (cache && key) {
    // A stale entry is left under this name, as writing to a link would change the cache's own file.
    const file = newFileIn(workspace);
    const beside = borrowPart(cache.folder, key, file);
    const notes = beside?.notes();
    if (beside && notes && (recipe.isCurrent?.(notes) ?? true)) {
      parts.cached++;
      return ready(file, beside, beside.summary(), notes, context);
    }
  }

  const { part, notes } = await recipe.make();
  const beside = SummaryFile.of(part, notes, key);
  const file = newFileIn(workspace);
  writingTo(path.dirname(workspace), () => {
    writeFileSync(file, part.pdf);
    writeFileSync(summaryName(file), beside.bytes);
  });
  if (cache && key) {
    writeEntry(cache.folder, `${key}.pdf`, part.pdf);
    writeEntry(cache.folder, summaryName(`${key}.pdf`), beside.bytes);
  }
  parts.built++;
  return ready(file, beside, part.summary, notes, context);
}

function newFileIn(workspace: string): string {
  return path.join(workspace, `${randomUUID()}.pdf`);
}

function borrowPart(folder: string, key: string, file: string): SummaryFile<PartNotes> | undefined {
  const pdf = borrowEntry(folder, `${key}.pdf`, file);
  const bytes = pdf && borrowEntry(folder, summaryName(`${key}.pdf`), summaryName(file));
  const beside = bytes && new SummaryFile<PartNotes>(bytes);
  return beside?.belongsTo(key, pdf!) ? beside : undefined;
}

function ready(
  file: string,
  beside: SummaryFile,
  { title, lang, pageCount, fonts, hasTerms }: PartSummary,
  { id, outdated, module, comparison, hasSequel, diagnostics }: PartNotes,
  { report }: TaskContext,
): ReadyPart {
  diagnostics.forEach(report);
  const findings = { id, outdated, module, comparison, hasSequel };
  return { file, title, lang, pageCount, fonts, hasTerms, ...findings, ...beside.digests() };
}

/** Loads the typesetter only now, which a run with a warm cache never gets to. */
export async function typeset(
  document: Document,
  { design, fonts }: TaskContext,
): Promise<WrittenPart> {
  const [{ layOut }, { PartWriter }] = await Promise.all([
    import("../typeset/layout/layout.js"),
    import("../typeset/draw/write-part.js"),
  ]);
  const writer = new PartWriter(document, design.paper, fonts);
  layOut(document, design, fonts, (page) => writer.addPage(page));
  return writer.finish();
}

export function missingGlyph(codePoint: number, place?: Place): Diagnostic {
  const message = `no font has the character ${codePointName(codePoint)}; a box is printed`;
  return warning("missing-glyph", message, place);
}

// From a source, or a page that the book writes itself, to a part.
import { type Diagnostic, type Place, type Report, warning } from "../../base/diagnostic.js";
import { digestOf } from "../../base/digest.js";
import { codePointName } from "../../base/strings.js";
import { GeneralIndex } from "../../book/general-index.js";
import type { Document, Reference } from "../../model/document.js";
import type { Part } from "../../model/part.js";
import type { Converted } from "../../read/content/convert.js";
import type { ModuleFacts } from "../../read/manual/modules.js";
import { isInModuleFolder } from "../../read/manual/names.js";
import type { Inputs } from "../../read/source/sandbox.js";
import { SummaryFile } from "../../typeset/draw/summary-file.js";
import { type Compared, markAgainst, settingOf } from "./compare.js";
import type { TaskContext } from "./context.js";
import { storedPart, type StoredPart, typeset } from "./stored-part.js";
import type { IndexTask, ReadyPart, SourceTask } from "./tasks.js";

/** What is kept with a part, so that one from the cache tells all that a fresh one would. */
export interface PartNotes {
  id: string;
  inputs: Inputs;
  diagnostics: Diagnostic[];
  references: Reference[];
  outdated: boolean;
  module?: ModuleFacts;
  compared?: Compared;
  /** For the general index: whether another part carries it on. */
  hasSequel?: boolean;
}

interface MadePart {
  part: Part;
  notes: PartNotes;
}

export async function sourcePart(
  task: SourceTask,
  context: TaskContext,
  report: Report,
): Promise<ReadyPart> {
  const { root, home, since, ...order } = task;
  const manual = context.manualAt(root);
  // The inputs in another folder could not be checked, so such a part is not cached.
  const key =
    home === undefined
      ? (): unknown => [order, manual.files.digestOf(task.file), since && [since.file, since.lang]]
      : undefined;
  const isCurrent = ({ inputs, compared }: PartNotes): boolean =>
    manual.files.isUnchanged(inputs) &&
    (!since || context.earlierAt(since.root).files.isUnchanged(compared!.inputs));
  const make = async (): Promise<MadePart> => {
    const { convertDocument } = await import("../../read/content/convert.js");
    const diagnostics: Diagnostic[] = [];
    const setting = settingOf(task, context, (diagnostic) => diagnostics.push(diagnostic));
    const traced = manual.files.trace(() => convertDocument(setting));
    const { value: converted, inputs } = traced;
    const compared = since && (await markAgainst(since, traced, setting, context));
    const { part, missing, flaws } = await typeset(converted.document, context);
    for (const [image, message] of flaws) {
      diagnostics.push(
        warning(
          "svg",
          `the figure is not drawn faithfully: ${message}`,
          converted.imagePlaces.get(image),
        ),
      );
    }
    for (const codePoint of missing) {
      diagnostics.push(missingGlyph(codePoint, placeOf(codePoint, converted)));
    }
    const { id, references, outdated } = converted;
    const module = task.book && (task.own ?? isInModuleFolder(id)) ? converted.module : undefined;
    return { part, notes: { id, inputs, diagnostics, references, outdated, module, compared } };
  };
  return ready(await storedPart({ key, isCurrent, make }, context), report);
}

export async function generatedPart(
  document: Document,
  context: TaskContext,
  report: Report,
): Promise<ReadyPart> {
  // A logo counts by its id.
  const key = (): unknown => ({
    ...document,
    blocks: document.blocks.map((block) =>
      block.kind === "figure" ? { ...block, image: block.image.id } : block,
    ),
  });
  const make = (): Promise<MadePart> => setGenerated(document, context);
  return ready(await storedPart({ key, isCurrent: () => true, make }, context), report);
}

/** The general index. A very long one comes in several parts, so that memory stays flat. */
export async function indexParts(
  { root, lang, chapters }: IndexTask,
  context: TaskContext,
  report: Report,
): Promise<ReadyPart[]> {
  const manual = context.manualAt(root);
  const { value: messages, inputs } = manual.files.trace(() => manual.messages(lang));
  const origin =
    context.cache &&
    digestOf([lang, inputs, chapters.map((chapter) => ({ ...chapter, file: undefined }))]);

  let index: GeneralIndex | undefined;
  const gather = (): GeneralIndex => {
    const gathered = new GeneralIndex(messages);
    for (const { file, ...chapter } of chapters) {
      gathered.add(chapter, SummaryFile.beside(file).mentions());
    }
    return gathered;
  };

  const parts: ReadyPart[] = [];
  for (let isLast = false; !isLast;) {
    const number = parts.length;
    const make = async (): Promise<MadePart> => {
      index ??= gather();
      const { part, notes } = await setGenerated(index.document(number), context);
      return { part, notes: { ...notes, hasSequel: number + 1 < index.partCount } };
    };
    const stored = await storedPart(
      { key: () => [origin, number], isCurrent: () => true, make },
      context,
    );
    parts.push(ready(stored, report));
    isLast = !stored.notes.hasSequel;
  }
  return parts;
}

async function setGenerated(document: Document, context: TaskContext): Promise<MadePart> {
  const { part, missing } = await typeset(document, context);
  const diagnostics = missing.map((codePoint) => missingGlyph(codePoint, {}));
  return { part, notes: { id: "", inputs: {}, diagnostics, references: [], outdated: false } };
}

function ready(
  { file, notes, summary, digest, mentionsDigest, cached }: StoredPart<PartNotes>,
  report: Report,
): ReadyPart {
  const { id, diagnostics, outdated, module, compared } = notes;
  const { title, lang, pageCount, fonts, hasTerms } = summary;

  diagnostics.forEach(report);
  return {
    file,
    id,
    title,
    lang,
    pageCount,
    fonts,
    hasTerms,
    mentionsDigest,
    digest,
    outdated,
    module,
    comparison: compared?.comparison,
    cached,
  };
}

export function missingGlyph(codePoint: number, place: Place): Diagnostic {
  return warning(
    "missing-glyph",
    `no font has the character ${codePointName(codePoint)}; a box is printed`,
    place,
  );
}

function placeOf(codePoint: number, { sources }: Converted): Place {
  const found = sources.map((source) => source.findCharacter(codePoint)).find(Boolean);
  return found ?? sources[0]!.position(0);
}

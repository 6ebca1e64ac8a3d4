// A part from the cache, or else from its source, left in the workspace.
import { randomUUID } from "node:crypto";
import { writeFileSync } from "node:fs";
import path from "node:path";
import {
  type Diagnostic,
  type Place,
  type Report,
  warning,
  writingTo,
} from "../base/diagnostic.js";
import { digestOf, sha256 } from "../base/digest.js";
import { LIMITS } from "../base/limits.js";
import { codePointName } from "../base/strings.js";
import type { Converted } from "../content/convert.js";
import { ENGLISH } from "../manual/language.js";
import type { Manual } from "../manual/manual.js";
import type { ModuleFacts } from "../manual/modules.js";
import { isInModuleFolder, sourceFile } from "../manual/names.js";
import type { Document, Reference } from "../model/document.js";
import { encodePart, PartFile } from "../pdf/part-file.js";
import type { Part } from "../pdf/part.js";
import type { Inputs } from "../source/sandbox.js";
import type { FontLibrary } from "../text/font-library.js";
import { readEntry, writeEntry } from "./cache.js";
import type { ReadyPart, SourceTask, WorkerSettings } from "./tasks.js";

/** What is kept with a part, so that one from the cache tells all that a fresh one would. */
export interface PartNotes {
  id: string;
  inputs: Inputs;
  diagnostics: Diagnostic[];
  references: Reference[];
  outdated: boolean;
  module?: ModuleFacts;
}

export interface Press extends WorkerSettings {
  fonts: FontLibrary;
  manualAt(root: string): Manual;
}

export async function sourcePart(
  task: SourceTask,
  press: Press,
  report: Report,
): Promise<ReadyPart> {
  const { root, home, ...order } = task;
  const manual = press.manualAt(root);
  // The inputs in another folder could not be checked, so such a part is not cached.
  const key =
    home === undefined ? [order, sha256(manual.files.read(task.file, LIMITS.xmlBytes))] : undefined;
  const isCurrent = ({ inputs }: PartNotes): boolean => manual.files.isUnchanged(inputs);

  return cachedPart(key, isCurrent, press, report, async () => {
    const { convertDocument } = await import("../content/convert.js");
    const diagnostics: Diagnostic[] = [];
    const { value: converted, inputs } = manual.files.trace(() =>
      convertDocument({
        ...order,
        manual,
        home: home === undefined ? undefined : press.manualAt(home),
        website: press.baseUrl,
        inBook: membership(task, manual),
        report: (diagnostic) => diagnostics.push(diagnostic),
      }),
    );
    const { part, missing } = await typeset(converted.document, press);
    for (const codePoint of missing) {
      diagnostics.push(missingGlyph(codePoint, placeOf(codePoint, converted)));
    }
    const { id, references, outdated } = converted;
    const module = task.book && isInModuleFolder(id) ? converted.module : undefined;
    return encodePart(part, {
      id,
      inputs,
      diagnostics,
      references,
      outdated,
      module,
    } satisfies PartNotes);
  });
}

export function generatedPart(
  document: Document,
  press: Press,
  report: Report,
): Promise<ReadyPart> {
  return cachedPart(
    document,
    () => true,
    press,
    report,
    async () => {
      const { part, missing } = await typeset(document, press);
      const diagnostics = missing.map((codePoint) => missingGlyph(codePoint, {}));
      return encodePart(part, {
        id: "",
        inputs: {},
        diagnostics,
        references: [],
        outdated: false,
      } satisfies PartNotes);
    },
  );
}

/** Asks about single files, so that a part depends only on the documents that it links to. */
function membership(
  { book, lang }: SourceTask,
  { files }: Manual,
): ((id: string) => boolean) | undefined {
  if (book === undefined) return undefined;
  if (book !== "whole") return (id) => book.includes(id);
  return (id) => files.exists(sourceFile(id, ENGLISH)) || files.exists(sourceFile(id, lang));
}

/** Loads the typesetter only now, which a run with a warm cache never gets to. */
async function typeset(
  document: Document,
  { design, fonts }: Press,
): Promise<{ part: Part; missing: number[] }> {
  const [{ layOut }, { writePart }] = await Promise.all([
    import("../layout/layout.js"),
    import("../pdf/write-part.js"),
  ]);
  return writePart(document, layOut(document, design, fonts), design.paper);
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

async function cachedPart(
  keyed: unknown,
  isCurrent: (notes: PartNotes) => boolean,
  press: Press,
  report: Report,
  make: () => Promise<Buffer>,
): Promise<ReadyPart> {
  const cache = keyed === undefined ? undefined : press.cache;
  const key = cache ? digestOf([cache.salt, keyed]) : "";
  const stored = cache && readEntry(cache.folder, key);
  const candidate = stored && new PartFile<PartNotes>(stored);
  const cached = candidate !== undefined && candidate.isIntact() && isCurrent(candidate.notes());
  const part = cached ? candidate : new PartFile<PartNotes>(await make());
  if (cache && !cached) writeEntry(cache.folder, key, part.bytes);

  const file = path.join(press.workspace, `${randomUUID()}.part`);
  writingTo(path.dirname(press.workspace), () => writeFileSync(file, part.bytes));
  const { id, diagnostics, outdated, module } = part.notes();
  const { title, lang } = part.summary();
  diagnostics.forEach(report);
  return { file, id, title, lang, digest: part.printDigest(), outdated, module, cached };
}

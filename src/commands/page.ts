// The `page` command, which prints single documents. Each PDF may have many pages.
import { statSync } from "node:fs";
import path from "node:path";
import type { Writable } from "node:stream";
import { compareText, getOrInsert } from "../base/collections.js";
import { UsageError } from "../base/diagnostic.js";
import type { Change } from "../changes/list.js";
import type { Since } from "../documents/since.js";
import { locate, type Located } from "../documents/locate.js";
import { typesetLoneFile, typesetDocument } from "../documents/typeset-document.js";
import { SourceTree } from "../documents/source-tree.js";
import { pdfFile } from "../read/files/names.js";
import { languageOfFolder, pathKind, rootAbove } from "../read/files/root.js";
import { isSupportFile } from "../read/files/skipped.js";
import { nameWithin, type OnInput } from "../read/source/sandbox.js";
import { Destination, fileInFolder, namesFolder } from "../run/destination.js";
import { type Run, withRun } from "../run/run.js";
import type { Output, PrintOptions, PrintResult } from "../run/types.js";
import { beginCommand } from "./options.js";

export interface PageOptions extends PrintOptions {
  /** Paths of XML files, or names of documents in the root, such as `core.xml`. */
  files: string[];
  /** A file, a folder or (for one document) a stream. By default the working directory. */
  output?: string | Writable;
  /** The language whose translation of each document is printed. */
  lang?: string;
  /** A revision of the manual's checkout, or an older manual's folder, to mark changes since. */
  since?: string;
  /** Underlines new words, and prints removed words struck through. Needs `since`. */
  redline?: boolean;
  /** Leaves out all but the changed sections. Needs `since`. */
  onlyChanged?: "sections";
}

interface Printed {
  output: Output | undefined;
  changes: Change[] | undefined;
}

/** A single source under this size is printed on the calling thread: a worker would not pay off. */
const SMALL_SOURCE_BYTES = 400_000;

/** Prints a separate PDF for each of the named documents. */
export function page(options: PageOptions): Promise<PrintResult> {
  return watchedPage(options);
}

/** Does the work of `page`, and tells `onInput` of each input file, so `--watch` can watch it. */
export async function watchedPage(
  rawOptions: PageOptions,
  onInput?: OnInput,
): Promise<PrintResult> {
  const { options, log } = beginCommand("page", rawOptions);
  const { files, since } = options;
  if (!files?.length) throw new UsageError('the option "files" must name at least one file');
  const printed = await withRun(options, log, { onInput }, (run) => printAll(options, run));
  const outputs = printed?.flatMap((document) => document?.output ?? []) ?? [];
  const changes = printed?.flatMap((document) => document?.changes ?? []) ?? [];
  changes.sort((a, b) => compareText(a.id, b.id));
  return {
    ...log.result(),
    outputs,
    parts: log.chapterCounts,
    ...(since !== undefined && { changes }),
  };
}

/** Prints every document. A document that fails does not stop the others. */
async function printAll(options: PageOptions, run: Run): Promise<(Printed | undefined)[]> {
  const byTarget = await locateAll(options, run);
  if (byTarget.size === 1 && [...byTarget.values()].every(isSmall)) await run.useCurrentThread();
  const since =
    options.since === undefined
      ? undefined
      : new (await import("../documents/since.js")).Since(options.since, options, run.workspace);
  const printing = [...byTarget].map(([target, located]) =>
    run.log.attempt(located.root, () =>
      printDocument(located, new Destination(target, run), since, run),
    ),
  );
  return Promise.all(printing);
}

/** Typesets one document, checks its links, and writes its PDF. */
async function printDocument(
  located: Located,
  destination: Destination,
  since: Since | undefined,
  run: Run,
): Promise<Printed> {
  const earlier = await since?.sourceOf(located);
  // A file that belongs to no manual has no `tree`, and is called a lone file.
  const { chapterPdf, plan } = await (located.tree
    ? typesetDocument(located.tree, located.source, { since: earlier })
    : typesetLoneFile(located, earlier, run));
  const documents = located.tree?.inventory.ids();
  await run.call("references", { chapterPdfs: [chapterPdf], documents }, { root: located.root });
  const output = await destination.write(plan);
  if (output) await destination.publish();
  return { output, changes: await since?.changesIn(located, chapterPdf) };
}

/** Whether a document is quick to print. An index of directives is not: it reads every module. */
function isSmall({ tree, root, file, source }: Located): boolean {
  const isIndex = tree?.inventory.kindOf(source.id) === "index";
  return !isIndex && statSync(path.join(root, file)).size < SMALL_SOURCE_BYTES;
}

/** Finds the source of each named document, and returns them keyed by the target of their PDF. */
async function locateAll(options: PageOptions, run: Run): Promise<Map<string | Writable, Located>> {
  const { files, root } = options;
  const lang = options.lang ?? (root && languageOfFolder(root));
  const trees = new Map<string, SourceTree>();
  const treeAt = (folder: string): SourceTree =>
    getOrInsert(trees, folder, () => new SourceTree(folder, run));
  const byTarget = new Map<string | Writable, Located>();
  for (const file of withoutSupportFiles([...new Set(files)])) {
    const located = await run.log.attempt(".", () => locate(file, { root, lang, treeAt }));
    if (!located) continue;
    const target = targetFor(located, options);
    if (byTarget.has(target)) {
      throw new UsageError(`"${file}" would be written over another file's PDF`);
    }
    byTarget.set(target, located);
  }
  return byTarget;
}

/**
 * Leaves out the files that only serve a manual, since `mod/*.xml` also matches its list of
 * modules. If there are no others, they are kept, and each is reported as no document.
 */
function withoutSupportFiles(files: string[]): string[] {
  if (files.length === 1) return files;
  const documents = files.filter((file) => {
    const root = pathKind(file) === "file" && rootAbove(path.dirname(path.resolve(file)));
    return !root || !isSupportFile(nameWithin(root, file));
  });
  return documents.length > 0 ? documents : files;
}

/** Returns the file or stream that a document's PDF goes to. */
function targetFor({ source }: Located, { output = ".", files }: PageOptions): string | Writable {
  if (typeof output === "string") {
    const isFolder = namesFolder(output) || (files.length > 1 && !/\.pdf$/i.test(output));
    if (isFolder) return fileInFolder(output, path.posix.basename(pdfFile(source)));
  }
  if (files.length > 1) throw new UsageError("several documents need a folder as their output");
  return output;
}

// commands/ holds the library's four functions, `book`, `page`, `release` and `check`, with their
// options. Each checks its options, starts a run, and calls the folders that do the work. This file
// has `book`, which is the best one to follow first.
import path from "node:path";
import type { Writable } from "node:stream";
import { openUserPdfs } from "../book/user-pdfs.js";
import { chooseContents } from "../book/selection/choose-contents.js";
import { typesetBook } from "../book/typeset-book.js";
import { staleVolumeWarnings, volumeTargets } from "../book/volume-files.js";
import { Since } from "../documents/since.js";
import { SourceTree } from "../documents/source-tree.js";
import type { MergePlan } from "../model/merge-plan.js";
import { chooseLanguage, ENGLISH } from "../read/files/language.js";
import { bookFile } from "../read/files/names.js";
import { languageOfFolder, requireRoot } from "../read/files/root.js";
import type { OnInput } from "../read/source/sandbox.js";
import { Destination, fileInFolder, namesFolder } from "../run/destination.js";
import { withRun } from "../run/run.js";
import type { Output, PrintOptions, PrintResult } from "../run/types.js";
import { readServer } from "../server/server.js";
import { beginCommand } from "./options.js";

export interface BookOptions extends PrintOptions {
  /** A file, a folder or a stream. By default `manual.LANG.pdf` in the working directory. */
  output?: string | Writable;
  /** The book's language. By default English. */
  lang?: string;
  /** Names, paths or globs such as `ssl/*`, for a book of only those documents. `!` excludes. */
  only?: string[];
  /**
   * A server's main configuration file, for a book about that server. With `since`, the book also
   * says what the upgrade needs.
   */
  config?: string;
  /**
   * The modules that a server runs, as `httpd -M` or `-l` prints them, as a configuration or as
   * names. Pass the path of a file, or the text itself, whole or in lines. With `config`, this
   * lists the modules that are compiled in.
   */
  modules?: string | string[];
  /** A PDF whose pages replace the cover. With `false` the book starts with a title page. */
  cover?: string | false;
  /**
   * PDFs to add after the last chapter, each with a line in the contents and a bookmark. Write
   * `file.pdf=Title` to give a PDF a title.
   */
  append?: string[];
  /** Divides the book into this many files of nearly equal size: `manual.LANG.1.pdf` and so on. */
  volumes?: number;
  /** A revision of the manual's checkout, or an older manual's folder, to mark changes since. */
  since?: string;
  /**
   * Leaves out the documents that did not change or, with "sections", all but the changed sections.
   * Needs `since`.
   */
  onlyChanged?: boolean | "sections";
  /** Underlines new words, and prints removed words struck through. Needs `since`. */
  redline?: boolean;
}

/** Prints one language's book. */
export function book(options: BookOptions = {}): Promise<PrintResult> {
  return watchedBook(options);
}

/** Does the work of `book`, and tells `onInput` of each input file, so `--watch` can watch it. */
export async function watchedBook(
  rawOptions: BookOptions,
  onInput?: OnInput,
): Promise<PrintResult> {
  const { options, log } = beginCommand("book", rawOptions);
  const { output = ".", volumes = 1 } = options;
  const printResult: Pick<PrintResult, "outputs"> = { outputs: [] };
  await withRun(options, log, { onInput }, async (run) => {
    const root = requireRoot(options.root);
    const server = readServer(options, run);
    const tree = new SourceTree(root, run);
    // With `config`, print only the changed directives that concern the server, not whole modules.
    const onlyChanged =
      options.onlyChanged && options.config !== undefined ? "sections" : options.onlyChanged;
    const since =
      options.since === undefined
        ? undefined
        : new Since(options.since, { ...options, onlyChanged }, run.workspace);
    const lang = chooseLanguage(
      options.lang ?? languageOfFolder(options.root ?? ".") ?? ENGLISH,
      tree.inventory.languages(),
    );
    const isFolder = typeof output === "string" && namesFolder(output);
    const target = isFolder ? fileInFolder(output, bookFile(lang)) : output;
    const destinations = volumeTargets(target, volumes).map((to) => new Destination(to, run));
    const volumeNames = destinations.map(({ name }) => path.basename(name));

    const typesetResult = await log.attempt(root, async () => {
      // The user's own PDFs are opened first, so that a bad one stops the run before any layout.
      const userPdfs = await openUserPdfs(options, run);
      const contents = await chooseContents(tree, { ...options, lang, server, since, onlyChanged });
      const isCoverless = options.cover === false;
      return typesetBook(tree, contents, { volumeNames, userPdfs, isCoverless });
    });
    if (!typesetResult) return;
    Object.assign(printResult, typesetResult.result);
    [printResult.outputs] = await Promise.all([
      writeVolumes(destinations, typesetResult.plans),
      typesetResult.checkReferences(),
    ]);
    if (printResult.outputs.length > 0) staleVolumeWarnings(target, volumes).forEach(tree.report);
  });
  return { ...log.result(), ...printResult, parts: log.chapterCounts };
}

/**
 * Writes each volume from its plan (its list of typeset chapters), or returns [] if any fails.
 * Volumes refer to each other's pages, so no existing file is replaced until all are written.
 */
async function writeVolumes(destinations: Destination[], plans: MergePlan[]): Promise<Output[]> {
  const outputs: Output[] = [];
  for (const [index, destination] of destinations.entries()) {
    const output = await destination.write(plans[index]!);
    if (!output) return [];
    outputs.push(output);
  }
  for (const destination of destinations) destination.waitUntilFree();
  for (const destination of destinations) await destination.publish();
  return outputs;
}

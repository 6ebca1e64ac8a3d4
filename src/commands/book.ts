import path from "node:path";
import type { Writable } from "node:stream";
import { Destination, fileInFolder, namesFolder } from "../build/destination.js";
import { Findings } from "../build/findings.js";
import { withRun } from "../build/run.js";
import { setBook } from "../build/set-book.js";
import { Shelf } from "../build/shelf.js";
import type { Output, PrintOptions, PrintResult } from "../build/types.js";
import { chooseLanguage, ENGLISH } from "../manual/language.js";
import { bookFile } from "../manual/names.js";
import { requireRoot } from "../manual/root.js";

export interface BookOptions extends PrintOptions {
  /** A file, a folder or a stream. By default `manual.LANG.pdf` in the working directory. */
  output?: string | Writable;
  /** By default English. */
  lang?: string;
  /** Globs such as `ssl/*`, for a book of only those documents. */
  only?: string[];
  /** A PDF whose pages take the place of the cover. */
  cover?: string;
}

/** Prints one language's book. */
export async function book(options: BookOptions = {}): Promise<PrintResult> {
  const findings = new Findings(options);
  const outputs: Output[] = [];
  const parts = await withRun(options, findings, async (run) => {
    const root = requireRoot(options.root);
    run.pool.warmUp(Infinity);
    const shelf = new Shelf(root, run);
    const lang = chooseLanguage(options.lang ?? ENGLISH, shelf.inventory.languages());
    const { output = "." } = options;
    const isFolder = typeof output === "string" && namesFolder(output);
    const target = isFolder ? fileInFolder(output, bookFile(lang)) : output;
    const destination = new Destination(target, run);

    const only = options.only?.length ? options.only : undefined;
    const coverFile = options.cover === undefined ? undefined : path.resolve(options.cover);
    const set = await findings.attempt(root, () => setBook(shelf, { lang, only, coverFile }));
    run.pool.shrink();
    const written = set?.binding && (await destination.print(set.binding));
    if (written) outputs.push(written);
  });
  return { ...findings.result(), outputs, parts };
}

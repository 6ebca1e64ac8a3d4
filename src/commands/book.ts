import type { Writable } from "node:stream";
import { chooseLanguage, ENGLISH } from "../read/manual/language.js";
import { bookFile } from "../read/manual/names.js";
import { requireRoot } from "../read/manual/root.js";
import { Destination, fileInFolder, namesFolder } from "./run/destination.js";
import { DiagnosticLog } from "./run/diagnostic-log.js";
import { checkedOptions } from "./run/options.js";
import { withRun } from "./run/run.js";
import { setBook } from "./steps/set-book.js";
import { SourceTree } from "./steps/source-tree.js";
import type { Output, PrintOptions, PrintResult } from "./types.js";

export interface BookOptions extends PrintOptions {
  /** A file, a folder or a stream. By default `manual.LANG.pdf` in the working directory. */
  output?: string | Writable;
  /** By default English. */
  lang?: string;
  /** Globs such as `ssl/*`, for a book of only those documents. */
  only?: string[];
  /** A PDF whose pages take the place of the cover. */
  cover?: string;
  /** PDFs to bind in after the last chapter, each with a line in the contents and a bookmark. */
  append?: string[];
}

/** Prints one language's book. */
export async function book(given: BookOptions = {}): Promise<PrintResult> {
  const options = checkedOptions(given, "book");
  const log = new DiagnosticLog(options);
  const outputs: Output[] = [];
  const parts = await withRun(options, log, async (run) => {
    const root = requireRoot(options.root);
    run.pool.warmUp(Infinity);
    const tree = new SourceTree(root, run);
    const lang = chooseLanguage(options.lang ?? ENGLISH, tree.inventory.languages());
    const { output = "." } = options;
    const isFolder = typeof output === "string" && namesFolder(output);
    const target = isFolder ? fileInFolder(output, bookFile(lang)) : output;
    const destination = new Destination(target, run);

    const only = options.only?.length ? options.only : undefined;
    const { cover, append } = options;
    const set = await log.attempt(root, () => setBook(tree, { lang, only, cover, append }));
    run.pool.shrink();
    const written = set?.plan && (await destination.print(set.plan));
    if (written) outputs.push(written);
  });
  return { ...log.result(), outputs, parts };
}

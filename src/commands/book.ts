import type { Writable } from "node:stream";
import { UsageError } from "../base/diagnostic.js";
import { type Change, withoutNames } from "../read/manual/changes.js";
import { chooseLanguage, ENGLISH } from "../read/manual/language.js";
import { bookFile } from "../read/manual/names.js";
import { requireRoot } from "../read/manual/root.js";
import type { OnInput } from "../read/source/sandbox.js";
import { Destination, fileInFolder, namesFolder } from "./run/destination.js";
import { DiagnosticLog } from "./run/diagnostic-log.js";
import { checkedOptions } from "./run/options.js";
import { withRun } from "./run/run.js";
import { EarlierVersion } from "./steps/earlier-version.js";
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
  /** A git revision of the manual's checkout, or the folder of an older manual, to mark changes since. */
  since?: string;
  /** With `since`: leaves out the documents that did not change. */
  onlyChanged?: boolean;
}

/** Prints one language's book. */
export function book(options: BookOptions = {}): Promise<PrintResult> {
  return watchedBook(options, undefined);
}

export async function watchedBook(
  given: BookOptions,
  onInput: OnInput | undefined,
): Promise<PrintResult> {
  const { options, warnings } = checkedOptions(given, "book");
  if (options.onlyChanged && options.since === undefined) {
    throw new UsageError('"onlyChanged" (--only-changed) needs "since" (--since)');
  }
  let changes: Change[] | undefined;
  const log = new DiagnosticLog(options, warnings);
  const outputs: Output[] = [];
  const parts = await withRun(
    options,
    log,
    async (run) => {
      const root = requireRoot(options.root);
      run.pool.warmUp(Infinity);
      const tree = new SourceTree(root, run);
      const lang = chooseLanguage(options.lang ?? ENGLISH, tree.inventory.languages());
      const { output = "." } = options;
      const isFolder = typeof output === "string" && namesFolder(output);
      const target = isFolder ? fileInFolder(output, bookFile(lang)) : output;
      const destination = new Destination(target, run);

      const only = options.only?.length ? options.only : undefined;
      const { cover, append, since, onlyChanged } = options;
      if (since !== undefined) tree.earlier = new EarlierVersion(since, tree);
      const set = await log.attempt(root, () =>
        setBook(tree, { lang, only, cover, append, onlyChanged }),
      );
      changes = set?.changes?.map(withoutNames);

      const [written] = await Promise.all([
        set?.plan && destination.print(set.plan),
        set?.checkReferences?.(),
      ]);
      if (written) outputs.push(written);
    },
    { onInput },
  );
  return { ...log.result(), outputs, parts, ...(changes && { changes }) };
}
